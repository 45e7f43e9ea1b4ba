package publish

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/layout"
)

// checksums has the MD5 that validation measured for each file, by a hash of its path.
type checksums map[uint64][md5.Size]byte

func (c checksums) note(files []bundle.File) {
	for _, file := range files {
		if sum, err := hex.DecodeString(file.MD5); file.Present && err == nil && len(sum) == md5.Size {
			c[xxhash.Sum64String(file.Path)] = [md5.Size]byte(sum)
		}
	}
}

// copyArchive publishes the input byte for byte, unless it is hosted elsewhere.
func (p *publisher) copyArchive(ctx context.Context) error {
	if p.DataURL != "" {
		return nil
	}
	total := 0
	for range p.archive.Files() {
		total++
	}
	group, ctx := errgroup.WithContext(ctx)
	files := make(chan bundle.InputFile, 64)
	var done atomic.Int64
	for range p.Jobs {
		group.Go(func() error {
			for file := range files {
				if err := p.copyFile(ctx, file); err != nil {
					return err
				}
				p.Progress("Copying files", int(done.Add(1)), total)
			}
			return nil
		})
	}
	group.Go(func() error {
		defer close(files)
		for file := range p.archive.Files() {
			select {
			case files <- file:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	return group.Wait()
}

func (p *publisher) copyFile(ctx context.Context, file bundle.InputFile) error {
	source := output.Source{Open: file.Open, Size: file.Size}
	if sum, measured := p.checked[xxhash.Sum64String(file.Path)]; measured {
		source.MD5 = &sum
	}
	if p.LinkData {
		source.LinkFrom = file.DiskPath()
	}
	return p.update.Copy(ctx, layout.ArchiveDir+"/"+file.Path, source)
}
