package output

import (
	"bufio"
	"crypto/md5"
	"errors"
	"io/fs"
	"os"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// oldFiles has the checksums of the last build's files, by a hash of their paths:
// millions of paths would take five times the memory.
type oldFiles map[uint64][md5.Size]byte

func (o oldFiles) sum(path string) (sum [md5.Size]byte, listed bool) {
	sum, listed = o[xxhash.Sum64String(path)]
	return sum, listed
}

// listState is what can be told of a list of checksums from the list alone.
type listState struct {
	// fault says how it is surely damaged, if it is.
	fault string
	// last is its last path. They are sorted, so a list that is cut at the end of
	// a line has lost only paths after this.
	last string
}

func readOldFiles(listPath string) (old oldFiles, state listState, err error) {
	old = oldFiles{}
	damaged, err := eachListed(listPath, func(file layout.Checksum) error {
		old[xxhash.Sum64String(file.Path)], state.last = file.MD5, file.Path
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
