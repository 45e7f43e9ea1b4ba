package integrity

import (
	"crypto/md5"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
)

// The rules that this file checks.
var (
	ManifestMismatch = finding.Declare("manifest.checksum_mismatch", finding.Error,
		"A file's MD5 checksum differs from the manifest's",
		"The file has changed since the manifest was written.", "")
	ManifestUnlisted = finding.Declare("manifest.file_not_listed", finding.Error,
		"The checksum manifest lacks a file",
		"The manifest must list every label, and every file that a label names.", "")
	ManifestAbsent = finding.Declare("manifest.file_absent", finding.Warning,
		"The checksum manifest lists a file that is not in the input",
		"The file was lost or renamed, or the manifest covers more than was delivered.", "")
)

// Manifest holds the checksums that a delivery came with.
type Manifest struct {
	name string
	sums map[*input.File][md5.Size]byte
	// list holds the faults of the manifest itself.
	list finding.List
}

// ReadManifest returns nil if no file is named. Its paths start at base, if that is given.
func ReadManifest(file, base string, roots []*archive.Root) (*Manifest, error) {
	if file == "" {
		return nil, nil
	}
	m := &Manifest{name: filepath.Base(file), sums: map[*input.File][md5.Size]byte{}}
	opened, err := os.Open(file)
	if err == nil {
		defer opened.Close()
		err = m.read(opened, base, roots)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the manifest: %w", err)
	}
	return m, nil
}

func (m *Manifest) read(data io.ReadSeeker, base string, roots []*archive.Root) error {
	prefixes, err := findPrefixes(data, roots)
	if err != nil {
		return err
	}
	for i, root := range roots {
		// Absolute paths need no base.
		prefix, below := prefixBelow(base, root.Dir)
		if below && strings.Trim(prefixes[i], "/") != strings.Trim(filepath.ToSlash(root.Dir), "/") {
			prefixes[i] = prefix
		}
	}
	if _, err := data.Seek(0, io.SeekStart); err != nil {
		return err
	}
	report := func(f finding.Finding) {
		f.File = m.name
		m.list.Add(f)
	}
	return validate.ReadManifest(data, func(entry validate.ManifestEntry) {
		expected := false
		for i, root := range roots {
			if rest, within := strings.CutPrefix(entry.Path, prefixes[i]); within {
				if file := root.Input.Top.Find(rest).File; file != nil {
					m.sums[file] = entry.MD5
					return
				}
				expected = expected || root.Input.Whole
			}
		}
		if expected {
			report(finding.Finding{
				Code: ManifestAbsent, Line: entry.Line,
				Message: entry.Path + " is not in the input",
				Fix:     "restore the file, or remove this line",
			})
		}
	}, report)
}

// prefixBelow returns the way from a base down to a folder.
func prefixBelow(base, dir string) (prefix string, below bool) {
	resolved, err := filepath.EvalSymlinks(base)
	if err == nil {
		resolved, err = filepath.Abs(resolved)
	}
	prefix, below = strings.CutPrefix(filepath.ToSlash(dir)+"/", strings.TrimSuffix(filepath.ToSlash(resolved), "/")+"/")
	return prefix, below && base != "" && err == nil
}

// findPrefixes finds where each root lies among a manifest's paths, which may
// start anywhere above it: at the bundle's parent, say, or for one collection at
// the bundle. That is the prefix without which most paths lead to a file.
func findPrefixes(data io.Reader, roots []*archive.Root) ([]string, error) {
	votes := make([]map[string]int, len(roots))
	for i := range votes {
		votes[i] = map[string]int{}
	}
	err := validate.ReadManifest(data, func(entry validate.ManifestEntry) {
		for rest, more := entry.Path, true; more; _, rest, more = strings.Cut(rest, "/") {
			for i, root := range roots {
				if root.Input.Top.Find(rest).File != nil {
					votes[i][strings.TrimSuffix(entry.Path, rest)]++
				}
			}
		}
	}, func(finding.Finding) {})

	prefixes := make([]string, len(roots))
	for i, root := range roots {
		// Sibling folders may hold the same names, so the root's own comes first.
		score := func(prefix string) int {
			if prefix != "" && strings.HasSuffix(filepath.ToSlash(root.Dir)+"/", "/"+prefix) {
				return 2 * votes[i][prefix]
			}
			return votes[i][prefix]
		}
		for _, prefix := range slices.Sorted(maps.Keys(votes[i])) {
			if score(prefix) > score(prefixes[i]) {
				prefixes[i] = prefix
			}
		}
	}
	return prefixes, err
}

func (j *judge) checkManifest() {
	if j.Manifest == nil {
		return
	}
	if j.facts.MD5 != "" {
		j.Manifest.check(j.product.File, j.facts.MD5, 0, j.report)
	}
	for _, described := range j.facts.Files {
		if described.Measured {
			j.Manifest.check(j.FileOf(j.product, described), described.MD5, described.Line, j.report)
		}
	}
}

func (m *Manifest) check(file *input.File, measured string, line int, report validate.Report) {
	switch sum, listed := m.sums[file]; {
	case !listed:
		report(finding.Finding{
			Code: ManifestUnlisted, Line: line,
			Message: fmt.Sprintf("%s does not list %s", m.name, file.Shown()),
			Fix:     fmt.Sprintf(`add the line "%s  %s"`, measured, file.Path()),
		})
	case hex.EncodeToString(sum[:]) != measured:
		report(finding.Finding{
			Code: ManifestMismatch, Line: line,
			Message: fmt.Sprintf("the MD5 checksum of %s is %s, but %s says %x", file.Shown(), measured, m.name, sum),
			Fix:     "restore the file, or write the manifest anew",
		})
	}
}
