package input

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// Folder is a directory, listed once, when it is first looked into.
type Folder struct {
	Root   *Root
	Parent *Folder // nil at the top
	Path   string  // empty at the top

	listing sync.Once
	listed  atomic.Bool
	files   []File
	// names has those of the files, each followed by a slash.
	names   string
	folders []*Folder
	skipped []Skipped
	err     error
	// links gives the real path of each link that stays within the root.
	links map[string]string

	folding sync.Once
	folded  []foldedEntry
}

// File is a regular file, or a link to one within the root.
type File struct {
	Folder *Folder
	Size   int64 // when its folder was listed
	// Stamp changes whenever the file does. It is 0 where that cannot be told yet.
	Stamp uint64
	marks uint32
	// nameAt is a place in the folder's names: millions of strings would slow every collection.
	nameAt uint32
}

// Name returns the last part of the file's path.
func (f *File) Name() string {
	rest := f.Folder.names[f.nameAt:]
	return rest[:strings.IndexByte(rest, '/')]
}

// Forbidden reports whether the file's mode keeps this user from reading it, or its store has.
func (f *File) Forbidden() bool {
	if !f.Has(markPrivate) {
		return f.Has(markWithheld)
	}
	file, err := f.Open()
	if err == nil {
		file.Close()
	}
	return errors.Is(err, fs.ErrPermission)
}

// Marks are bits that a caller keeps with a file, which costs far less than a
// map over millions of them.
type Marks uint32

// The two bits that are not the caller's.
const (
	markWithheld Marks = 1 << 31
	// markPrivate is set unless the file's mode lets everyone read it.
	markPrivate Marks = 1 << 30
)

// Mark sets bits, and returns those that were set before.
func (f *File) Mark(marks Marks) Marks { return Marks(atomic.OrUint32(&f.marks, uint32(marks))) }

// Has reports whether any of the bits is set.
func (f *File) Has(marks Marks) bool { return Marks(atomic.LoadUint32(&f.marks))&marks != 0 }

// Skipped is an entry of a folder that is neither read nor published.
type Skipped struct {
	Name string
	Why  Reason
}

// Reason says why an entry was skipped.
type Reason uint8

// The reasons. Version control's own folders are skipped without one.
const (
	Litter       Reason = iota // left by a desktop
	Special                    // a pipe, socket or device
	LinkOutside                // leads out of the root
	LinkBroken                 // leads nowhere, or to itself
	LinkToFolder               // would repeat a folder, or loop
	Vanished                   // could not be examined
	BadName                    // is a key or an entry that no disk could hold
)

// Name returns the last part of the folder's path.
func (f *Folder) Name() string {
	return f.Path[strings.LastIndexByte(f.Path, '/')+1:]
}

// Join returns the path of a name within the folder.
func (f *Folder) Join(name string) string {
	if f.Path == "" {
		return name
	}
	return f.Path + "/" + name
}

// Files returns the folder's files by name. Their addresses identify them.
func (f *Folder) Files() []File { return f.list().files }

// Folders returns the subfolders by name.
func (f *Folder) Folders() []*Folder { return f.list().folders }

// Skipped returns the other entries by name.
func (f *Folder) Skipped() []Skipped { return f.list().skipped }

// Err says why the folder could not be listed in full.
func (f *Folder) Err() error { return f.list().err }

func (f *Folder) list() *Folder {
	f.listing.Do(func() {
		var files []Entry
		f.err = f.Root.source.List(f.Path, func(entry Entry) {
			if f.note(entry) {
				files = append(files, entry)
			}
		})
		if failed, ok := errors.AsType[Failed](f.err); ok {
			_ = f.Root.fail(failed.Err)
		}
		f.setFiles(files)
		slices.SortFunc(f.folders, func(a, b *Folder) int { return strings.Compare(a.Path, b.Path) })
		slices.SortFunc(f.skipped, func(a, b Skipped) int { return strings.Compare(a.Name, b.Name) })
		f.listed.Store(true)
	})
	return f
}

func (f *Folder) setFiles(entries []Entry) {
	order, size := make([]*Entry, len(entries)), 0
	for i := range entries {
		order[i], size = &entries[i], size+len(entries[i].Name)+1
	}
	slices.SortFunc(order, func(a, b *Entry) int { return strings.Compare(a.Name, b.Name) })
	var names strings.Builder
	names.Grow(size)
	f.files = make([]File, len(entries))
	for i, entry := range order {
		f.files[i] = File{Folder: f, Size: entry.Size, Stamp: entry.Stamp, nameAt: uint32(names.Len())}
		if entry.Private {
			f.files[i].Mark(markPrivate)
		}
		names.WriteString(entry.Name)
		names.WriteByte('/')
	}
	f.names = names.String()
}

// note keeps any entry but a file.
func (f *Folder) note(entry Entry) (isFile bool) {
	switch name := entry.Name; {
	case isRepository(name):
	case isLitter(name):
		f.skipped = append(f.skipped, Skipped{name, Litter})
	case entry.Kind == Directory:
		f.folders = append(f.folders, &Folder{Root: f.Root, Parent: f, Path: f.Join(name)})
	case entry.Kind == Unusable:
		f.skipped = append(f.skipped, Skipped{name, entry.Why})
	default:
		isFile = true
	}
	if entry.Target != "" {
		if f.links == nil {
			f.links = map[string]string{}
		}
		f.links[entry.Name] = entry.Target
	}
	return isFile
}

func isRepository(name string) bool {
	return slices.Contains([]string{".git", ".svn", ".hg"}, strings.ToLower(name))
}

// litter has what desktops leave behind, and the folders in which deleted or earlier copies of labels lie.
var litter = []string{
	".DS_Store", "Thumbs.db", "desktop.ini", "__MACOSX", ".Trash", ".Trashes", "$RECYCLE.BIN", ".snapshot", ".ipynb_checkpoints",
}

func isLitter(name string) bool {
	return strings.HasPrefix(name, "._") || strings.HasPrefix(name, ".Trash-") ||
		slices.ContainsFunc(litter, func(each string) bool { return strings.EqualFold(name, each) })
}

// Path returns the file's path from its root.
func (f *File) Path() string { return f.Folder.Join(f.Name()) }

// Shown returns the file's path as findings give it.
func (f *File) Shown() string { return f.Folder.Root.Show(f.Path()) }

// Extension returns the end of the name from its last period, in lower case.
func (f *File) Extension() string { return strings.ToLower(path.Ext(f.Name())) }

// Open opens the file for reading. Even if the input has changed since it was
// listed, that is never a file outside it.
func (f *File) Open() (Content, error) { return f.Folder.Root.source.Open(f) }

// Unchanged reports whether the file is surely as it was when its folder was listed.
func (f *File) Unchanged() bool {
	return f.Stamp != 0 && f.Folder.Root.source.Stamp(f) == f.Stamp
}

func (f *File) realPath() string {
	if target, isLink := f.Folder.links[f.Name()]; isLink {
		return target
	}
	return f.Path()
}
