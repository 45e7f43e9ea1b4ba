package input

import (
	"path/filepath"
	"slices"
	"strings"
)

// maxNameLength is what file systems allow, in bytes.
const maxNameLength = 255

// tree sorts the flat paths of a bucket or a packed file into folders.
type tree map[string][]Entry

// add files an entry under its path, which ends in a slash for a folder. A path that
// no folder on disk could have stays whole from its first bad name on, and is Unusable.
func (t tree) add(path string, entry Entry) {
	dir := ""
	for rest := path; rest != ""; {
		name, after, isFolder := strings.Cut(rest, "/")
		if !isName(name) {
			t[dir] = append(t[dir], unusable(rest, BadName))
			return
		}
		if !isFolder {
			entry.Name = strings.Clone(name)
			t[dir] = append(t[dir], entry)
			return
		}
		sub := path[:len(path)-len(after)-1]
		if _, known := t[sub]; !known {
			t[sub], t[dir] = nil, append(t[dir], Entry{Name: name, Kind: Directory})
		}
		dir, rest = sub, after
	}
}

func isName(name string) bool {
	_, err := filepath.Localize(strings.ToValidUTF8(name, "_"))
	return err == nil && name != "." && len(name) <= maxNameLength
}

// take returns a folder's entries, and forgets them. Where a file has the name of
// a folder, the folder stays: an empty file is how some programs mark one.
func (t tree) take(dir string) []Entry {
	entries, folders := t[dir], map[string]bool{}
	delete(t, dir)
	for _, entry := range entries {
		if entry.Kind == Directory {
			folders[entry.Name] = true
		}
	}
	for i, entry := range entries {
		if entry.Kind == Regular && entry.Size > 0 && folders[entry.Name] {
			entries[i] = unusable(entry.Name, BadName)
		}
	}
	return slices.DeleteFunc(entries, func(entry Entry) bool { return entry.Kind == Regular && folders[entry.Name] })
}
