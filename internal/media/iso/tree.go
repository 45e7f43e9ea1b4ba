package iso

import (
	"encoding/binary"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// maxName is the longest name that Windows reads from a Joliet tree.
const maxName = 103

// CheckName says why an image cannot hold a name that Windows itself allows, or returns "".
func CheckName(name string) string {
	if length := len(ucs2(name)) / 2; length > maxName {
		return fmt.Sprintf("has %d characters, and Joliet allows %d", length, maxName)
	}
	if strings.Contains(name, ";") {
		return "has a semicolon, which Joliet forbids"
	}
	return ""
}

type tree struct {
	joliet bool
	// folders is in the path table's order: by level, parent and identifier.
	folders               []*folder
	tableStart, tableSize int64
}

type folder struct {
	id          string
	parent      *folder
	children    []child
	number      int
	subfolders  int
	start, size int64
}

type child struct {
	name, id string
	// folder is nil for a file.
	folder *folder
	file   int
}

func newTree(files []File, joliet bool) *tree {
	root := &folder{id: "\x00"}
	root.parent = root
	known := map[string]*folder{".": root}
	var find func(dir string) *folder
	find = func(dir string) *folder {
		if known[dir] == nil {
			parent := find(path.Dir(dir))
			known[dir] = &folder{parent: parent}
			parent.children = append(parent.children, child{name: path.Base(dir), folder: known[dir]})
			parent.subfolders++
		}
		return known[dir]
	}
	for i, file := range files {
		parent := find(path.Dir(file.Path))
		parent.children = append(parent.children, child{name: path.Base(file.Path), file: i})
	}
	t := &tree{joliet: joliet, folders: []*folder{root}}
	for i := 0; i < len(t.folders); i++ {
		f := t.folders[i]
		f.number = i + 1
		t.identify(f.children)
		for _, each := range f.children {
			if each.folder != nil {
				each.folder.id = each.id
				t.folders = append(t.folders, each.folder)
			}
		}
	}
	return t
}

// identify gives a folder's children their identifiers, and sorts them by those.
func (t *tree) identify(children []child) {
	taken, serial := map[string]bool{}, int64(0)
	for i, each := range children {
		if t.joliet {
			children[i].id = ucs2(each.name)
			continue
		}
		stem, extension := each.name, ""
		if each.folder == nil {
			stem, extension = strings.TrimSuffix(stem, path.Ext(stem)), "."+Plain(strings.TrimPrefix(path.Ext(stem), "."), 3)
		}
		id := Plain(stem, 8) + extension
		for id[0] == '.' || taken[strings.TrimSuffix(id, ".")] {
			serial++
			suffix := "_" + strings.ToUpper(strconv.FormatInt(serial, 36))
			id = Plain(stem, 8-len(suffix)) + suffix + extension
		}
		children[i].id, taken[strings.TrimSuffix(id, ".")] = id, true
	}
	slices.SortFunc(children, func(a, b child) int { return strings.Compare(a.id, b.id) })
}

// Plain turns text into at most limit of the characters A-Z, 0-9 and _.
func Plain(text string, limit int) string {
	plain := strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, strings.ToUpper(text))
	return plain[:min(len(plain), limit)]
}

func ucs2(text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func (t *tree) pathTable(bigEndian bool) (table []byte) {
	var order binary.AppendByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	for _, f := range t.folders {
		table = order.AppendUint32(append(table, byte(len(f.id)), 0), uint32(f.start))
		table = padEven(append(order.AppendUint16(table, uint16(f.parent.number)), f.id...))
	}
	return table
}
