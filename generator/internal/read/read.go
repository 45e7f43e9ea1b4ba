// Package read is the first phase: it parses each label once, passes it and its
// files through the checks of package validate, and stores the result in an archive.
package read

import (
	"cmp"
	"context"
	"crypto/md5"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/parallel"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Options says what to read and how to judge it.
type Options struct {
	// Inputs are folders, labels, packed deliveries and s3:// addresses.
	Inputs []string
	// FS, if set, holds the Inputs in place of the disk.
	FS    fs.FS
	Scope archive.Scope
	// LabelExtension, ".xml" or ".lblx", makes files with the other one data.
	LabelExtension string
	// Schemas are folders or files of XSD and Schematron, searched in order.
	Schemas []string
	// Contexts are folders of context products, and JSON lists of registered ones.
	Contexts []string
	// Fetch, if set, has missing schemas downloaded first, and is told of each.
	Fetch func(schemas.Outcome)
	Tuning
	// Manifest is a file of MD5 checksums to check the input against.
	Manifest string
	// NoContent leaves data files unread, and lets them be absent.
	NoContent  bool
	Severities finding.Severities
	// ReadsData, if set, chooses the products whose data files are read.
	ReadsData func(lidvid.ID) bool
	// AlsoPublish, if set, chooses by their paths among the files that no label describes.
	AlsoPublish func(path string) bool
	// ChecksOnly saves the work that only pages need: Load then gives no Label,
	// and only the checksums that a check had to measure.
	ChecksOnly bool
	// Previous has the places of the last release, which package previous opens.
	Previous []string
	// Checksums has every file measured even so.
	Checksums bool
	// Unjudged leaves out the schemas, for an archive whose findings nobody will read.
	Unjudged bool
	// TempDir is where details wait, if not in the system's temporary folder.
	TempDir string
	// Cache is a file in which results are kept from run to run, or empty.
	Cache string
	// Objects is a folder in which files from an object store are kept likewise, or empty.
	Objects string
	// Copy, if set, may return a writer that gets a data file's bytes as they are checked,
	// which saves its caller reading them again. It is called from any goroutine.
	Copy func(*archive.Archive, *input.File) Copy
	// Jobs is how many labels are read at once, if not DefaultJobs.
	Jobs int
	// Progress is called for every item, from any goroutine. A total of 0 is unknown.
	Progress func(stage string, done, total int)
}

// Copy receives the bytes of a file.
type Copy interface {
	io.Writer
	// Finish is given the checksum of the whole file, or nil if it was not read to its end.
	Finish(sum *[md5.Size]byte)
}

// DefaultJobs is how many files are read at once. It is more than there are
// cores, which would otherwise wait for the disk at each small file.
func DefaultJobs() int {
	return runtime.GOMAXPROCS(0) + 6
}

// Input checks every label of the input with its files, and returns them with what
// relating will judge them against. Faults of the archive become findings. An
// error means that there is nothing to read, or that the machine failed.
func Input(ctx context.Context, options Options) (_ *archive.Archive, against integrity.Standards, err error) {
	a, err := open(ctx, &options)
	if err != nil {
		return nil, against, err
	}
	defer func() {
		if err != nil {
			a.Close()
		}
	}()
	against.Severities, against.PartialRegistry = options.Severities, len(options.Contexts) == 0
	if against.Registry, err = readRegistry(ctx, options); err != nil {
		return nil, against, err
	}
	if against.Manifest, err = integrity.ReadManifest(options.Manifest, options.ManifestBase, a.Roots); err != nil {
		return nil, against, err
	}
	if options.Fetch != nil {
		if _, err := fetchFor(ctx, a, options, options.Fetch); err != nil {
			return nil, against, err
		}
	}
	run, err := newReading(options, a)
	if err != nil {
		return nil, against, err
	}
	if options.Cache != "" {
		run.cache = openCache(options.Cache, run.settings())
	}
	if err = run.readLabels(ctx); err == nil {
		err = run.readPDS3(ctx)
	}
	run.markWanted()
	run.cache.close(err == nil)
	if err != nil {
		return nil, against, err
	}
	a.Summary.Unchecked, a.Summary.Evidence = run.unchecked(), run.evidence(against)
	a.Definitions = run.schemas.Definitions()
	return a, against, requireLabels(a, options)
}

// open completes the options, and returns an archive with its folders listed.
func open(ctx context.Context, options *Options) (*archive.Archive, error) {
	if options.Progress == nil {
		options.Progress = func(string, int, int) {}
	}
	a, err := archive.New(options.TempDir)
	if err != nil {
		return nil, err
	}
	if err := openRoots(ctx, a, options); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// readEach makes a product of each file.
func (r *reading) readEach(ctx context.Context, files []*input.File, read func(*worker) error) ([]*archive.Product, error) {
	products, labels := make([]archive.Product, len(files)), make([]*archive.Product, len(files))
	var done atomic.Int64
	err := parallel.Workers(ctx, r.Jobs, len(files), func(ctx context.Context) func(int) error {
		worker := &worker{reading: r, ctx: ctx}
		return func(i int) error {
			products[i].File, labels[i] = files[i], &products[i]
			worker.index, worker.product = i, labels[i]
			err := read(worker)
			r.Progress("Checking labels", int(done.Add(1)), len(files))
			return cmp.Or(r.archive.Failure(), err)
		}
	})
	return labels, err
}

// readLabels reads the PDS4 labels, and leaves them in path order.
func (r *reading) readLabels(ctx context.Context) error {
	labels, err := r.readEach(ctx, labelFiles(r.archive, r.Options), (*worker).read)
	if err != nil {
		return err
	}
	// Only now is it known which XML files are other labels' data.
	r.archive.Labels = slices.DeleteFunc(labels, func(p *archive.Product) bool {
		described := p.File.Has(archive.MarkDescribed) || !p.Is(archive.Broken) && p.File.Has(archive.MarkMentioned)
		return p.Origin == archive.Unreadable && described
	})
	for _, product := range r.archive.Labels {
		product.File.Mark(archive.MarkLabel)
		if !product.Is(archive.Foreign) {
			product.File.Mark(archive.MarkProduct)
		}
	}
	return nil
}

func (r *reading) markWanted() {
	for _, root := range r.archive.Roots {
		if r.AlsoPublish == nil || !root.Whole() {
			continue
		}
		for file := range root.Input.Files() {
			if !archive.IsPublished(file) && r.AlsoPublish(root.Mount+file.Path()) {
				file.Mark(archive.MarkWanted)
			}
		}
	}
}
