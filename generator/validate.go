package generator

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/previous"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/nasa"
)

// Finding is one fault at one place, as the JSON report gives it.
type Finding = finding.Finding

// Source says which archive to read, and what to check it against.
type Source struct {
	// Inputs are bundles, collections, folders or labels, on disk or at s3:// addresses,
	// or deliveries packed as .zip, .tar or .tar.gz.
	Inputs []string
	// Previous is the last release: inputs as above, or sites in folders or at http or
	// https addresses. What it holds counts as present, and must not have changed.
	Previous []string
	// Schemas are folders or files of XSD and Schematron, searched in order.
	Schemas []string
	// Contexts are folders of context products, or NASA's JSON lists of them. All are merged.
	// Without any, references to context products are not checked.
	Contexts []string
	// Fetch downloads missing schemas before the checks, as FetchSchemas does.
	// One that cannot be had is named as unchecked.
	Fetch bool
	// Log, if set, is told of downloads and of a patch.
	Log io.Writer
	// Config is the file of settings, if not pdssite.toml in the working folder.
	Config string
	// Jobs is how many labels are read at once, if not a few more than there are cores.
	Jobs int
	// Progress, if set, is called for every item, from any goroutine. A total
	// of 0 is not known yet.
	Progress func(stage string, done, total int)
}

// load reads the settings, and returns them with the options for reading.
func (s Source) load() (read.Options, *config.Config, error) {
	if s.Jobs < 0 {
		return read.Options{}, nil, fault.Usage("the number of jobs is %d: it must be 1 or more", s.Jobs)
	}
	if s.Progress == nil {
		s.Progress = func(string, int, int) {}
	}
	settings, err := config.Load(s.Config)
	if err != nil {
		return read.Options{}, nil, err
	}
	return read.Options{
		Inputs: s.Inputs, Schemas: s.Schemas, Contexts: s.contexts(), Jobs: s.Jobs, Progress: s.Progress,
		Severities: settings.Severities, Fetch: s.fetcher(), Previous: s.Previous, Checksums: len(s.Previous) > 0,
	}, settings, nil
}

func (s Source) contexts() []string {
	return slices.DeleteFunc(slices.Clone(s.Contexts), func(place string) bool { return place == "" })
}

// readAndRelate runs the first two phases, which are all of validation. between, if set, sees the archive after the first.
func readAndRelate(ctx context.Context, options read.Options, between func(*archive.Archive)) (*archive.Archive, error) {
	last, err := previous.Open(ctx, options)
	if err != nil {
		return nil, err
	}
	a, against, err := read.Input(ctx, options)
	if err != nil {
		return nil, errors.Join(err, last.Close())
	}
	a.Previous = last
	if between != nil {
		between(a)
	}
	if err := relate.Products(ctx, a, against, options.Progress); err != nil || a.Failure() != nil {
		return nil, errors.Join(cmp.Or(a.Failure(), err), a.Close())
	}
	return a, nil
}

// ValidateOptions says what Validate checks, and where its findings go.
type ValidateOptions struct {
	Source
	// Scope is "product", "directory", "collection" or "bundle". By default it
	// follows from the input.
	Scope string
	// LabelExtension, "xml" or "lblx", makes files with the other one data.
	LabelExtension string
	// Manifest is a file of MD5 checksums to check the input against.
	Manifest string
	// NoContent leaves data files unread, and lets them be absent.
	NoContent bool

	// Report, if set, receives the report in the Format: "text" (the default), "json" or
	// "junit". In JSON, the member "findings" lists every Finding.
	Report io.Writer
	Format string
	// ListProducts adds each label with its verdict to a report in JSON.
	ListProducts bool
	// Patch, if set, is a file to write the mechanical fixes to, for `patch --binary -p1`.
	Patch string

	// NASA holds options of NASA's validate by their long names, as docs/migrating.md
	// lists them: {"rule": {"pds4.bundle"}, "local": {"true"}}. With any of them
	// and no Format, the report is that tool's, and quotes the CommandLine.
	NASA        map[string][]string
	CommandLine []string
}

// Validation is the outcome of the checks. The input is valid if there are no
// Errors and nothing is Unchecked.
type Validation struct {
	Labels                  int
	Errors, Warnings, Notes int64
	// Unchecked says, a sentence each, which checks could not run.
	Unchecked []string
	// Complete says that every check which pdssite has was made. The rest of the
	// PDF/A profile may still be Unchecked.
	Complete bool
	// Evidence has the version, the options, the schemas and what was checked.
	Evidence finding.Evidence
}

// Validate checks an archive against the PDS4 standard.
func Validate(ctx context.Context, options ValidateOptions) (Validation, error) {
	options.Log = cmp.Or(options.Log, io.Discard)
	if nasa.Applies(options.NASA, options.Config) {
		return options.validateAsNASA(ctx)
	}
	return options.validate(ctx, nasa.Tuning{}, func(a *archive.Archive) error { return options.writeReport(ctx, a, "") })
}

func (o ValidateOptions) validate(ctx context.Context, tuning nasa.Tuning, writeReport func(*archive.Archive) error) (Validation, error) {
	reading, err := o.reading(tuning)
	if err = cmp.Or(err, o.requirePatchApart(o.Inputs...), o.requirePatchFree()); err != nil {
		return Validation{}, err
	}
	a, err := readAndRelate(ctx, reading, nil)
	if err != nil {
		return Validation{}, err
	}
	defer a.Close()
	if err := writeReport(a); err != nil {
		return Validation{}, err
	}
	if o.Patch != "" {
		err = o.writePatch(a)
	}
	return validationOf(a.Summary), err
}

func validationOf(summary finding.Summary) Validation {
	return Validation{summary.Labels, summary.Errors, summary.Warnings, summary.Notes, summary.Unchecked, summary.Complete(), summary.Evidence}
}

func (o ValidateOptions) reading(tuning nasa.Tuning) (read.Options, error) {
	if o.Format != "" && o.Format != "text" && o.Format != "json" && o.Format != "junit" {
		return read.Options{}, fault.Usage("the format is %q: it must be text, json or junit", o.Format)
	}
	if o.ListProducts && o.Format != "json" {
		return read.Options{}, fault.Usage("products are listed only in JSON: add --format json")
	}
	reading, _, err := o.load()
	if err != nil {
		return read.Options{}, err
	}
	reading.Tuning = read.Tuning(tuning.Reading)
	reading.Severities, err = reading.Severities.With(tuning.Severities)
	reading.Scope, reading.Manifest, reading.NoContent, reading.ChecksOnly = archive.Scope(o.Scope), o.Manifest, o.NoContent, true
	switch extension := strings.ToLower(strings.TrimPrefix(o.LabelExtension, ".")); extension {
	case "":
	case "xml", "lblx":
		reading.LabelExtension = "." + extension
	default:
		err = fault.Usage("the label extension is %q: it must be xml or lblx", o.LabelExtension)
	}
	return reading, err
}

// Explain writes the rule behind a finding's code, or the rules of a family such
// as "file.*". For "all" it lists every code.
func Explain(out io.Writer, code string) error {
	return report.Explain(out, finding.Code(code))
}
