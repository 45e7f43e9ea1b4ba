package page

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
)

// folderList returns the list that shows a folder of the archive, since static
// hosts and discs show none.
func folderList(folder string) list {
	stem := layout.Stem(path.Base(folder), folder)
	return list{stem: layout.FoldersDir + "/" + stem[len(stem)-2:] + "/" + stem, title: folder + "/", noun: "item"}
}

// folderItem is a file or a subfolder, by its path.
type folderItem struct {
	path     string
	size     int64
	isFolder bool
}

func (v *Listing) addFolderItem(item folderItem) {
	name := path.Base(item.path)
	if item.isFolder {
		v.Files = append(v.Files, File{Link: Link{Text: name + "/", URL: v.Root + folderList(item.path).pagePath(1)}, Size: "folder"})
		return
	}
	v.Files = append(v.Files, File{Link: Link{Text: name, URL: v.file(item.path)}, Size: wording.ByteSize(item.size)})
}

// folderOf is path.Dir for a path that is clean.
func folderOf(file string) string { return file[:strings.LastIndexByte(file, '/')] }

// Folders writes a listing of each folder. Files come folder by folder, but which
// subfolders have any is known only at the end, so a first pass finds those.
func (s *Writer) Folders() error {
	subfolders := map[string][]string{}
	for _, top := range s.archive.Folders {
		subfolders[top.Name] = nil
	}
	var note func(folder string)
	note = func(folder string) {
		if _, known := subfolders[folder]; !known {
			note(path.Dir(folder))
			subfolders[folder], subfolders[path.Dir(folder)] = nil, append(subfolders[path.Dir(folder)], folder)
		}
	}
	for file := range s.archive.Files() {
		note(folderOf(file.Path))
	}
	var items []folderItem
	current := ""
	flush := func() error {
		children := subfolders[current]
		delete(subfolders, current)
		return s.folder(current, children, items)
	}
	for file := range s.archive.Files() {
		if folder := folderOf(file.Path); folder != current {
			if current != "" {
				if err := flush(); err != nil {
					return err
				}
			}
			current, items = folder, items[:0]
		}
		if !file.Forbidden() {
			items = append(items, folderItem{path: file.Path, size: file.Size})
		}
	}
	if current != "" {
		if err := flush(); err != nil {
			return err
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(subfolders)) {
		if err := s.folder(folder, subfolders[folder], nil); err != nil {
			return err
		}
	}
	return nil
}

func (s *Writer) folder(folder string, subfolders []string, items []folderItem) error {
	l := folderList(folder)
	l.count = len(subfolders) + len(items)
	l.key = func(i int) string {
		if i < len(subfolders) {
			return subfolders[i]
		}
		return path.Base(items[i-len(subfolders)].path)
	}
	l.trail = func(f *Frame) (trail []Link) {
		for above := folder; strings.Contains(above, "/"); {
			above = path.Dir(above)
			trail = slices.Insert(trail, 0, Link{Text: path.Base(above), URL: f.Root + folderList(above).pagePath(1)})
		}
		return trail
	}
	return writeList(s, l, func(i int) folderItem {
		if i < len(subfolders) {
			return folderItem{path: subfolders[i], isFolder: true}
		}
		return items[i-len(subfolders)]
	}, (*Listing).addFolderItem)
}
