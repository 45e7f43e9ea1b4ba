package publish

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/hashed"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// checksums has the MD5 of files of the archive, by their paths.
type checksums struct {
	hashed.Table[[md5.Size]byte]
}

// note adds the files that validation measured, or whose labels stand in for that, and returns a hash of their paths.
func (c *checksums) note(files []archive.File) (names uint64) {
	for _, file := range files {
		if sum, measured := parseMD5(file.MD5); file.Linked() {
			if names = 31*names + xxhash.Sum64String(file.Path); measured {
				c.Set(file.Path, sum)
			}
		}
	}
	return names
}

func parseMD5(digits string) (sum [md5.Size]byte, ok bool) {
	if len(digits) != 2*md5.Size {
		return sum, false
	}
	_, err := hex.Decode(sum[:], []byte(digits))
	return sum, err == nil
}

// copyArchive publishes each folder's files byte for byte, unless they are hosted
// elsewhere, and writes its checksum manifest.
func (p *publisher) copyArchive(ctx context.Context, progress func(done, total int)) error {
	done, total := 0, p.archive.CountFiles()
	var unread unreadFiles
	for _, folder := range p.archive.Folders {
		_, err := p.site.Update.Stream(layout.ChecksumManifest(folder.Name), func(manifest io.Writer) error {
			return eachChunk(folder.Files(), func(files []archive.InputFile) error {
				err := p.copyFiles(ctx, files, manifest, &unread)
				done += len(files)
				progress(done, total)
				return err
			})
		})
		if err != nil {
			return err
		}
	}
	unread.warn(p.Warn)
	p.checked = checksums{} // the index needs the memory
	return nil
}

// eachChunk passes on a long sequence in pieces.
func eachChunk[Item any](items iter.Seq[Item], visit func([]Item) error) error {
	chunk := make([]Item, 0, 4096)
	for item := range items {
		if chunk = append(chunk, item); len(chunk) == cap(chunk) {
			if err := visit(chunk); err != nil {
				return err
			}
			chunk = chunk[:0]
		}
	}
	return visit(chunk)
}

func (p *publisher) copyFiles(ctx context.Context, files []archive.InputFile, manifest io.Writer, unread *unreadFiles) error {
	each, jobs := inChunks[*[md5.Size]byte], p.Copies
	if slices.ContainsFunc(files, func(file archive.InputFile) bool { return file.Size > 1<<20 }) {
		each, jobs = inOrder, p.Jobs
	}
	var line []byte
	return each(ctx, jobs, len(files), func(i int) (*[md5.Size]byte, error) {
		return p.copyFile(ctx, files[i])
	}, func(i int, sum *[md5.Size]byte) error {
		if files[i].Absent() && !p.hosts.Elsewhere(files[i].Path) {
			unread.absent++
		}
		if sum == nil && p.leavesUnread(files[i]) {
			unread.unlisted++
			return nil
		} else if sum == nil {
			p.Warn("%s cannot be read, so it is not in the site: check its permissions", fault.Printable(files[i].Path))
			return nil
		}
		if p.borrowed.has(files[i].Path) {
			return nil
		}
		_, within, _ := strings.Cut(files[i].Path, "/")
		line = layout.Checksum{Path: within, MD5: *sum}.AppendLine(line[:0])
		_, err := manifest.Write(line)
		return err
	})
}

// leavesUnread reports whether a file's checksum is that which is known already, if any.
func (p *publisher) leavesUnread(file archive.InputFile) bool {
	return p.NoContent && (file.Absent() || p.hosts.Elsewhere(file.Path))
}

// copyFile returns the file's checksum, or nil if the file is left unread or cannot be
// opened. One such file must not stop the rest.
func (p *publisher) copyFile(ctx context.Context, file archive.InputFile) (*[md5.Size]byte, error) {
	name := layout.ArchiveDir + "/" + file.Path
	source := output.Source{File: file.Input(), Open: file.Open, Size: file.Size, Unchanged: file.Unchanged}
	var measured bool
	source.MD5, measured = p.checked.Get(file.Path)
	if p.leavesUnread(file) {
		if !measured {
			return nil, nil
		}
		return &source.MD5, nil
	}
	if !measured || p.NoContent { // a copy does not go by its label's word
		var err error
		if p.LinkData || p.hosts.Elsewhere(file.Path) {
			source.MD5, err = source.Measure(ctx)
		} else {
			source.MD5, err = p.site.Update.Measure(ctx, name, source)
		}
		if errors.Is(err, fs.ErrPermission) {
			return nil, nil
		} else if errors.Is(err, fs.ErrNotExist) {
			return nil, output.ChangedError(file.Path)
		} else if err != nil {
			return nil, err
		}
	}
	if p.hosts.Elsewhere(file.Path) {
		return &source.MD5, nil
	}
	source.Link, source.DiskPath = p.LinkData, file.DiskPath()
	return &source.MD5, p.site.Update.Copy(ctx, name, source)
}
