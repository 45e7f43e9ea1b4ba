package input

import "io"

// Source holds the files of one Root. It gives out nothing that lies outside it.
type Source interface {
	// List passes each entry of a folder to add, in any order. The top is "".
	List(dir string, add func(Entry)) error
	// Open opens a file that List gave.
	Open(*File) (Content, error)
	// Stamp returns the stamp of what Open would give now, or 0 if that is unknown.
	Stamp(*File) uint64
	Close() error
}

// Failed is the error of a Source that cannot go on. See Root.Failure.
type Failed struct{ Err error }

func (f Failed) Error() string { return f.Err.Error() }
func (f Failed) Unwrap() error { return f.Err }

// Content is an open file. ReadAt leaves the place of the next Read as it is.
type Content interface {
	io.ReadCloser
	io.ReaderAt
}

// Entry is one name in a folder.
type Entry struct {
	Name string
	Kind Kind
	// Size and Stamp are a file's.
	Size  int64
	Stamp uint64
	// Private says that some users may be unable to read the file.
	Private bool
	// Why says what is wrong with an entry that is Unusable.
	Why Reason
	// Target is the real path of a link that stays within the source.
	Target string
}

// Kind says what an Entry is.
type Kind uint8

// The kinds.
const (
	Regular Kind = iota
	Directory
	Unusable
)

func unusable(name string, why Reason) Entry {
	return Entry{Name: name, Kind: Unusable, Why: why}
}
