package bucket

import (
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/minio/minio-go/v7"

	"github.com/pdssite/pdssite/internal/web"
)

// Object is what a store says of an object.
type Object struct {
	// Path ends in a slash for a folder.
	Path string
	Size int64
	// ETag changes with the content. It is often its MD5, but need not be.
	ETag string
	// Written is the MD5 that Put recorded, in hexadecimal, or "" for another
	// program's object. Listings lack it.
	Written string
}

var errNoRanges = errors.New("the store does not answer requests for a range of bytes")

// writtenKey is the metadata that holds Object.Written.
const writtenKey = "Pdssite-Md5"

func objectOf(path string, info minio.ObjectInfo) Object {
	return Object{Path: path, Size: info.Size, ETag: info.ETag, Written: info.UserMetadata[writtenKey]}
}

// List visits the objects whose paths start with a prefix, page after page, until
// visit returns false. Unless it is deep, each folder stands for what lies in it.
func (b *Bucket) List(ctx context.Context, prefix string, deep bool, visit func(Object) bool) error {
	options := minio.ListObjectsOptions{Prefix: b.prefix + prefix, Recursive: deep, FetchOwner: new(false)}
	// A deep listing is taken up after its last object. A shallow one starts again, as a
	// page gives its folders after its objects.
	given := map[string]bool{}
	for finished := false; !finished; {
		err := b.call(ctx, prefix, func(client *minio.Core) error {
			start := options.StartAfter
			for info := range client.ListObjectsIter(ctx, b.name, options) {
				if web.IsDown(info.Err) && options.StartAfter != start {
					return nil // progress earns new attempts
				} else if info.Err != nil {
					return info.Err
				}
				path, within := strings.CutPrefix(info.Key, b.prefix)
				if !within || given[path] {
					continue
				}
				if deep {
					options.StartAfter = info.Key
				} else {
					given[path] = true
				}
				if !visit(objectOf(path, info)) {
					break
				}
			}
			finished = true
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Stat asks about one object.
func (b *Bucket) Stat(ctx context.Context, path string) (object Object, err error) {
	err = b.call(ctx, path, func(client *minio.Core) error {
		info, err := client.StatObject(ctx, b.name, b.prefix+path, minio.StatObjectOptions{})
		object = objectOf(path, info)
		if minio.ToErrorResponse(err).Code == minio.AccessDenied {
			// The answer to a HEAD has no body, and so cannot tell wrong keys from missing rights.
			content, _, _, reason := client.GetObject(ctx, b.name, b.prefix+path, minio.GetObjectOptions{})
			if reason != nil {
				return reason
			}
			content.Close()
		}
		return err
	})
	return object, err
}

// Get streams an object from an offset, for a length or, if that is 0, to its end. All
// that it gives is of one version, which accept may turn down as ErrChanged.
func (b *Bucket) Get(ctx context.Context, path string, offset, length int64, accept func(Object) bool) (io.ReadCloser, error) {
	var version string
	end := int64(-1)
	if length > 0 {
		end = offset + length
	}
	from := func(skipped int64) (body io.ReadCloser, err error) {
		var options minio.GetObjectOptions
		ranged := offset+skipped > 0 || length > 0
		if span := "bytes=" + strconv.FormatInt(offset+skipped, 10) + "-"; length > 0 {
			options.Set("Range", span+strconv.FormatInt(end-1, 10))
		} else if ranged {
			options.Set("Range", span)
		}
		err = b.attempt(ctx, path, func(client *minio.Core) error {
			content, info, header, err := client.GetObject(ctx, b.name, b.prefix+path, options)
			switch {
			case minio.ToErrorResponse(err).Code == "InvalidRange":
			case err != nil:
				return err
			case ranged && header.Get("Content-Range") == "":
				content.Close()
				return errNoRanges
			case version == "" && accept(objectOf(path, info)) || version != "" && info.ETag == version:
				body, version = content, info.ETag
				if ranged {
					body = web.Part(b.endpoint.Host, content, header.Get("Content-Range"), offset+skipped, end)
				}
				if body == nil {
					return errNoRanges
				}
				return nil
			default:
				content.Close()
			}
			return ErrChanged
		})
		return body, err
	}
	var body io.ReadCloser
	err := b.web.Retry(ctx, func() (err error) {
		body, err = from(0)
		return err
	})
	if err != nil {
		return nil, err
	}
	return b.web.Resume(ctx, body, from), nil
}
