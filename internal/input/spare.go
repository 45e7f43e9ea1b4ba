package input

import (
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Spare refuses an output that would replace a label, a file that a label beside it describes,
// or a file of a site. The refusal names the flag that gave it.
func Spare(output, flag string) error {
	target, err := filepath.EvalSymlinks(output)
	if err != nil {
		return nil //nolint:nilerr // there is nothing to replace
	}
	if labelText(target) != "" || labelText(output) != "" {
		return fault.Usage("%s is a label: give %s another name", output, flag)
	}
	if site := siteOf(target); site != "" {
		return fault.Usage("%s is part of the site in %s: give %s another name", output, site, flag)
	}
	for _, path := range slices.Compact([]string{filepath.Clean(output), target}) {
		folder := filepath.Dir(path)
		entries, err := os.ReadDir(folder)
		if err != nil {
			return fault.Machine("cannot tell whether a label describes %s: %w", output, err)
		}
		for _, entry := range entries {
			if beside := filepath.Join(folder, entry.Name()); describes(labelText(beside), filepath.Base(path)) {
				return fault.Usage("%s is archived data, which %s describes: give %s another name", output, beside, flag)
			}
		}
	}
	return nil
}

// siteOf returns the folder whose list of checksums is a file or names it, or "".
func siteOf(path string) string {
	path, _ = filepath.Abs(path) // without a working folder, no list is found
	for folder := filepath.Dir(path); ; folder = filepath.Dir(folder) {
		name, _ := filepath.Rel(folder, path)
		if isListed(folder, filepath.ToSlash(name)) {
			return folder
		}
		if folder == filepath.Dir(folder) {
			return ""
		}
	}
}

func isListed(folder, name string) bool {
	list, err := os.Open(filepath.Join(folder, layout.ChecksumsFile))
	if err != nil {
		return false
	}
	defer list.Close()
	isSite, named := false, name == layout.ChecksumsFile
	for file := range layout.ReadChecksums(list) {
		isSite, named = isSite || file.Path == shard.SitePath, named || file.Path == name
	}
	return isSite && named
}

// labelText returns the text of a PDS4 or PDS3 label, even a faulty one, and "" for any other file.
func labelText(path string) string {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != ".xml" && extension != ".lblx" && extension != ".lbl" {
		return ""
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > label.MaxSize {
		return ""
	}
	data, _ := os.ReadFile(path) // what cannot be read describes nothing
	text := label.Text(data)
	_, root, ok := label.Sniff(data)
	isProduct := strings.HasPrefix(root, "Product_") || !ok && strings.Contains(text, "<logical_identifier>")
	if extension == ".xml" && !isProduct {
		return ""
	}
	return text
}

// describes looks for a file's name, in any letter case, as a whole value. It does
// not parse, so that a label with a fault still protects its data.
func describes(text, name string) bool {
	name = strings.ToLower(name)
	for value := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r == '<' || r == '>' || r == '"' }) {
		if strings.TrimSpace(html.UnescapeString(value)) == name {
			return true
		}
	}
	return false
}
