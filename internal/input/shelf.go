package input

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/fault"
)

const (
	shelfVariable  = "PDSSITE_OBJECT_CACHE_MB"
	defaultShelfMB = 4096
	// smallObject is the size up to which an object may use the last quarter of the
	// shelf, so that data do not crowd out labels.
	smallObject = 1 << 20
)

// shelf keeps the objects that have been read, in files named by their stamps, so
// that checks, previews, the copy and the next build share one download. It is
// only a saving: what does not fit, or cannot be written, is read again.
type shelf struct {
	dir       string
	temporary bool
	// all is unset where only XML can be wanted again.
	all         bool
	limit       int64
	size, users atomic.Int64
	// unwanted has each file that no listing of this run has named.
	mutex    sync.Mutex
	unwanted map[string]bool
	listed   bool
}

func newShelf(dir string, all bool) (*shelf, error) {
	s := &shelf{dir: dir, temporary: dir == "", all: all, limit: defaultShelfMB << 20, unwanted: map[string]bool{}}
	if value := os.Getenv(shelfVariable); value != "" {
		megabytes, err := strconv.ParseUint(value, 10, 32)
		if err != nil {
			return nil, fault.Usage("%s is %q: it must be a number of megabytes", shelfVariable, value)
		}
		s.limit = int64(megabytes) << 20
	}
	if s.temporary {
		s.dir, _ = os.MkdirTemp("", "pdssite-objects-")
	}
	if os.MkdirAll(s.dir, 0o700) != nil {
		s.limit = 0
	}
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			s.unwanted[entry.Name()] = true
			s.size.Add(info.Size())
		}
	}
	return s.use(), nil
}

func (s *shelf) use() *shelf {
	s.users.Add(1)
	return s
}

// release, by the last user, removes the objects that have changed or gone.
func (s *shelf) release() {
	if s == nil || s.users.Add(-1) > 0 {
		return
	}
	for name := range s.unwanted {
		if s.listed { // a store that refused us has not lost its objects
			_ = os.Remove(filepath.Join(s.dir, name))
		}
	}
	if s.temporary {
		_ = os.RemoveAll(s.dir)
	}
}

func shelfName(stamp uint64) string { return fmt.Sprintf("%016x", stamp) }

func (s *shelf) want(stamp uint64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.listed = true
	delete(s.unwanted, shelfName(stamp))
}

// open returns nil unless the object is there, and whole.
func (s *shelf) open(file *File) Content {
	if s.limit == 0 {
		return nil
	}
	kept, err := os.Open(filepath.Join(s.dir, shelfName(file.Stamp)))
	if err != nil {
		return nil
	}
	if info, err := kept.Stat(); err != nil || info.Size() != file.Size {
		kept.Close()
		return nil
	}
	return kept
}

// draft is an object on its way to the shelf. A nil draft discards it.
type draft struct {
	shelf  *shelf
	of     *File
	file   *os.File
	failed bool
}

func (s *shelf) begin(file *File) *draft {
	// A label is read once, unless it proves to be another label's data.
	if !s.all && !slices.Contains([]string{".xml", ".lblx", ".xsd", ".sch"}, file.Extension()) {
		return nil
	}
	limit := s.limit
	if file.Size > smallObject {
		limit -= limit / 4
	}
	if s.size.Add(file.Size) <= limit {
		if created, err := os.CreateTemp(s.dir, "draft-"); err == nil {
			return &draft{shelf: s, of: file, file: created}
		}
	}
	s.size.Add(-file.Size)
	return nil
}

func (d *draft) write(data []byte) {
	if d != nil && !d.failed {
		_, err := d.file.Write(data)
		d.failed = err != nil
	}
}

func (d *draft) finish(whole bool) {
	if d == nil {
		return
	}
	if d.file.Close() != nil || d.failed || !whole || os.Rename(d.file.Name(), filepath.Join(d.shelf.dir, shelfName(d.of.Stamp))) != nil {
		_ = os.Remove(d.file.Name())
		d.shelf.size.Add(-d.of.Size)
	}
}
