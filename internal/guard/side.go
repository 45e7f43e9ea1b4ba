package guard

import (
	"bufio"
	"context"
	"crypto/md5"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// content is enough of an MD5 to tell one file's bytes from another's. It is 0 where they are not known.
type content uint64

func contentOf(sum [md5.Size]byte) content { return content(binary.BigEndian.Uint64(sum[:])) }

// contents has that of each of millions of paths, by the path's hash.
type contents map[uint64]content

func (c contents) set(path string, sum [md5.Size]byte) { c[xxhash.Sum64String(path)] = contentOf(sum) }

func (c contents) get(path string) (_ content, found bool) {
	sum, found := c[xxhash.Sum64String(path)]
	return sum, found
}

func (c contents) has(path string) bool {
	_, found := c.get(path)
	return found
}

// side is one of the two sites.
type side struct {
	Site
	// index is nil where site.json is damaged.
	index  *index.Index
	listed int
	// sums has the site's archived files, its product pages and its site.json.
	sums contents
	// hosted has the files that its manifests list, but that it holds no copy of.
	hosted contents
	// manifests has the checksum of each manifest.
	manifests map[string][md5.Size]byte
}

const archivePrefix = layout.ArchiveDir + "/"

func (s *side) readList() error {
	s.sums, s.hosted, s.manifests = contents{}, contents{}, map[string][md5.Size]byte{}
	for file, err := range s.Files {
		if err != nil {
			return err
		}
		s.listed++
		switch {
		case strings.HasPrefix(file.Path, layout.ManifestsDir+"/"):
			s.manifests[file.Path] = file.MD5
		case strings.HasPrefix(file.Path, archivePrefix), layout.IsProductPage(file.Path), file.Path == shard.SitePath:
			s.sums.set(file.Path, file.MD5)
		}
	}
	return nil
}

// folders returns those of the archive.
func (s *side) folders() []string {
	names := map[string]bool{}
	for manifest := range s.manifests {
		if folder := path.Base(path.Dir(manifest)); manifest == layout.TransferManifest(folder) {
			names[folder] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// read passes a manifest to use, unless the site has lost it.
func (s *side) read(ctx context.Context, manifest string, use func(io.Reader) error) error {
	if _, listed := s.manifests[manifest]; !listed {
		return nil
	}
	text, err := s.Store.Open(ctx, manifest)
	if isAbsent(err) {
		return nil
	} else if err != nil {
		return err
	}
	defer text.Close()
	return use(text)
}

func isAbsent(err error) bool {
	_, missing := errors.AsType[*store.MissingError](err)
	return missing || errors.Is(err, fs.ErrNotExist)
}

// eachRow visits the LIDVIDs and labels of a folder.
func (s *side) eachRow(ctx context.Context, folder string, visit func(layout.Transferred)) error {
	return s.read(ctx, layout.TransferManifest(folder), func(text io.Reader) error {
		for row, err := range layout.ReadTransferManifest(folder, text) {
			if err != nil {
				return unlessDamaged(err)
			}
			visit(row)
		}
		return nil
	})
}

// eachHosted visits the files of a folder that lie on another host, by the paths that copies would have.
func (s *side) eachHosted(ctx context.Context, folder string, visit func(layout.Checksum)) error {
	return s.read(ctx, layout.ChecksumManifest(folder), func(text io.Reader) error {
		for file, err := range ReadList(text) {
			if err != nil {
				return err
			}
			file.Path = archivePrefix + folder + "/" + file.Path
			if sum, _ := s.sums.get(file.Path); sum == 0 {
				visit(file)
			}
		}
		return nil
	})
}

// archived returns the content of a file of the archive, wherever it lies.
func (s *side) archived(path string) (_ content, found bool) {
	sum, copied := s.sums.get(path)
	if listed, hosted := s.hosted.get(path); hosted {
		return listed, true
	}
	return sum, copied
}

// ReadList visits the files on a checksum list, passing over its damaged lines.
func ReadList(list io.Reader) iter.Seq2[layout.Checksum, error] {
	return func(yield func(layout.Checksum, error) bool) {
		for file, err := range layout.ReadChecksums(list) {
			damaged := err != nil && unlessDamaged(err) == nil
			if !damaged && !yield(file, err) {
				return
			}
		}
	}
}

// unlessDamaged drops the error of a line that a power cut may have left.
func unlessDamaged(err error) error {
	if errors.Is(err, layout.ErrChecksumLine) || errors.Is(err, bufio.ErrTooLong) {
		return nil
	}
	return err
}
