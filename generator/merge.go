package generator

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/integrate"
	"github.com/pdssite/pdssite/generator/internal/mend"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
)

// MergeOptions says which releases Merge reads and where their bundle goes.
type MergeOptions struct {
	Source
	Output string
	// Accumulate writes a whole inventory for each that lists only what is new, and mends its label.
	Accumulate bool

	// The rest are as in BuildOptions.
	Strict, LinkData, AllowRemoval bool
	Report                         io.Writer
}

// MergeResult is the outcome of a merge.
type MergeResult struct {
	// Validation is that of the releases.
	Validation
	// Files counts the bundle's, Changed those that were written, and Removed those of an earlier merge that have gone.
	Files, Changed, Removed int
}

// Merge writes the one bundle that Build would publish of some releases. It updates an
// earlier merge, unless that would lose something.
func Merge(ctx context.Context, options MergeOptions) (MergeResult, error) {
	if options.Output == "" {
		return MergeResult{}, fault.Usage("the merge has no output: give a folder with -o")
	}
	o := BuildOptions{Source: options.Source, Output: options.Output, Strict: options.Strict, Report: options.Report}
	if err := cmp.Or(o.normalise(), requireFolder(o.Output), options.requireApart(options.Inputs...)); err != nil {
		return MergeResult{}, err
	}
	reading, settings, err := o.load()
	if err != nil {
		return MergeResult{}, err
	}
	reading.AlsoPublish, reading.Checksums, reading.ChecksOnly = settings.Publishes, true, true
	if options.Accumulate {
		reading.Severities, _ = reading.Severities.With(map[string]string{string(integrity.ReleaseOnlyNew): string(finding.Off)})
	}
	a, err := readAndRelate(ctx, reading, nil)
	if err != nil {
		return MergeResult{}, err
	}
	defer a.Close()
	result := MergeResult{Validation: validationOf(a.Summary)}
	if err := options.requireOneBundle(a); err != nil {
		return result, err
	}
	if err := o.judge(a, summarise); err != nil {
		return result, err
	}
	if err := relate.Merge(ctx, a); err != nil {
		return result, err
	}
	where := integrate.Options{Dir: o.Output, Link: options.LinkData, AllowRemoval: options.AllowRemoval, Reading: reading}
	if options.Accumulate {
		if where.Replaced, err = mend.Accumulate(a); err != nil {
			return result, err
		}
	}
	written, err := integrate.Write(ctx, a, where)
	if err == nil && options.Accumulate {
		fmt.Fprintf(o.Report, "Wrote a whole inventory for %s of a collection.\n", wording.Counted(len(where.Replaced)/2, "version"))
	}
	result.Files, result.Changed, result.Removed = written.Files, written.Changed, written.Removed
	return result, cmp.Or(a.Failure(), err)
}

func (o MergeOptions) requireApart(inputs ...string) error {
	for _, input := range inputs {
		if output.Contains(input, o.Output) || output.Contains(o.Output, input) {
			return fault.Input("the output %s and the input %s overlap, and an input is never written to: give another folder with -o",
				o.Output, input)
		}
	}
	return nil
}

func (o MergeOptions) requireOneBundle(a *archive.Archive) error {
	if at := slices.IndexFunc(a.Labels, func(p *archive.Product) bool { return p.Is(archive.PDS3) }); at >= 0 {
		return fault.Input("%s is a PDS3 label, and only PDS4 bundles have releases to merge: give all volumes to `pdssite build`",
			fault.Printable(a.Labels[at].File.Shown()))
	}
	if len(a.Folders) > 1 {
		return fault.Input("%s and %s are not releases of one bundle, as their bundle labels do not have one LID: merge each bundle by itself",
			a.Folders[0].Releases[0].Input.Given, a.Folders[1].Releases[0].Input.Given)
	}
	for _, root := range a.Roots {
		if err := o.requireApart(root.Dir); err != nil {
			return err
		}
	}
	return nil
}
