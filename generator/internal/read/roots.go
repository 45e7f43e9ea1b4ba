package read

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// openRoots also settles the number of jobs, which depends on where the files are.
func openRoots(ctx context.Context, a *archive.Archive, options *Options) error {
	switch options.Scope {
	case archive.ScopeAuto, archive.ScopeProduct, archive.ScopeDirectory, archive.ScopeCollection, archive.ScopeBundle:
	default:
		return fault.Usage("the scope is %q: it must be product, directory, collection or bundle", options.Scope)
	}
	if len(options.Inputs) == 0 {
		return fault.Usage("no input: give a bundle, collection, folder or label")
	}
	folders, err := input.Open(ctx, options.Inputs,
		input.Options{FS: options.FS, Rereads: !options.ChecksOnly, Cache: options.Objects, Widens: func(file io.Reader) bool {
			return options.Scope != archive.ScopeProduct && (options.Scope != archive.ScopeAuto || isAggregateLabel(file))
		}})
	if err != nil {
		return err
	}
	jobs := DefaultJobs()
	for _, folder := range folders {
		jobs = folder.Parallel(jobs)
		root := &archive.Root{Dir: folder.Dir, Input: folder, Scope: options.Scope}
		if !folder.Whole {
			root.Scope = archive.ScopeProduct
		}
		for _, file := range folder.Named {
			file.Mark(archive.MarkNamed)
		}
		a.AddRoot(root)
	}
	if options.Jobs <= 0 {
		options.Jobs = jobs
	}
	var total atomic.Int64
	counted := func(files int) { options.Progress("Listing files", int(total.Add(int64(files))), 0) }
	for _, folder := range folders {
		if err := folder.Scan(ctx, options.Jobs, counted); err != nil {
			return err
		}
	}
	groupReleases(a, *options)
	return nil
}

func isAggregateLabel(file io.Reader) bool {
	head, _ := io.ReadAll(io.LimitReader(file, headSize))
	_, class, _ := label.Sniff(head)
	_, isVolume := pds3.VolumeID(head)
	return archive.IsAggregate(class) || isVolume
}

// labelFiles returns the files that may be labels, in the order of their paths.
func labelFiles(a *archive.Archive, options Options) []*input.File {
	var files []*input.File
	for _, root := range a.Roots {
		for file := range root.Input.Files() {
			if file.Has(archive.MarkNamed) && !file.IsPDS3() ||
				root.Input.Whole && options.hasLabelName(file) && (!options.Local || file.Folder.Parent == nil) {
				files = append(files, file)
			}
		}
	}
	return files
}

func (o *Options) hasLabelName(file *input.File) bool {
	return validate.IsLabelName(file.Name()) && (o.LabelExtension == "" || file.Extension() == o.LabelExtension)
}

// ErrNoLabels is wrapped by the refusal of an input without labels, whose sentence it is a part of.
var ErrNoLabels = errors.New("PDS4 label")

// requireLabels refuses a folder without labels, and a run without any.
func requireLabels(a *archive.Archive, options Options) error {
	found := map[*input.Root]bool{}
	for _, product := range a.Labels {
		if product.Origin == archive.Labelled || product.Is(archive.Broken) {
			found[product.File.Folder.Root] = true
		}
	}
	extensions := ".xml or .lblx"
	if options.LabelExtension != "" {
		extensions = options.LabelExtension
	}
	for _, root := range a.Roots {
		if found[root.Input] || !root.Input.Whole && len(found) > 0 {
			continue
		}
		verb := "holds no"
		if !root.Input.Whole {
			verb = "is not a"
		}
		return fault.Input("%s %s %w: that is an XML file, ending in %s, whose root element is a class such as Product_Bundle; "+
			"a PDS3 label would start with PDS_VERSION_ID",
			root.Input.Given, verb, ErrNoLabels, extensions)
	}
	return nil
}
