package archive

import (
	"io/fs"
	"iter"
	"strings"

	"github.com/pdssite/pdssite/internal/input"
)

// What is known of each file of the input.
const (
	MarkNamed     input.Marks = 1 << iota // given as the input
	MarkLabel                             // taken for a label
	MarkDescribed                         // named by a label other than itself
	MarkMentioned                         // named by a broken label
	MarkProduct                           // a label indeed, sound or broken
	MarkWanted                            // chosen for the site by the settings
	MarkObservational
	MarkDescribedTwice
)

// InputFile is a file to publish byte for byte.
type InputFile struct {
	// Path is below the site's archive folder.
	Path string
	Size int64

	file *input.File
}

// Absent reports whether only a label tells of the file, which then cannot be opened. See AddAbsent.
func (f InputFile) Absent() bool { return f.file == nil }

// Input returns the file as its source lists it, or nil if it is Absent.
func (f InputFile) Input() *input.File { return f.file }

// Open opens the file. It cannot open one outside the input, whatever has
// changed there since the archive was read.
func (f InputFile) Open() (input.Content, error) {
	if f.Absent() {
		return nil, fs.ErrNotExist
	}
	return f.file.Open()
}

// Forbidden reports whether this user may not read the file, so that no site has it.
func (f InputFile) Forbidden() bool { return !f.Absent() && f.file.Forbidden() }

// Unchanged reports whether the file is surely as it was when it was read.
func (f InputFile) Unchanged() bool { return f.file.Unchanged() }

// DiskPath returns the absolute path of the file itself, not of a link to it, or ""
// if it is on no disk.
func (f InputFile) DiskPath() string { return f.file.DiskPath() }

// Files visits every file to publish, folder by folder in the order of names.
func (a *Archive) Files() iter.Seq[InputFile] {
	return func(yield func(InputFile) bool) {
		for _, folder := range a.Folders {
			for file := range folder.Files() {
				if !yield(file) {
					return
				}
			}
		}
	}
}

// CountFiles returns how many Files there are.
func (a *Archive) CountFiles() (count int) {
	for _, folder := range a.Folders {
		if folder.merged == nil && folder.absent == nil {
			for file := range folder.Releases[0].Input.Files() { // without making their paths
				if IsPublished(file) {
					count++
				}
			}
			continue
		}
		for range folder.Files() {
			count++
		}
	}
	return count
}

// File finds a published file by its path below the site's archive folder. Unless
// releases were merged there, the file's own Path may differ in letter case.
func (a *Archive) File(path string) (_ InputFile, found bool) {
	name, within, _ := strings.Cut(path, "/")
	for _, folder := range a.Folders {
		if folder.Name == name {
			return folder.file(within)
		}
	}
	return InputFile{}, false
}

// Open opens a file of the input by its path below the site's archive folder.
func (a *Archive) Open(path string) (input.Content, error) {
	if file, found := a.File(path); found {
		return file.Open()
	}
	return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}
