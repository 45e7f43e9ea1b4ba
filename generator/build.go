package generator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/previous"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/guard"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// BuildOptions says what Build reads and where the site goes.
type BuildOptions struct {
	Source
	// Output is the site's folder, if not "site".
	Output string
	// Strict leaves the folder untouched if any finding is an error.
	Strict bool
	// Complete does the same if schemas, context or content went unchecked.
	Complete bool
	// BaseURL is the site's public address, if it is known.
	BaseURL string
	// DataURL is where the archive's folders are hosted. The site then has no copy. In
	// it, {path} stands for a file's path within its bundle, and {bundle} for that folder.
	DataURL string
	// NoContent builds from labels and inventories alone. Data files may be absent.
	NoContent bool
	// LinkData makes hard links to the archive's files, where the disk allows it.
	LinkData bool
	// NoOffline leaves out the scripts that let a site be searched from disk.
	NoOffline bool
	// Repair trusts nothing in the site's folder, and mends whatever is damaged.
	Repair bool
	// AllowRemoval lets a build drop or change what the site has published.
	AllowRemoval bool
	// Poll makes Watch look for changes, for a disk that sends no events.
	Poll bool
	// Report, if set, receives a summary of the findings and any warnings, as text.
	Report io.Writer
}

// BuildResult is the outcome of a build.
type BuildResult struct {
	Validation
	// Files and Bytes are the size of the site. Changed counts the files written anew.
	Files, Changed int
	Bytes          int64
}

// Build validates an archive and writes its site. If it fails, or is cut short,
// the folder still holds a working site where it held one before.
func Build(ctx context.Context, options BuildOptions) (BuildResult, error) {
	if err := options.normalise(); err != nil {
		return BuildResult{}, err
	}
	return build(ctx, options, summarise, false)
}

// reporter tells of an archive's findings.
type reporter func(io.Writer, *archive.Archive) error

func summarise(out io.Writer, a *archive.Archive) error {
	err := report.Text(out, a.Summary, 0)
	nameWithheld(out, a)
	return err
}

// build makes a draft if it is watching, unless the folder holds a site that is none.
func build(ctx context.Context, options BuildOptions, tell reporter, watching bool) (_ BuildResult, err error) {
	reading, settings, err := options.load()
	if err != nil {
		return BuildResult{}, err
	}
	// Faults of the settings and the output come to light before the long work.
	theme, err := publish.LoadTheme(settings)
	if err != nil {
		return BuildResult{}, err
	}
	for _, input := range options.Inputs {
		if err := options.requireApart(input); err != nil {
			return BuildResult{}, err
		}
	}
	if err := requireFolder(options.Output); err != nil {
		return BuildResult{}, err
	}
	cache := reuse.Open(options.Output)
	defer cache.Close()
	reading.Cache, reading.Objects, reading.NoContent = cache.Path("labels"), cache.Path("objects"), options.NoContent
	reading.AlsoPublish = settings.Publishes
	if options.Repair {
		_ = os.RemoveAll(reading.Objects) // they are downloaded again, and may be damaged too
	}
	out := &pendingUpdate{options: &options}
	defer func() { err = errors.Join(err, out.close()) }()
	if options.DataURL == "" && len(settings.DataURLs) == 0 && !options.LinkData {
		reading.Copy = out.draft
	}
	a, err := readAndRelate(ctx, reading, func(a *archive.Archive) {
		a.PublishedFolders = publishedFolders(options.Output)
		if len(a.PublishedFolders) > 0 {
			_, _ = out.begin(a) // the site's files are inspected while products are related; a fault is met again below
		}
	})
	if err != nil {
		return BuildResult{}, err
	}
	defer a.Close()
	site := BuildResult{Validation: validationOf(a.Summary)}
	if err := options.judge(a, tell); err != nil {
		return site, err
	}
	if err := relate.Merge(ctx, a); err != nil {
		return site, err
	}
	if options.NoContent {
		if err := a.AddAbsent(); err != nil {
			return site, err
		}
	}
	update, err := out.begin(a)
	if err != nil {
		return site, err
	}
	faults, err := publish.Write(ctx, a, update, publish.Options{
		Settings: settings, Theme: theme, BaseURL: options.BaseURL, DataURL: options.DataURL,
		LinkData: options.LinkData, Offline: !options.NoOffline, NoContent: options.NoContent,
		Jobs: cmp.Or(options.Jobs, runtime.GOMAXPROCS(0)), Copies: cmp.Or(options.Jobs, read.DefaultJobs()),
		Progress: options.Progress, Warn: options.warn, Note: options.note, Cache: cache,
	})
	if err = cmp.Or(a.Failure(), err); err != nil {
		return site, err
	}
	site.Validation = validationOf(a.Summary)
	if err := options.judgeFaults(faults); err != nil {
		return site, err
	}
	mending := func(ctx context.Context, changes []guard.Change) (map[string]bool, error) {
		var copies []string
		for _, folder := range a.Folders {
			copies = append(copies, filepath.Join(options.Output, layout.ArchiveDir, folder.Name))
		}
		return previous.Mending(ctx, a, copies, reading, changes)
	}
	draft := watching && (update.IsFirst() || isDraft(options.Output))
	stats, err := commit(ctx, update, guard.Options{Place: options.Output, Mending: mending}, options.AllowRemoval || draft)
	if err != nil {
		return site, err
	}
	cache.Tidy()
	site.Files, site.Changed, site.Bytes = stats.Files, stats.Changed, stats.Bytes
	return site, setDraft(options.Output, draft)
}

