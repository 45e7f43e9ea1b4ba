package integrate

import (
	"cmp"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// update brings the folder from one set of files to another. Both are checksums by path.
type update struct {
	Options
	archive   *archive.Archive
	staged    string
	old, next map[string]string
}

// run stages all that differs before it changes anything. What is superseded then
// arrives first, so that no moment is without a product's only copy.
func (u *update) run(ctx context.Context) (Result, error) {
	dir, err := os.OpenRoot(u.Dir) // so that no link in the folder leads elsewhere
	if err != nil {
		return Result{}, err
	}
	defer dir.Close()
	var aside, others []archive.InputFile
	for file := range u.archive.Files() {
		name := within(file.Path)
		was, known := u.old[name]
		if !known {
			if err := u.requireFree(dir, name); err != nil {
				return Result{}, err
			}
		}
		if !known && layout.WithoutSuperseded(file.Path) != file.Path {
			aside = append(aside, file)
		} else if was != u.next[name] {
			others = append(others, file)
		}
	}
	files, first := slices.Concat(aside, others), len(aside)
	if err := u.stage(ctx, files); err != nil {
		return Result{}, err
	}
	result := Result{Files: len(u.next), Changed: len(files)}
	if err := u.place(dir, files[:first], 0); err != nil {
		return result, err
	}
	if result.Removed, err = u.removeOld(dir); err != nil {
		return result, err
	}
	return result, u.place(dir, files[first:], first)
}

// requireFree lets pass a file that has the new bytes already, as one does that a merge left when it was cut short.
func (u *update) requireFree(dir *os.Root, name string) error {
	info, err := dir.Lstat(name)
	if err != nil || info.IsDir() {
		return nil //nolint:nilerr // what cannot be seen cannot be renamed over either
	}
	if file, err := dir.Open(name); err == nil {
		defer file.Close()
		hash := md5.New()
		if _, err := io.Copy(hash, file); err == nil && hex.EncodeToString(hash.Sum(nil)) == u.next[name] {
			return nil
		}
	}
	return fault.Input("%s is no part of an earlier merge, and the bundle would replace it: move it away, or give another folder with -o",
		fault.Printable(filepath.Join(u.Dir, name)))
}

func (u *update) stage(ctx context.Context, files []archive.InputFile) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(read.DefaultJobs())
	var done atomic.Int64
	for i, file := range files {
		group.Go(func() error {
			defer func() { u.Reading.Progress("Writing files", int(done.Add(1)), len(files)) }()
			if err := ctx.Err(); err != nil {
				return err
			}
			return u.stageFile(ctx, file, filepath.Join(u.staged, strconv.Itoa(i)))
		})
	}
	return group.Wait()
}

func (u *update) stageFile(ctx context.Context, file archive.InputFile, to string) error {
	if data, replaced := u.Replaced[file.Path]; replaced {
		return os.WriteFile(to, data, 0o666)
	}
	want := u.next[within(file.Path)]
	if u.Link && file.DiskPath() != "" && os.Link(file.DiskPath(), to) == nil {
		if file.Unchanged() {
			return nil
		}
		sum, err := archive.Measure(ctx, file.Input())
		return cmp.Or(err, requireSame(file, sum, want))
	}
	from, err := file.Open()
	if err != nil {
		return err
	}
	defer from.Close()
	copied, err := os.Create(to)
	if err != nil {
		return err
	}
	hash := md5.New()
	_, err = io.Copy(io.MultiWriter(copied, hash), from)
	return cmp.Or(errors.Join(err, copied.Close()), requireSame(file, hex.EncodeToString(hash.Sum(nil)), want))
}

func requireSame(file archive.InputFile, sum, checked string) error {
	if sum != checked {
		return output.ChangedError(file.Input().Shown())
	}
	return nil
}

// place takes files that were staged under the numbers from first on.
func (u *update) place(dir *os.Root, files []archive.InputFile, first int) error {
	for i, file := range files {
		name := within(file.Path)
		if err := dir.MkdirAll(path.Dir(name), 0o777); err != nil {
			return err
		}
		if err := dir.Rename(path.Join(layout.UpdateDir, "files", strconv.Itoa(first+i)), name); err != nil {
			return err
		}
	}
	return nil
}

func (u *update) removeOld(dir *os.Root) (removed int, err error) {
	for name := range u.old {
		if _, kept := u.next[name]; kept {
			continue
		}
		if err := dir.Remove(name); err != nil {
			return removed, err
		}
		removed++
		for folder := path.Dir(name); folder != "." && dir.Remove(folder) == nil; {
			folder = path.Dir(folder) // it was empty
		}
	}
	return removed, nil
}
