package bucket

import (
	"context"
	"crypto/md5"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/minio/minio-go/v7"
)

// S3 takes 10,000 parts of 5 MiB to 5 GiB, and removes 1,000 objects at a time.
const (
	maxParts    = 10_000
	maxRemovals = 1000
)

// PartSize is the most that one request sends, and so repeats after a fault.
const PartSize = 16 << 20

// ErrMismatch is content that does not have the checksum that came with it.
var ErrMismatch = errors.New("it does not match its checksum")

// Upload is the content of an object, and the headers that it will be served with.
type Upload struct {
	Content                 io.ReaderAt
	Size                    int64
	MD5                     [md5.Size]byte
	MediaType, CacheControl string
}

// Put writes an object whole, or not at all. The store checks each part's MD5.
func (b *Bucket) Put(ctx context.Context, path string, upload Upload) error {
	options := minio.PutObjectOptions{
		ContentType: upload.MediaType, CacheControl: upload.CacheControl, DisableContentSha256: true,
		UserMetadata: map[string]string{writtenKey: hex.EncodeToString(upload.MD5[:])},
	}
	if upload.Size > PartSize {
		return b.putParts(ctx, path, upload, options)
	}
	if sum, err := measure(io.NewSectionReader(upload.Content, 0, upload.Size), io.Discard); err != nil {
		return err
	} else if sum != base64.StdEncoding.EncodeToString(upload.MD5[:]) {
		return ErrMismatch
	}
	return b.call(ctx, path, func(client *minio.Core) error {
		content := io.NewSectionReader(upload.Content, 0, upload.Size)
		_, err := client.PutObject(ctx, b.name, b.prefix+path, content, upload.Size,
			base64.StdEncoding.EncodeToString(upload.MD5[:]), "", options)
		return err
	})
}

// measure returns a Content-MD5 header, and copies the content to also.
func measure(content io.Reader, also io.Writer) (string, error) {
	hash := md5.New()
	_, err := io.Copy(io.MultiWriter(hash, also), content)
	return base64.StdEncoding.EncodeToString(hash.Sum(nil)), err
}

func (b *Bucket) putParts(ctx context.Context, path string, upload Upload, options minio.PutObjectOptions) (err error) {
	key, id := b.prefix+path, ""
	if err := b.call(ctx, path, func(client *minio.Core) (err error) {
		id, err = client.NewMultipartUpload(ctx, b.name, key, options)
		return err
	}); err != nil {
		return err
	}
	defer func() {
		if err != nil && ctx.Err() == nil {
			_ = b.client.Load().AbortMultipartUpload(ctx, b.name, key, id) // or else Abandon will
		}
	}()
	var parts []minio.CompletePart
	whole, step := md5.New(), max(PartSize, upload.Size/maxParts+1)
	for offset := int64(0); offset < upload.Size; offset += step {
		size := min(step, upload.Size-offset)
		sum, err := measure(io.NewSectionReader(upload.Content, offset, size), whole)
		if err != nil {
			return err
		}
		var part minio.ObjectPart
		if err := b.call(ctx, path, func(client *minio.Core) (err error) {
			part, err = client.PutObjectPart(ctx, b.name, key, id, len(parts)+1, io.NewSectionReader(upload.Content, offset, size), size,
				minio.PutObjectPartOptions{Md5Base64: sum, DisableContentSha256: true})
			return err
		}); err != nil {
			return err
		}
		parts = append(parts, minio.CompletePart{PartNumber: len(parts) + 1, ETag: part.ETag})
	}
	if [md5.Size]byte(whole.Sum(nil)) != upload.MD5 {
		return ErrMismatch
	}
	err = b.call(ctx, path, func(client *minio.Core) error {
		_, err := client.CompleteMultipartUpload(ctx, b.name, key, id, parts, minio.PutObjectOptions{})
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		// An attempt whose answer was lost may have completed the upload.
		object, _ := b.Stat(ctx, path)
		if object.Written == options.UserMetadata[writtenKey] {
			return nil
		}
	}
	return err
}

// Abandon discards the parts that a Put left when it was cut short. Stores charge for them.
func (b *Bucket) Abandon(ctx context.Context, path string) error {
	return b.call(ctx, path, func(client *minio.Core) error { return client.RemoveIncompleteUpload(ctx, b.name, b.prefix+path) })
}

// Remove deletes objects. One that is absent is no fault.
func (b *Bucket) Remove(ctx context.Context, paths ...string) error {
	for batch := range slices.Chunk(paths, maxRemovals) {
		err := b.call(ctx, batch[0], func(client *minio.Core) error {
			if len(batch) == 1 {
				return client.RemoveObject(ctx, b.name, b.prefix+batch[0], minio.RemoveObjectOptions{})
			}
			results, err := client.RemoveObjectsWithIter(ctx, b.name, func(yield func(minio.ObjectInfo) bool) {
				for _, path := range batch {
					if !yield(minio.ObjectInfo{Key: b.prefix + path}) {
						return
					}
				}
			}, minio.RemoveObjectsOptions{})
			if err != nil {
				return err
			}
			for result := range results {
				if result.Err != nil {
					return result.Err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
