package media

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// removeOldVolumes deals with what an earlier pack to the same name left beside the
// new volumes, where it would pass for one of them.
func (p *plan) removeOldVolumes(options Options, volumes []Volume) error {
	dir, name := filepath.Split(options.Output)
	extension := filepath.Ext(name)
	pattern := regexp.MustCompile("^" + regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSuffix(name, extension), "\uFFFD")) +
		`(?:-(\d{1,3}))?` + regexp.QuoteMeta(extension) + "$")
	entries, err := os.ReadDir(cmp.Or(dir, "."))
	for _, entry := range entries {
		match, path := pattern.FindStringSubmatch(entry.Name()), dir+entry.Name()
		if match == nil || slices.ContainsFunc(volumes, func(v Volume) bool { return v.Path == path }) {
			continue
		}
		number, _ := strconv.Atoi(match[1]) // 0 for a medium that is no volume of a set
		if !entry.Type().IsRegular() || !p.wrote(path, number) {
			fmt.Fprintf(options.Report, "warning: %s is named like a volume of this set, but is none: move it away\n", path)
		} else if err := os.Remove(path); err != nil {
			return err
		} else {
			fmt.Fprintf(options.Report, "Removed %s, a volume of an earlier set.\n", path)
		}
	}
	return err
}

// requireReplaceable keeps pack from replacing what it did not write, such as a delivery.
func (p *plan) requireReplaceable(path string) error {
	switch info, err := os.Lstat(path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fault.Input("%s is not a plain file: give another name with -o", path)
	case info.Size() > 0 && p.readmeOf(path) == "":
		return fault.Input("%s is there already, and is not as pdssite pack wrote it: give another name with -o, or remove it", path)
	}
	return nil
}

// readmeOf returns that of a medium that pack wrote, and "" for any other file.
func (p *plan) readmeOf(path string) string {
	medium, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer medium.Close()
	readme, err := p.format.open(medium, readmeFile)
	if err != nil {
		return ""
	}
	data, _ := io.ReadAll(io.LimitReader(readme, 64<<10)) // what is not read is not found
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	if !strings.Contains(text, "\nThis is a PDS4 archive.") || !strings.Contains(text, "    pdssite verify .\n") {
		return ""
	}
	return text
}

// wrote reports whether a file is a medium of this site's title, and the volume that its name says.
func (p *plan) wrote(path string, number int) bool {
	text, volume := p.readmeOf(path), 0
	if match := volumeSentence.FindStringSubmatch(text); match != nil {
		volume, _ = strconv.Atoi(match[1])
	}
	return strings.HasPrefix(text, p.site.about.Title+"\n") && volume == number
}

var volumeSentence = regexp.MustCompile(`This is volume (\d+) of`)
