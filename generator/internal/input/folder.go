package input

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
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
	folders []*Folder
	skipped []Skipped
	err     error
	// links gives the real path of each link that stays within the root.
	links map[string]string

	folding sync.Once
	folded  map[string]string // from names in lower case to the first that is so
}

// File is a regular file, or a link to one within the root.
type File struct {
	Folder *Folder
	Name   string
	Size   int64 // when its folder was listed
	// Stamp changes whenever the file does. It is 0 where that cannot be told yet.
	Stamp uint64
	marks uint32
	// private is set unless the file's mode lets everyone read it.
	private bool
}

func (f *Folder) addFile(name string, info fs.FileInfo) {
	f.files = append(f.files, File{Folder: f, Name: name, Size: info.Size(), Stamp: stampOf(info), private: info.Mode()&0o444 != 0o444})
}

// Forbidden reports whether the file's mode keeps this user from reading it.
func (f *File) Forbidden() bool {
	if !f.private {
		return false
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
		f.err = f.readEntries()
		slices.SortFunc(f.files, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
		slices.SortFunc(f.folders, func(a, b *Folder) int { return strings.Compare(a.Path, b.Path) })
		slices.SortFunc(f.skipped, func(a, b Skipped) int { return strings.Compare(a.Name, b.Name) })
		f.files = slices.Clone(f.files) // drops the spare capacity
		f.listed.Store(true)
	})
	return f
}

func (f *Folder) readEntries() error {
	dir, err := f.Root.confined.Open(filepath.FromSlash(cmp.Or(f.Path, ".")))
	if err != nil {
		return err
	}
	defer dir.Close()
	for {
		entries, err := dir.ReadDir(4096)
		for _, entry := range entries {
			f.add(entry)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (f *Folder) add(entry fs.DirEntry) {
	name := entry.Name()
	switch {
	case name == ".git" || name == ".svn" || name == ".hg":
	case isLitter(name):
		f.skip(name, Litter)
	case entry.IsDir():
		f.folders = append(f.folders, &Folder{Root: f.Root, Parent: f, Path: f.Join(name)})
	case entry.Type()&fs.ModeSymlink != 0:
		f.addLink(name)
	case !entry.Type().IsRegular():
		f.skip(name, Special)
	default:
		if info, err := entry.Info(); err == nil {
			f.addFile(name, info)
		} else {
			f.skip(name, Vanished)
		}
	}
}

// addLink resolves a link itself, because os.Root refuses absolute ones even
// where they stay inside. Only the resolved path is ever opened.
func (f *Folder) addLink(name string) {
	resolved, err := filepath.EvalSymlinks(filepath.Join(f.Root.Dir, filepath.FromSlash(f.Join(name))))
	if err != nil {
		f.skip(name, LinkBroken)
		return
	}
	target, inside := within(f.Root.Dir, resolved)
	if !inside {
		f.skip(name, LinkOutside)
		return
	}
	if f.links == nil {
		f.links = map[string]string{}
	}
	f.links[name] = target
	switch info, err := f.Root.confined.Stat(filepath.FromSlash(target)); {
	case err != nil:
		f.skip(name, LinkBroken)
	case info.IsDir():
		f.skip(name, LinkToFolder)
	case !info.Mode().IsRegular():
		f.skip(name, Special)
	default:
		f.addFile(name, info)
	}
}

func (f *Folder) skip(name string, why Reason) {
	f.skipped = append(f.skipped, Skipped{name, why})
}

func isLitter(name string) bool {
	return strings.HasPrefix(name, "._") || slices.ContainsFunc(
		[]string{".DS_Store", "Thumbs.db", "desktop.ini", "__MACOSX"},
		func(litter string) bool { return strings.EqualFold(name, litter) })
}

// within returns the path from dir to a file, if that is dir or lies below it.
func within(dir, file string) (relative string, inside bool) {
	relative, err := filepath.Rel(dir, file)
	relative = filepath.ToSlash(relative)
	return relative, err == nil && relative != ".." && !strings.HasPrefix(relative, "../")
}

// Path returns the file's path from its root.
func (f *File) Path() string { return f.Folder.Join(f.Name) }

// Shown returns the file's path as findings give it.
func (f *File) Shown() string { return f.Folder.Root.Show(f.Path()) }

// Extension returns the end of the name from its last period, in lower case.
func (f *File) Extension() string { return strings.ToLower(path.Ext(f.Name)) }

// Open opens the file for reading. Even if the input has changed since it was
// listed, that is never a file outside it.
func (f *File) Open() (*os.File, error) {
	path := f.realPath()
	if file := f.Folder.Root.openBeneath(path); file != nil {
		return file, nil
	}
	return f.Folder.Root.confined.Open(path)
}

// DiskPath returns the absolute path of the file itself, not of a link to it.
func (f *File) DiskPath() string {
	return filepath.Join(f.Folder.Root.Dir, f.realPath())
}

func (f *File) realPath() string {
	if target, isLink := f.Folder.links[f.Name]; isLink {
		return filepath.FromSlash(target)
	}
	return filepath.FromSlash(f.Path())
}
