package output

import (
	"bytes"
	"encoding/gob"
	"io"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/codec"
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

// store notes the files that some work wrote, and its result unless that is nil. Only that
// goes through gob, which takes longer to set up than most entries take to read.
func (s *Builder) store(key reuse.Key, files []File, result any) {
	var e codec.Encoder
	e.Number(len(files))
	for _, file := range files {
		e.Text(file.Path, string(file.MD5[:]))
		e.Number64(file.Size)
	}
	entry := bytes.NewBuffer(e.Record)
	if result == nil || gob.NewEncoder(entry).Encode(result) == nil {
		s.Cache.Write(key, entry.Bytes())
	}
}

// load reads what store wrote. result is a pointer, or nil.
func (s *Builder) load(key reuse.Key, result any) (files []File, whole bool) {
	entry, _ := s.Cache.Read(key)
	d := codec.Decode(entry)
	files = codec.List(d, func() (file File) {
		file.Path = d.Text()
		copy(file.MD5[:], d.Text())
		file.Size = d.Number64()
		return file
	})
	if d.Damaged || result != nil && gob.NewDecoder(strings.NewReader(d.Rest)).Decode(result) != nil {
		return nil, false
	}
	return files, true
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
	return RecallIf(s, key, func(Result) bool { return true })
}

// RecallIf is Recall for a result that may no longer serve.
func RecallIf[Result any](s *Builder, key reuse.Key, serves func(Result) bool) (result Result, recalled bool) {
	files, whole := s.load(key, &result)
	if !whole || !serves(result) || !s.Update.Keep(files) {
		return *new(Result), false
	}
	return result, true
}

// Remember does some work, and notes what it writes and returns.
func Remember[Result any](s *Builder, key reuse.Key, do func(write WriteFunc) (Result, error)) (Result, error) {
	notes := &notes{update: s.Update}
	result, err := do(notes.Write)
	if err == nil {
		s.store(key, notes.files, result)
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
	var last []File
	if s.Cache.Load(series, &lastKey) {
		last, _ = s.load(lastKey, nil)
	}
	s.Cache.Forget(lastKey)
	slices.SortFunc(last, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	notes := &notes{update: s.Update}
	result, err := do(notes.Write, func(path string) bool {
		at, found := sort.Find(len(last), func(i int) int { return strings.Compare(path, last[i].Path) })
		found = found && s.Update.Keep(last[at:at+1])
		if found {
			notes.add(last[at])
		}
		return found
	})
	if err == nil {
		s.store(key, notes.files, result)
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
	if files, whole := s.load(key, nil); whole && s.Update.Keep(files) {
		return nil
	}
	notes := &notes{update: s.Update}
	if err := do(notes); err != nil {
		return err
	}
	s.store(key, notes.files, nil)
	return nil
}

// Stream is Make for one file too large to hold in memory.
func (s *Builder) Stream(inputs reuse.Key, path string, fill func(io.Writer) error) error {
	return s.Make(inputs, func(files Files) error {
		_, err := files.Stream(path, fill)
		return err
	})
}
