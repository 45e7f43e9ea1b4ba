package publish

import (
	"crypto/md5"
	"io/fs"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/hashed"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// published is what the site offered before this build, from its own manifests.
// People may have cited those LIDVIDs, so their content should never change.
type published struct {
	// files has the sums by path, and labels by LIDVID.
	files, labels hashed.Table[shortSum]

	gone, changed tally
	// bundles counts the published LIDs of each bundle, and lastLID is the latest counted.
	bundles map[string]*losses
	lastLID string
	// broken has the paths, within their folders, of labels that cannot be read.
	broken map[string]bool
}

// shortSum is enough of an MD5 to notice a change.
type shortSum [8]byte

func shorten(sum [md5.Size]byte) shortSum { return shortSum(sum[:]) }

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

// examples returns lines for an indented list.
func (t *tally) examples() string {
	lines := strings.Join(t.first, "\n  ")
	if t.count > len(t.first) {
		lines += "\n  and more"
	}
	return lines
}

// readPublished does without what it cannot read: a warning must not stop a build.
func readPublished(site fs.FS, a *archive.Archive) *published {
	p := &published{bundles: map[string]*losses{}, broken: map[string]bool{}}
	for _, product := range a.Labels {
		if _, within, _ := strings.Cut(product.Path, "/"); product.Is(archive.Broken) {
			p.broken[within] = true
		}
	}
	for file := range layout.ReadChecksumManifests(site) {
		if p.files.Len() == 0 {
			p.files.Reserve(a.CountFiles())
			p.labels.Reserve(len(a.Products))
		}
		p.files.Set(file.Path, shorten(file.MD5))
	}
	for row := range layout.ReadTransferManifests(site) {
		p.countLID(a, lidvid.Split(row.ID).LID, row.Path)
		p.note(a, row.ID, row.Folder+"/"+row.Path)
	}
	return p
}

func (p *published) note(a *archive.Archive, id, labelPath string) {
	sum, known := p.files.Get(labelPath)
	switch product := a.WithID(id); {
	case !known:
	case product == nil || product.Origin != archive.Labelled:
		p.gone.add(id)
	default:
		p.labels.Set(product.ID.String(), sum)
	}
}

func (p *published) compare(product *archive.Product, outline archive.Outline) {
	before, wasPublished := p.labels.Get(product.ID.String())
	if !wasPublished || product.Origin != archive.Labelled {
		return
	}
	now, _ := parseMD5(outline.LabelFile.MD5)
	changed := shorten(now) != before
	for _, file := range outline.Files {
		before, existed := p.files.Get(file.Path)
		now, _ := parseMD5(file.MD5)
		changed = changed || existed && (!file.Linked() || shorten(now) != before && (!file.Unread || file.MD5 != ""))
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
		subject := "1 LIDVID has"
		if each.count > 1 {
			subject = report.Number(int64(each.count)) + " LIDVIDs have"
		}
		warn("%s %s; people may have cited them, so %s:\n  %s", subject, each.what, each.fix, each.examples())
	}
}
