package publish

import (
	"bufio"
	"crypto/md5"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/internal/layout"
)

// published is what the site offered before this build, from its own manifests.
// People may have cited those LIDVIDs, so their content should never change.
type published struct {
	files  checksums
	labels map[*archive.Product][md5.Size]byte

	gone, changed tally
}

// tally counts LIDVIDs, and keeps the first few.
type tally struct {
	count int
	first []string
}

func (t *tally) add(id string) {
	if t.count++; len(t.first) < 5 {
		t.first = append(t.first, report.Printable(id))
	}
}

// readPublished does without what it cannot read: a warning must not stop a build.
func readPublished(site fs.FS, a *archive.Archive) *published {
	p := &published{files: checksums{}, labels: map[*archive.Product][md5.Size]byte{}}
	roots, _ := fs.ReadDir(site, layout.ManifestsDir)
	for _, root := range roots {
		if list, err := site.Open(layout.ChecksumManifest(root.Name())); err == nil {
			for file, err := range layout.ReadChecksums(list) {
				if err == nil {
					p.files[xxhash.Sum64String(root.Name()+"/"+file.Path)] = file.MD5
				}
			}
			_ = list.Close()
		}
		if list, err := site.Open(layout.TransferManifest(root.Name())); err == nil {
			for lines := bufio.NewScanner(list); lines.Scan(); {
				id, path, _ := strings.Cut(lines.Text(), strings.Repeat(" ", transferGap))
				p.note(a, id, root.Name()+"/"+strings.TrimSpace(path))
			}
			_ = list.Close()
		}
	}
	return p
}

func (p *published) note(a *archive.Archive, id, labelPath string) {
	sum, known := p.files.of(labelPath)
	switch product := a.WithID(id); {
	case !known:
	case product == nil || product.Origin != archive.Labelled:
		p.gone.add(id)
	default:
		p.labels[product] = sum
	}
}

func (p *published) compare(product *archive.Product, outline archive.Outline) {
	before, wasPublished := p.labels[product]
	if !wasPublished {
		return
	}
	now, _ := parseMD5(outline.LabelFile.MD5)
	changed := now != before
	for _, file := range outline.Files {
		before, existed := p.files.of(file.Path)
		now, _ := parseMD5(file.MD5)
		changed = changed || existed && (!file.Linked() || now != before && (!file.Unread || file.MD5 != ""))
	}
	if changed {
		p.changed.add(product.ID.String())
	}
}

func (p *published) warn(warn func(format string, args ...any)) {
	for _, each := range []struct {
		tally
		what, fix string
	}{
		{p.changed, "other content than the site published", "give changed products a new version_id"},
		{p.gone, "left the site", "keep old versions beside new ones"},
	} {
		if each.count == 0 {
			continue
		}
		subject, more := "1 LIDVID has", ""
		if each.count > 1 {
			subject = report.Number(int64(each.count)) + " LIDVIDs have"
		}
		if each.count > len(each.first) {
			more = "\n  and more"
		}
		warn("%s %s; people may have cited them, so %s:\n  %s%s", subject, each.what, each.fix, strings.Join(each.first, "\n  "), more)
	}
}
