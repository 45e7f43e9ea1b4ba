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

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// copier publishes the archive's files.
type copier struct {
	*publisher
	borrowed borrowedFiles
	unread   unreadFiles
}

func (p *publisher) noteChecksums(files []archive.File) {
	for _, file := range files {
		if sum, measured := parseMD5(file.MD5); measured && file.Linked() {
			p.checked.Set(file.Path, sum)
		}
	}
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
func (p *publisher) copyArchive(ctx context.Context, files output.Files) error {
	borrowed, err := findBorrowed(p.archive)
	if err != nil {
		return err
	}
	c := &copier{publisher: p, borrowed: borrowed}
	done, total := 0, p.archive.CountFiles()
	for _, folder := range p.archive.Folders {
		_, err := files.Stream(layout.ChecksumManifest(folder.Name), func(manifest io.Writer) error {
			return eachChunk(folder.Files(), func(some []archive.InputFile) error {
				err := c.copyFiles(ctx, some, manifest)
				done += len(some)
				if p.unfinished.Load() == 1 { // it goes on beside all else, whose progress comes first
					p.Progress("Copying files", done, total)
				}
				return err
			})
		})
		if err != nil {
			return err
		}
	}
	c.unread.warn(p.Warn)
	p.checked = output.PathTable[[md5.Size]byte]{} // other outputs need its memory
	return nil
}

// eachChunk passes on a long sequence in pieces.
func eachChunk[Item any](items iter.Seq[Item], visit func([]Item) error) error {
	chunk := make([]Item, 0, 4096)
	for item := range items {
		chunk = append(chunk, item)
		if len(chunk) == cap(chunk) {
			if err := visit(chunk); err != nil {
				return err
			}
			chunk = chunk[:0]
		}
	}
	return visit(chunk)
}

func (c *copier) copyFiles(ctx context.Context, files []archive.InputFile, manifest io.Writer) error {
	each, jobs := inChunks[*[md5.Size]byte], c.Copies
	if slices.ContainsFunc(files, func(file archive.InputFile) bool { return file.Size > 1<<20 }) {
		each, jobs = inOrder, c.Jobs
	}
	var line []byte
	return each(ctx, jobs, len(files), func(i int) (*[md5.Size]byte, error) {
		return c.copyFile(ctx, files[i])
	}, func(i int, sum *[md5.Size]byte) error {
		if files[i].Absent() && !c.hosts.Elsewhere(files[i].Path) {
			c.unread.absent++
		}
		if sum == nil && c.leavesUnread(files[i]) {
			c.unread.unlisted++
			return nil
		} else if sum == nil {
			c.Warn("%s cannot be read, so it is not in the site: check its permissions", fault.Printable(files[i].Path))
			return nil
		}
		if c.borrowed.has(files[i].Path) {
			return nil
		}
		_, within, _ := strings.Cut(files[i].Path, "/")
		line = layout.Checksum{Path: within, MD5: *sum}.AppendLine(line[:0])
		_, err := manifest.Write(line)
		return err
	})
}

// leavesUnread reports whether a file's checksum is that which is known already, if any.
func (c *copier) leavesUnread(file archive.InputFile) bool {
	return c.NoContent && (file.Absent() || c.hosts.Elsewhere(file.Path))
}

// copyFile returns the file's checksum, or nil if the file is left unread or cannot be
// opened. One such file must not stop the rest.
func (c *copier) copyFile(ctx context.Context, file archive.InputFile) (*[md5.Size]byte, error) {
	name := layout.ArchiveDir + "/" + file.Path
	source := output.Source{File: file.Input(), Open: file.Open, Size: file.Size, Unchanged: file.Unchanged}
	var measured bool
	source.MD5, measured = c.checked.Get(file.Path)
	if c.leavesUnread(file) {
		if !measured {
			return nil, nil
		}
		return &source.MD5, nil
	}
	if !measured || c.NoContent { // a copy does not go by its label's word
		var err error
		if c.LinkData || c.hosts.Elsewhere(file.Path) {
			source.MD5, err = source.Measure(ctx)
		} else {
			source.MD5, err = c.site.Update.Measure(ctx, name, source)
		}
		if errors.Is(err, fs.ErrPermission) {
			return nil, nil
		} else if errors.Is(err, fs.ErrNotExist) {
			return nil, output.ChangedError(file.Path)
		} else if err != nil {
			return nil, err
		}
	}
	if c.hosts.Elsewhere(file.Path) {
		return &source.MD5, nil
	}
	source.Link, source.DiskPath = c.LinkData, file.DiskPath()
	return &source.MD5, c.site.Update.Copy(ctx, name, source)
}
