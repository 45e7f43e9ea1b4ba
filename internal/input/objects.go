package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
)

// objects is a folder in an object store. It gives a file only as it was listed.
type objects struct {
	ctx    context.Context
	bucket *bucket.Bucket
	// whole says that all will be listed, which costs fewer requests at one go.
	whole bool
	shelf *shelf

	mutex  sync.Mutex
	listed tree
}

func (o *opening) locateInBucket(given string) (place, error) {
	folder, err := bucket.Open(given)
	if err != nil {
		return place{}, err
	}
	if o.shelf == nil {
		if o.shelf, err = newShelf(o.Cache, o.Rereads); err != nil {
			return place{}, err
		}
	}
	found := place{dir: folder.URL(""), open: func(dir string, whole bool) (Source, error) {
		top := folder
		for top.URL("") != dir {
			top, _ = top.Parent()
		}
		return &objects{ctx: o.ctx, bucket: top, whole: whole, shelf: o.shelf.use(), listed: tree{}}, nil
	}}
	// A listing, unlike a request for one object, says why it is refused.
	isFolder := false
	err = folder.List(o.ctx, "", false, func(bucket.Object) bool { isFolder = true; return false })
	parent, name := folder.Parent()
	if isFolder || err != nil {
		return found, err
	}
	var object bucket.Object
	if parent != nil {
		object, err = parent.Stat(o.ctx, name)
	}
	if parent == nil || errors.Is(err, fs.ErrNotExist) {
		return place{}, fault.Input("%s: no such object, and none below it", given)
	}
	found.dir, found.file = parent.URL(""), name
	file := File{Folder: &Folder{Root: &Root{}, names: name + "/"}, Size: object.Size, Stamp: objectStamp(parent, object)}
	found.peek = func() (Content, error) { return (&objects{ctx: o.ctx, bucket: parent, shelf: o.shelf}).Open(&file) }
	o.shelf.want(file.Stamp)
	found.size, found.stamp = file.Size, file.Stamp
	return found, err
}

func objectStamp(in *bucket.Bucket, object bucket.Object) uint64 {
	return xxhash.Sum64String(in.Endpoint()+"\n"+in.URL(object.Path)+"\n"+object.ETag) | 1
}

// List asks for the top's own entries, and then for all below each of its folders, so
// that those are listed in parallel.
func (o *objects) List(dir string, add func(Entry)) error {
	found := tree{}
	if !o.whole || !strings.Contains(dir, "/") {
		err := o.bucket.List(o.ctx, strings.TrimPrefix(dir+"/", "/"), o.whole && dir != "", func(object bucket.Object) bool {
			stamp := objectStamp(o.bucket, object)
			found.add(object.Path, Entry{Size: object.Size, Stamp: stamp})
			o.shelf.want(stamp)
			return true
		})
		if err != nil {
			return Failed{err}
		}
	}
	o.mutex.Lock()
	for sub, entries := range found {
		if sub == dir || o.whole && dir != "" && strings.HasPrefix(sub, dir+"/") {
			o.listed[sub] = entries
		}
	}
	entries := o.listed.take(dir)
	o.mutex.Unlock()
	for _, entry := range entries {
		add(entry)
	}
	return nil
}

// Open makes no request until the first read, which may be for a part.
func (o *objects) Open(file *File) (Content, error) {
	if kept := o.shelf.open(file); kept != nil {
		return kept, nil
	}
	return &objectReader{objects: o, file: file}, nil
}

// Stamp does not vouch for the shelf, so a copy of a file is measured.
func (o *objects) Stamp(*File) uint64 { return 0 }

func (o *objects) Close() error {
	o.shelf.release()
	return nil
}

// objectReader reads an object from its store, and puts it on the shelf as it goes.
type objectReader struct {
	*objects
	file  *File
	body  io.ReadCloser
	draft *draft // nil if the object is not to be kept
	count int64
}

func (r *objectReader) get(offset, length int64) (io.ReadCloser, error) {
	if err := r.file.Folder.Root.Failure(); err != nil {
		return nil, err
	}
	return r.bucket.Get(r.ctx, r.file.Path(), offset, length, func(object bucket.Object) bool {
		return objectStamp(r.bucket, object) == r.file.Stamp
	})
}

// blame leaves only a withheld object to be reported as an unreadable file.
func (r *objectReader) blame(err error) error {
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, fs.ErrPermission):
		r.file.Mark(markWithheld)
		return err
	case errors.Is(err, bucket.ErrChanged) || errors.Is(err, fs.ErrNotExist):
		err = fault.Input("%s changed or vanished while it was being read: run again once the input is complete", r.bucket.URL(r.file.Path()))
	}
	return r.file.Folder.Root.fail(err)
}

func (r *objectReader) Read(buffer []byte) (count int, err error) {
	if r.count == r.file.Size {
		return 0, io.EOF
	}
	if r.body == nil {
		if r.body, err = r.get(0, 0); err != nil {
			return 0, r.blame(err)
		}
		r.draft = r.shelf.begin(r.file)
	}
	count, err = r.body.Read(buffer)
	r.draft.write(buffer[:count])
	r.count += int64(count)
	if r.count > r.file.Size || errors.Is(err, io.EOF) && r.count < r.file.Size {
		err = bucket.ErrChanged
	}
	return count, r.blame(err)
}

func (r *objectReader) ReadAt(buffer []byte, offset int64) (int, error) {
	length := min(int64(len(buffer)), r.file.Size-offset)
	if length <= 0 {
		return 0, io.EOF
	}
	body, err := r.get(offset, length)
	if err != nil {
		return 0, r.blame(err)
	}
	defer body.Close()
	count, err := io.ReadFull(body, buffer[:length])
	if err == nil && count < len(buffer) {
		err = io.EOF
	}
	return count, r.blame(err)
}

// Close finishes a small object that was read in part, as one that was sniffed is.
func (r *objectReader) Close() error {
	if r.body == nil {
		return nil
	}
	if r.draft != nil && r.count < r.file.Size && r.file.Size <= smallObject {
		_, _ = io.Copy(io.Discard, r) // a failure only leaves it unkept
	}
	r.draft.finish(r.count == r.file.Size)
	return r.body.Close()
}
