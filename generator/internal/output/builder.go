package output

import (
	"io"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// WriteFunc adds a file to the site. It is safe for concurrent use.
type WriteFunc = func(path string, data []byte) error

// Files adds files to a site. It is safe for concurrent use.
type Files interface {
	Write(path string, data []byte) error
	// Stream is for a file too large to hold in memory.
	Stream(path string, fill func(io.Writer) error) (File, error)
}

// Builder makes the files of an update, unless the last build made them from the same inputs.
type Builder struct {
	Update *Update
	Cache  *reuse.Cache
	// Settings stands for all that affects every file.
	Settings reuse.Key
}

// work is what some work wrote, and its result.
type work[Result any] struct {
	Files  []File
	Result Result
}

// Key completes the key of some kind of work.
func (s *Builder) Key(kind string, inputs reuse.Key) reuse.Key {
	var d reuse.Digest
	d.Text(kind)
	d.Key(s.Settings, inputs)
	return d.Sum()
}

// Recall keeps the files of earlier work, if they are all still in the site as
// they were written, and returns its result.
func Recall[Result any](s *Builder, key reuse.Key) (result Result, recalled bool) {
	var earlier work[Result]
	if !s.Cache.Load(key, &earlier) || !s.Update.Keep(earlier.Files) {
		return result, false
	}
	return earlier.Result, true
}

// Remember does some work, and notes what it writes and returns.
func Remember[Result any](s *Builder, key reuse.Key, do func(write WriteFunc) (Result, error)) (Result, error) {
	notes := &notes{update: s.Update}
	result, err := do(notes.Write)
	if err == nil {
		s.Cache.Store(key, work[Result]{notes.files, result})
	}
	return result, err
}

// Revise is Remember for work that is done again and again under one series, with
// files whose paths imply their content. keep adds such a file as the last work
// of the series left it, or reports that it must be written.
func Revise[Result any](
	s *Builder, key, series reuse.Key, do func(write WriteFunc, keep func(path string) bool) (Result, error),
) (Result, error) {
	var lastKey reuse.Key
	var last work[Result]
	if !s.Cache.Load(series, &lastKey) || !s.Cache.Load(lastKey, &last) {
		last.Files = nil
	}
	s.Cache.Forget(lastKey)
	slices.SortFunc(last.Files, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	notes := &notes{update: s.Update}
	result, err := do(notes.Write, func(path string) bool {
		at, found := sort.Find(len(last.Files), func(i int) int { return strings.Compare(path, last.Files[i].Path) })
		found = found && s.Update.Keep(last.Files[at:at+1])
		if found {
			notes.add(last.Files[at])
		}
		return found
	})
	if err == nil {
		s.Cache.Store(key, work[Result]{notes.files, result})
		s.Cache.Store(series, key)
	}
	return result, err
}

// notes lists the files of some work.
type notes struct {
	update *Update
	lock   sync.Mutex
	files  []File
}

func (n *notes) Write(path string, data []byte) error {
	file, err := n.update.Add(path, data)
	n.add(file)
	return err
}

func (n *notes) Stream(path string, fill func(io.Writer) error) (File, error) {
	file, err := n.update.Stream(path, fill)
	n.add(file)
	return file, err
}

func (n *notes) add(file File) {
	n.lock.Lock()
	defer n.lock.Unlock()
	n.files = append(n.files, file)
}

// Make writes files through do, unless the last build made them from the same inputs.
func (s *Builder) Make(inputs reuse.Key, do func(Files) error) error {
	key := s.Key("files", inputs)
	if _, recalled := Recall[bool](s, key); recalled {
		return nil
	}
	notes := &notes{update: s.Update}
	if err := do(notes); err != nil {
		return err
	}
	s.Cache.Store(key, work[bool]{Files: notes.files})
	return nil
}

// Stream is Make for one file too large to hold in memory.
func (s *Builder) Stream(inputs reuse.Key, path string, fill func(io.Writer) error) error {
	return s.Make(inputs, func(files Files) error {
		_, err := files.Stream(path, fill)
		return err
	})
}
