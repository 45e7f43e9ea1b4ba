package output

import (
	"bufio"
	"bytes"
	"crypto/md5"
	"errors"
	"io/fs"
	"iter"
	"os"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// oldFiles has the checksums of the last build's files. It is nil where there was none.
type oldFiles = *fileSums

type fileSums PathTable[[md5.Size]byte]

func (s *fileSums) table() *PathTable[[md5.Size]byte] { return (*PathTable[[md5.Size]byte])(s) }

func (s *fileSums) sum(path string) (sum [md5.Size]byte, listed bool) { return s.table().Get(path) }

// listState is what can be told of a list of checksums from the list alone.
type listState struct {
	// fault says how it is surely damaged, if it is.
	fault string
	// last is its last path. They are sorted, so a list that is cut at the end of
	// a line has lost only paths after this.
	last string
}

func readOldFiles(listPath string) (old oldFiles, state listState, err error) {
	old = &fileSums{}
	old.table().Reserve(countLines(listPath))
	damaged, err := eachListed(listPath, func(file layout.Checksum) error {
		old.table().Set(file.Path, file.MD5)
		state.last = file.Path
		return nil
	})
	_, hasManifest := old.sum(shard.SitePath)
	_, hasModule := old.sum(layout.Module)
	switch info, missing := os.Stat(listPath); {
	case missing != nil:
		state.fault = "is missing"
	case info.Size() == 0:
		state.fault = "is empty"
	case damaged || !hasManifest || !hasModule:
		state.fault = "is cut short or damaged"
	}
	return old, state, err
}

// countLines only sizes a table, so it ignores errors.
func countLines(path string) (lines int) {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	for chunk := make([]byte, 64<<10); err == nil; {
		var n int
		n, err = file.Read(chunk)
		lines += bytes.Count(chunk[:n], []byte{'\n'})
	}
	return lines
}

var errStopped = errors.New("the visit was stopped")

// filesOn visits those of a list, and then others whose checksums are not known.
func filesOn(listPath string, others []string) iter.Seq2[layout.Checksum, error] {
	return func(yield func(layout.Checksum, error) bool) {
		_, err := eachListed(listPath, func(file layout.Checksum) error {
			if !yield(file, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(layout.Checksum{}, err)
		}
		for i := 0; err == nil && i < len(others) && yield(layout.Checksum{Path: others[i]}, nil); {
			i++
		}
	}
}

// eachListed visits the files on a list of checksums, if there is one, and reports
// whether it passed over any damaged line.
func eachListed(listPath string, visit func(layout.Checksum) error) (damaged bool, err error) {
	list, err := os.Open(listPath)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	defer list.Close()
	for file, err := range layout.ReadChecksums(list) {
		if errors.Is(err, layout.ErrChecksumLine) || errors.Is(err, bufio.ErrTooLong) {
			damaged = true
		} else if err != nil {
			return damaged, err
		} else if err := visit(file); err != nil {
			return damaged, err
		}
	}
	return damaged, nil
}
