package bundle

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/fault"
)

// Options says what to read and how to judge it.
type Options struct {
	// Inputs are folders and labels.
	Inputs []string
	Scope  Scope
	// LabelExtension, ".xml" or ".lblx", makes files with the other one data.
	LabelExtension string
	// Schemas are folders or files of XSD and Schematron, searched in order.
	Schemas []string
	// Context is a folder of context products, or a JSON list of registered ones.
	Context string
	// Manifest is a file of MD5 checksums to check the input against.
	Manifest string
	// NoContent leaves data files unread, and lets them be absent.
	NoContent  bool
	Severities finding.Severities
	// ChecksOnly saves the work that only pages need: Load then gives no Label,
	// and only the checksums that a check had to measure.
	ChecksOnly bool
	// TempDir is where details wait, if not in the system's temporary folder.
	TempDir string
	// Memory is a file in which results are kept from run to run, or empty.
	Memory string
	// Jobs is how many labels are read at once, if not DefaultJobs.
	Jobs int
	// Progress is called for every item, from any goroutine. A total of 0 is unknown.
	Progress func(stage string, done, total int)
}

// DefaultJobs is how many files are read at once. It is more than there are
// cores, which would otherwise wait for the disk at each small file.
func DefaultJobs() int {
	return runtime.GOMAXPROCS(0) + 6
}

// Read checks every label of the input with its files, and relates the products.
// Faults of the archive become findings. An error means that there is nothing
// to read, or that the machine failed.
func Read(ctx context.Context, options Options) (_ *Archive, err error) {
	if options.Jobs <= 0 {
		options.Jobs = DefaultJobs()
	}
	if options.Progress == nil {
		options.Progress = func(string, int, int) {}
	}
	archive := &Archive{severities: options.Severities}
	defer func() {
		if err != nil {
			archive.Close()
		}
	}()
	if err := archive.openRoots(ctx, options); err != nil {
		return nil, err
	}
	registry, err := readRegistry(ctx, options)
	if err != nil {
		return nil, err
	}
	if archive.manifest, err = readManifest(options.Manifest, archive.Roots); err != nil {
		return nil, err
	}
	if archive.spill, err = newSpill(options.TempDir); err != nil {
		return nil, err
	}
	run, err := newReading(options, archive)
	if err != nil {
		return nil, err
	}
	if options.Memory != "" {
		run.memory = openMemory(options.Memory, run.settings())
	}
	err = run.readLabels(ctx)
	if run.memory.close(err == nil); err != nil {
		return nil, err
	}
	if err := archive.requireLabels(options); err != nil {
		return nil, err
	}
	if err := archive.relate(ctx, options, registry); err != nil {
		return nil, err
	}
	archive.Summary.Unchecked = run.unchecked()
	return archive, nil
}

// Close removes the archive's temporary files and releases the input.
func (a *Archive) Close() error {
	var errs []error
	for _, root := range a.Roots {
		errs = append(errs, root.folder.Close())
	}
	if a.spill != nil {
		errs = append(errs, a.spill.close())
	}
	return errors.Join(errs...)
}

// What is known of each file of the input.
const (
	markNamed     input.Marks = 1 << iota // given as the input
	markLabel                             // taken for a label
	markDescribed                         // named by a label other than itself
	markMentioned                         // named by a broken label
	markObservational
	markDescribedTwice
)

// readLabels is the first phase. It leaves the archive's labels in path order.
func (r *reading) readLabels(ctx context.Context) error {
	files := r.archive.labelFiles(r.Options)
	labels := make([]*Product, len(files))
	var done atomic.Int64
	err := inParallel(ctx, r.Jobs, len(files), func(ctx context.Context) func(int) error {
		worker := &worker{reading: r, ctx: ctx}
		return func(i int) (err error) {
			labels[i], err = worker.read(files[i])
			r.Progress("Checking labels", int(done.Add(1)), len(files))
			return err
		}
	})
	if err != nil {
		return err
	}
	// Only now is it known which XML files are other labels' data.
	r.archive.labels = slices.DeleteFunc(labels, func(p *Product) bool {
		described := p.file.Has(markDescribed) || !p.is(broken) && p.file.Has(markMentioned)
		return p.Origin == Unreadable && described
	})
	for _, product := range r.archive.labels {
		product.file.Mark(markLabel)
	}
	return nil
}

// labelFiles returns the files that may be labels, in the order of their paths.
func (a *Archive) labelFiles(options Options) []*input.File {
	var files []*input.File
	for _, root := range a.Roots {
		for file := range root.folder.Files() {
			if file.Has(markNamed) || root.folder.Whole && options.hasLabelName(file) {
				files = append(files, file)
			}
		}
	}
	return files
}

func (o *Options) hasLabelName(file *input.File) bool {
	return validate.IsLabelName(file.Name) && (o.LabelExtension == "" || file.Extension() == o.LabelExtension)
}

// requireLabels refuses a folder without labels, and a run without any.
func (a *Archive) requireLabels(options Options) error {
	found := map[*input.Root]bool{}
	for _, product := range a.labels {
		if product.Origin == Labelled || product.is(broken) {
			found[product.file.Folder.Root] = true
		}
	}
	extensions := ".xml or .lblx"
	if options.LabelExtension != "" {
		extensions = options.LabelExtension
	}
	for _, root := range a.Roots {
		if found[root.folder] || !root.folder.Whole && len(found) > 0 {
			continue
		}
		verb := "holds no"
		if !root.folder.Whole {
			verb = "is not a"
		}
		return fault.Input("%s %s PDS4 label: that is an XML file, ending in %s, whose root element is a class such as Product_Bundle",
			root.folder.Given, verb, extensions)
	}
	return nil
}

// inParallel does count items on several goroutines. Each calls start once for
// the function that does an item, so that it can keep buffers of its own.
func inParallel(ctx context.Context, jobs, count int, start func(context.Context) func(int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(jobs, count) {
		group.Go(func() error {
			do := start(ctx)
			for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := do(i); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
