package output

import (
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

// readOldFiles returns no files for a list that is somebody else's.
func readOldFiles(listPath string) (oldFiles, error) {
	old := oldFiles{}
	err := eachListed(listPath, func(file layout.Checksum) error {
		old[xxhash.Sum64String(file.Path)] = file.MD5
		return nil
	})
	_, hasManifest := old.sum(shard.SitePath)
	if _, hasModule := old.sum(layout.Module); !hasManifest || !hasModule {
		old = nil
	}
	return old, err
}

// eachListed visits the files on a list of checksums, if there is one. It passes
// over damaged lines: their files then count as somebody else's.
func eachListed(listPath string, visit func(layout.Checksum) error) error {
	list, err := os.Open(listPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer list.Close()
	for file, err := range layout.ReadChecksums(list) {
		if err == nil {
			err = visit(file)
		}
		if err != nil && !errors.Is(err, layout.ErrChecksumLine) {
			return err
		}
	}
	return nil
}
