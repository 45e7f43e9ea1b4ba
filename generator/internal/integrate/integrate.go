// Package integrate writes the releases of a bundle into one folder, as a site's archive
// would hold them, for a host that serves the data alone.
//
// The folder gets nothing but the bundle, so that it validates. What an earlier merge
// wrote is therefore found by reading it as a bundle.
package integrate

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/mend"
	"github.com/pdssite/pdssite/generator/internal/previous"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/guard"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/lockfile"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Options says where the bundle goes.
type Options struct {
	Dir string
	// Link makes hard links in place of copies, where the disk allows.
	Link         bool
	AllowRemoval bool
	// Replaced has other bytes for some files, by their paths below a site's archive folder.
	// It is nil unless the merge accumulates.
	Replaced map[string][]byte
	// Reading is how the releases were read.
	Reading read.Options
}

// Result counts the bundle's files.
type Result struct {
	Files, Changed, Removed int
}

// Write takes a merged archive of one folder.
func Write(ctx context.Context, a *archive.Archive, options Options) (_ Result, err error) {
	if isSite(options.Dir) {
		return Result{}, fault.Input("%s holds a site, which a merge would break: give another folder with -o, "+
			"or add the releases to the site with `pdssite build`", options.Dir)
	}
	work := filepath.Join(options.Dir, layout.UpdateDir)
	lock, err := lockfile.Take(filepath.Join(work, "lock"), func() error { return os.MkdirAll(work, 0o777) })
	if errors.Is(err, lockfile.ErrHeld) {
		return Result{}, fault.Input("another pdssite is writing %s: wait for it to end", options.Dir)
	} else if err != nil {
		return Result{}, fault.Machine("cannot write the bundle: %w", err)
	}
	staged := filepath.Join(work, "files")
	defer func() {
		err = errors.Join(err, os.RemoveAll(staged), lock.Drop())
		_ = os.Remove(work) // unless the next merge has begun
	}()
	if err := errors.Join(os.RemoveAll(staged), os.Mkdir(staged, 0o777)); err != nil {
		return Result{}, err
	}
	next, err := describe(ctx, a, options)
	if err != nil {
		return Result{}, err
	}
	old, err := readEarlier(ctx, options)
	if err != nil {
		return Result{}, err
	}
	if !options.AllowRemoval {
		if err := guard.CheckBundle(ctx, old, next, guard.Options{Place: options.Dir, Mending: options.mending(a)}); err != nil {
			return Result{}, err
		}
		if options.Replaced == nil && wasAccumulated(a, old) {
			return Result{}, fault.Input("%s has whole inventories, which would be cut back to the rows that are new, so it was left as it was.\n"+
				"Add --accumulate or, if the loss is meant, --allow-removal.", options.Dir)
		}
	}
	u := &update{Options: options, archive: a, staged: staged, old: old.Files, next: next.Files}
	return u.run(ctx)
}

func isSite(dir string) bool {
	_, noIndex := os.Stat(filepath.Join(dir, shard.SitePath))
	_, noList := os.Stat(filepath.Join(dir, layout.ChecksumsFile))
	return noIndex == nil && noList == nil
}

// wasAccumulated reports whether the earlier merge has a file that only accumulating the releases gives.
// The guard would take its loss for the edit of a label.
func wasAccumulated(a *archive.Archive, old guard.Bundle) bool {
	whole, _ := mend.Accumulate(a) // what cannot be accumulated now is not what was accumulated then
	sums := map[string]bool{}
	for _, data := range whole {
		sums[sumOf(data)] = true
	}
	return slices.ContainsFunc(slices.Collect(maps.Values(old.Files)), func(sum string) bool { return sums[sum] })
}

func sumOf(data []byte) string {
	sum := md5.Sum(data)
	return hex.EncodeToString(sum[:])
}

func (o Options) mending(a *archive.Archive) func(context.Context, []guard.Change) (map[string]bool, error) {
	return func(ctx context.Context, changes []guard.Change) (map[string]bool, error) {
		return previous.Mending(ctx, a, []string{o.Dir}, o.Reading, changes)
	}
}

// readEarlier returns what the folder holds of a bundle, which may be nothing.
func readEarlier(ctx context.Context, options Options) (guard.Bundle, error) {
	reading := read.Options{
		Inputs: []string{options.Dir}, Jobs: options.Reading.Jobs, AlsoPublish: options.Reading.AlsoPublish,
		NoContent: true, ChecksOnly: true, Unjudged: true,
		Progress: func(_ string, done, total int) { options.Reading.Progress("Reading the earlier merge", done, total) },
	}
	old, against, err := read.Input(ctx, reading)
	if errors.Is(err, read.ErrNoLabels) {
		return guard.Bundle{}, nil
	} else if err != nil {
		return guard.Bundle{}, err
	}
	defer old.Close()
	if err := relate.Products(ctx, old, against, reading.Progress); err != nil {
		return guard.Bundle{}, err
	}
	return describe(ctx, old, Options{Reading: reading})
}

// within returns a path below a site's archive folder as one within its bundle.
func within(path string) string {
	_, rest, _ := strings.Cut(path, "/")
	return rest
}

// describe measures those files that the checks have not.
func describe(ctx context.Context, a *archive.Archive, options Options) (guard.Bundle, error) {
	bundle := guard.Bundle{Files: map[string]string{}, Products: map[string][]string{}}
	measured := map[string]string{}
	for _, product := range a.Products {
		if product.Origin != archive.Labelled {
			continue
		}
		outline, err := a.Outline(product)
		if err != nil {
			return bundle, err
		}
		id := product.ID.String()
		for _, file := range append([]archive.File{outline.LabelFile}, outline.Files...) {
			bundle.Products[id] = append(bundle.Products[id], within(file.Path))
			if file.Present && !file.Unread {
				measured[file.Path] = strings.Clone(file.MD5)
			}
		}
	}
	for path, data := range options.Replaced {
		measured[path] = sumOf(data)
	}
	var unmeasured []archive.InputFile
	for file := range a.Files() {
		if measured[file.Path] != "" {
			bundle.Files[within(file.Path)] = measured[file.Path]
		} else if !strings.HasPrefix(within(file.Path), layout.UpdateDir+"/") {
			unmeasured = append(unmeasured, file)
		}
	}
	sums, err := measure(ctx, unmeasured)
	for i, file := range unmeasured {
		bundle.Files[within(file.Path)] = sums[i]
	}
	return bundle, err
}

func measure(ctx context.Context, files []archive.InputFile) ([]string, error) {
	sums := make([]string, len(files))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(read.DefaultJobs())
	for i, file := range files {
		group.Go(func() (err error) {
			sums[i], err = archive.Measure(ctx, file.Input())
			if errors.Is(err, fs.ErrPermission) {
				return fault.Machine("cannot read %s: check its permissions", fault.Printable(file.Input().Shown()))
			}
			return err
		})
	}
	return sums, group.Wait()
}
