package reuse

import (
	"io"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/output"
)

// WriteFunc adds a file to the site. It is safe for concurrent use.
type WriteFunc = func(path string, data []byte) error

// Site is a site being updated, with the memory of how its files were made.
type Site struct {
	Update *output.Update
	Cache  *Cache
	// Settings stands for all that affects every file.
	Settings Key
}

// work is what some work wrote, and its result.
type work[Result any] struct {
	Files  []output.File
	Result Result
}

// Key completes the key of some kind of work.
func (s *Site) Key(kind string, inputs Key) Key {
	var d Digest
	d.Text(kind)
	d.Key(s.Settings, inputs)
	return d.Sum()
}

// Recall keeps the files of earlier work, if they are all still in the site as
// they were written, and returns its result.
func Recall[Result any](s *Site, key Key) (result Result, recalled bool) {
	var earlier work[Result]
	if !s.Cache.Load(key, &earlier) || !s.Update.Keep(earlier.Files) {
		return result, false
	}
	return earlier.Result, true
}

// Remember does some work, and notes what it writes and returns.
func Remember[Result any](s *Site, key Key, do func(write WriteFunc) (Result, error)) (Result, error) {
	var done work[Result]
	var lock sync.Mutex
	var err error
	done.Result, err = do(func(path string, data []byte) error {
		file, err := s.Update.Add(path, data)
		lock.Lock()
		defer lock.Unlock()
		done.Files = append(done.Files, file)
		return err
	})
	if err == nil {
		s.Cache.Store(key, done)
	}
	return done.Result, err
}

// Make writes files through do, unless the last build made them from the same inputs.
func (s *Site) Make(inputs Key, do func(write WriteFunc) error) error {
	key := s.Key("files", inputs)
	if _, recalled := Recall[bool](s, key); recalled {
		return nil
	}
	_, err := Remember(s, key, func(write WriteFunc) (bool, error) { return true, do(write) })
	return err
}

// Stream is Make for one file too large to hold in memory.
func (s *Site) Stream(inputs Key, path string, fill func(io.Writer) error) error {
	key := s.Key("stream", inputs)
	if _, recalled := Recall[bool](s, key); recalled {
		return nil
	}
	file, err := s.Update.Stream(path, fill)
	if err == nil {
		s.Cache.Store(key, work[bool]{Files: []output.File{file}})
	}
	return err
}
