// Package input is the only way to the files of an archive, wherever a Source
// keeps them. No name or link can lead outside the input, and nothing is written.
//
// Paths have forward slashes and start at a Root's folder. Everything here may
// be used from many goroutines.
package input

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/bucket"
)

// Root is a folder of the input: either all of it, or some labels in it with
// the files that they name.
type Root struct {
	// Dir is the folder's absolute path, free of links, or its address. In a packed
	// delivery it goes on from that file's.
	Dir string
	// Given is the argument that led here, for messages.
	Given string
	// Whole says that everything below Dir is input.
	Whole bool
	// Named lists the files that were themselves given as input.
	Named []*File
	Top   *Folder

	// prefix tells this root's paths from those of the others in a run.
	prefix  string
	source  Source
	failure atomic.Pointer[error]
}

func openRoot(dir string, found place, whole bool) (*Root, error) {
	source, err := found.open(dir, whole)
	if err != nil {
		return nil, err
	}
	root := &Root{Dir: dir, Given: found.given, Whole: whole, source: source}
	if p, ok := source.(*packed); ok {
		root.Dir += "/" + p.folderName(dir)
	}
	root.Top = &Folder{Root: root}
	return root, root.Top.Err()
}

// Failure returns the first error that was the fault of no one file: the store is down,
// say, or the packed file damaged. Nothing that was read can then be taken for whole.
func (r *Root) Failure() error {
	if failure := r.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

func (r *Root) fail(err error) error {
	r.failure.CompareAndSwap(nil, &err)
	return err
}

// Parallel returns how many files to read at once, given what suits a disk.
func (r *Root) Parallel(onDisk int) int {
	if _, remote := r.source.(*objects); remote {
		return max(onDisk, bucket.Parallel)
	}
	return onDisk
}

// Close releases the folder. No file can be opened afterwards.
func (r *Root) Close() error { return r.source.Close() }

// Show returns a path as findings give it. Where a run has several roots, that
// starts with as much of the root's own path as tells it from the others.
func (r *Root) Show(path string) string {
	return r.prefix + path
}

// Scan lists every folder of a whole root, several at once, calling counted with
// the number of files in each. It only saves time: folders list themselves when
// first asked.
func (r *Root) Scan(ctx context.Context, jobs int, counted func(files int)) error {
	if !r.Whole {
		return nil
	}
	var group errgroup.Group
	group.SetLimit(min(jobs, r.Parallel(runtime.GOMAXPROCS(0))))
	var scan func(*Folder) error
	scan = func(folder *Folder) error {
		counted(len(folder.Files()))
		for _, sub := range folder.Folders() {
			if ctx.Err() == nil && r.Failure() == nil && !group.TryGo(func() error { return scan(sub) }) {
				_ = scan(sub) // the same cancellation is returned below
			}
		}
		return cmp.Or(ctx.Err(), r.Failure())
	}
	group.Go(func() error { return scan(r.Top) })
	return group.Wait()
}

// Folders visits each folder before its subfolders, in the order of their names.
// In a root that is not whole, it visits those that were looked into.
func (r *Root) Folders() iter.Seq[*Folder] {
	return func(yield func(*Folder) bool) { r.Top.walk(yield) }
}

func (f *Folder) walk(yield func(*Folder) bool) bool {
	if !f.Root.Whole && !f.listed.Load() {
		return true
	}
	if !yield(f) {
		return false
	}
	for _, sub := range f.Folders() {
		if !sub.walk(yield) {
			return false
		}
	}
	return true
}

// Files visits the files of all Folders.
func (r *Root) Files() iter.Seq[*File] {
	return func(yield func(*File) bool) {
		for folder := range r.Folders() {
			files := folder.Files()
			for i := range files {
				if !yield(&files[i]) {
					return
				}
			}
		}
	}
}