func (o *BuildOptions) normalise() error {
	o.Output = cmp.Or(o.Output, "site")
	if o.Progress == nil {
		o.Progress = func(string, int, int) {}
	}
	if o.Report == nil {
		o.Report = io.Discard
	}
	o.Log = cmp.Or(o.Log, o.Report)
	if o.BaseURL != "" {
		if userinfo.Strip(o.BaseURL) != o.BaseURL {
			return fault.Usage("the site's URL is %q: %w", userinfo.Shown(o.BaseURL), userinfo.ErrPublic)
		}
		parsed, err := url.Parse(o.BaseURL)
		if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" || strings.ContainsAny(o.BaseURL, "?#") {
			return fault.Usage("the site's URL is %q: give a folder's http or https URL, such as https://example.org/archive/",
				userinfo.Shown(o.BaseURL))
		}
		o.BaseURL = strings.TrimSuffix(strings.TrimSuffix(parsed.String(), "/index.html"), "/") + "/"
	}
	if o.DataURL != "" {
		address, err := layout.DataAddress(o.DataURL)
		if err != nil {
			return fault.Usage("the data's URL is %q: %w", userinfo.Shown(o.DataURL), err)
		}
		o.DataURL = address
	}
	return nil
}

// warn may be called from any goroutine, so it writes each warning whole.
func (o *BuildOptions) warn(format string, args ...any) {
	_, _ = io.WriteString(o.Report, "warning: "+fmt.Sprintf(format, args...)+"\n")
}

func (o *BuildOptions) note(format string, args ...any) {
	_, _ = io.WriteString(o.Report, fmt.Sprintf(format, args...)+"\n")
}

// judge reports the findings, and says whether the site may be written.
func (o *BuildOptions) judge(a *archive.Archive, tell reporter) error {
	if err := o.requireApartFromRoots(a); err != nil {
		return err
	}
	if o.Strict && a.Summary.Errors > 0 {
		return errors.Join(report.Text(o.Report, a.Summary, finding.MaxExamples), o.strictRefusal())
	}
	if o.Complete && !a.Summary.Complete() {
		refusal := fault.Input("the build must be complete and some checks could not run, so %s was left as it was", o.Output)
		return errors.Join(report.Text(o.Report, a.Summary, 0), refusal)
	}
	return tell(o.Report, a)
}

// judgeFaults does the same for the errors that came to light only in publishing.
func (o *BuildOptions) judgeFaults(faults []finding.Finding) error {
	for _, each := range faults {
		fmt.Fprint(o.Report, report.Diagnostic(each))
	}
	if o.Strict && len(faults) > 0 {
		return o.strictRefusal()
	}
	return nil
}

func (o *BuildOptions) strictRefusal() error {
	return fault.Input("the build is strict and there are errors, so %s was left as it was", o.Output)
}
