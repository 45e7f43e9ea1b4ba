package media

import (
	"bufio"
	"bytes"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// layout.FileListsDir has each data set's list of URLs, and its script.

// volumes tells the engine and the pages' scripts where the files are.
func (p *plan) volumes(here int) shard.Volumes {
	volumes, last := shard.Volumes{Here: here}, 0
	for _, each := range p.site.files {
		if each.archived() && (each.volume != last || p.worst) {
			volumes.Runs, last = append(volumes.Runs, shard.VolumeRun{From: each.Path, Volume: each.volume}), each.volume
		}
	}
	return volumes
}

// manifest returns a volume's site.json, or its twin. All else in it stays, the format's number too.
func (p *plan) manifest(name string, volume int) []byte {
	start := bytes.TrimSuffix(bytes.TrimSpace(p.site.manifest), []byte("}"))
	text := append(p.volumes(volume).AppendJSON(slices.Concat(start, []byte(`,"volumes":`))), "}\n"...)
	if name == shard.SitePath {
		return text
	}
	_, twin := layout.Twin(shard.SitePath, text)
	return twin
}

var scriptLine = regexp.MustCompile(`^get \S+ '((?:[^']|'\\'')*)'(?: '.*')?\n$`)

// list marks the files of other volumes in a list or a script, as the engine does in its own.
func (p *plan) list(name string, original []byte, volume int) []byte {
	var marked bytes.Buffer
	w := bufio.NewWriter(&marked)
	elsewhere := func(path string) int {
		if found := p.site.find(path); found != nil && found.volume != volume {
			return found.volume
		}
		return 0
	}
	for line := range strings.Lines(string(original)) {
		if path.Ext(name) == ".sh" {
			render.Raw(w, line)
			if words := scriptLine.FindStringSubmatch(line); words != nil {
				file := strings.ReplaceAll(words[1], `'\''`, "'")
				render.ScriptVolume(w, file, elsewhere("archive/"+file))
			}
			continue
		}
		link := strings.TrimSuffix(line, "\n")
		file, _ := url.PathUnescape(link)
		render.ListedURL(w, link, elsewhere(path.Join(layout.FileListsDir, file)))
	}
	_ = w.Flush() // into memory
	return marked.Bytes()
}
