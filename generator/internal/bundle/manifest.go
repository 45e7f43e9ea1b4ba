package bundle

import (
	"crypto/md5"
	"encoding/hex"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
)

// manifest holds the checksums that a delivery came with.
type manifest struct {
	name string
	sums map[*input.File][md5.Size]byte
	// list holds the faults of the manifest itself.
	list finding.List
}

func readManifest(file string, roots []*Root) (*manifest, error) {
	if file == "" {
		return nil, nil
	}
	m := &manifest{name: filepath.Base(file), sums: map[*input.File][md5.Size]byte{}}
	report := func(f finding.Finding) {
		f.File = m.name
		m.list.Add(f)
	}
	complete := !slices.ContainsFunc(roots, func(root *Root) bool { return !root.folder.Whole })
	opened, err := os.Open(file)
	if err == nil {
		defer opened.Close()
		err = validate.ReadManifest(opened, func(entry validate.ManifestEntry) {
			if found := locateEntry(entry.Path, roots); found != nil {
				m.sums[found] = entry.MD5
			} else if complete {
				report(finding.Finding{
					Code: finding.ManifestAbsent, Line: entry.Line,
					Message: entry.Path + " is not in the input",
					Fix:     "restore the file, or remove this line",
				})
			}
		}, report)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the manifest: %w", err)
	}
	return m, nil
}

// locateEntry finds a manifest's file. Its path may start at a root, or anywhere
// above one: a bundle's manifest also serves for one collection or label.
func locateEntry(entry string, roots []*Root) *input.File {
	entry = strings.TrimPrefix(path.Clean("/"+entry), "/")
	for _, root := range roots {
		dir := filepath.ToSlash(root.Dir)
		for at, r := range entry {
			if r == '/' && strings.HasSuffix("/"+dir, "/"+entry[:at]) {
				if file := root.folder.Top.Find(entry[at+1:]).File; file != nil {
					return file
				}
			}
		}
	}
	for _, root := range roots {
		if file := root.folder.Top.Find(entry).File; file != nil {
			return file
		}
	}
	return nil
}

func (j *judge) checkManifest() {
	if j.manifest == nil {
		return
	}
	if j.facts.MD5 != "" {
		j.manifest.check(j.product.file, j.facts.MD5, 0, j.report)
	}
	for _, described := range j.facts.Files {
		if described.Measured {
			j.manifest.check(j.fileOf(described), described.MD5, described.Line, j.report)
		}
	}
}

func (m *manifest) check(file *input.File, measured string, line int, report validate.Report) {
	switch sum, listed := m.sums[file]; {
	case !listed:
		report(finding.Finding{
			Code: finding.ManifestUnlisted, Line: line,
			Message: fmt.Sprintf("%s does not list %s", m.name, file.Shown()),
			Fix:     fmt.Sprintf(`add the line "%s  %s"`, measured, file.Path()),
		})
	case hex.EncodeToString(sum[:]) != measured:
		report(finding.Finding{
			Code: finding.ManifestMismatch, Line: line,
			Message: fmt.Sprintf("the MD5 checksum of %s is %s, but %s says %x", file.Shown(), measured, m.name, sum),
			Fix:     "restore the file, or write the manifest anew",
		})
	}
}
