package generator

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/watch"
	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
)

// Watch builds a site, and again whenever its input or settings change, until
// ctx ends. built gets the outcome of each build, and ends the watch by returning
// an error. After the first build, Report gets only the findings that are new.
func Watch(ctx context.Context, options BuildOptions, built func(BuildResult, error) error) error {
	if err := options.normalise(); err != nil {
		return err
	}
	if at := slices.IndexFunc(options.Inputs, bucket.IsURL); at >= 0 {
		return fault.Usage("%s cannot be watched: run `pdssite build` at intervals, which reads only what has changed", options.Inputs[at])
	}
	poll := func(cause error) {
		options.warn("the system cannot watch every folder (%v), so changes are found by polling; on Linux, raise fs.inotify.max_user_watches",
			cause)
	}
	start := func(paths []string) *watch.Watcher {
		if options.Poll {
			return watch.NewPolling(paths, options.Output)
		}
		return watch.New(paths, options.Output, poll)
	}
	paths := options.watched()
	changes := start(paths)
	defer func() { changes.Close() }()
	var news newFindings
	for {
		site, err := build(ctx, options, news.report, true)
		if ctx.Err() != nil {
			return nil
		}
		options.Repair = options.Repair && err != nil // once is enough
		if err := built(site, err); err != nil {
			return err
		}
		if changes.Wait(ctx) != nil {
			return nil //nolint:nilerr // the end of ctx is how a watch ends
		}
		// The settings may now name other files.
		if now := options.watched(); !slices.Equal(now, paths) {
			changes.Close()
			paths, changes = now, start(now)
		}
	}
}

func (o *BuildOptions) watched() []string {
	paths := append(slices.Clone(o.Schemas), cmp.Or(o.Config, config.DefaultFile))
	paths = append(paths, o.contexts()...)
	for _, input := range o.Inputs {
		if info, err := os.Stat(input); err == nil && !info.IsDir() {
			input = filepath.Dir(input)
		}
		paths = append(paths, input)
	}
	if settings, err := config.Load(o.Config); err == nil {
		for _, name := range append([]string{settings.Logo, settings.CSS, settings.Templates}, settings.Pages...) {
			if name != "" {
				paths = append(paths, settings.Path(name))
			}
		}
	}
	return paths
}

// newFindings tells each build's findings from those of the one before.
type newFindings struct {
	known map[uint64]bool
}

func (n *newFindings) report(out io.Writer, a *archive.Archive) error {
	const shown = 20
	found, fresh := map[uint64]bool{}, 0
	for each, err := range a.Findings() {
		if err != nil {
			return err
		}
		// Without its line, so that an edit above a fault does not make it new.
		identity := xxhash.Sum64String(each.File + "\n" + string(each.Code) + "\n" + each.Message)
		found[identity] = true
		if n.known != nil && !n.known[identity] && each.Severity != finding.Note {
			fresh++
			if fresh <= shown {
				fmt.Fprint(out, report.Diagnostic(each.Finding))
			}
		}
	}
	first := n.known == nil
	n.known = found
	if first {
		return summarise(out, a)
	}
	if fresh > shown {
		fmt.Fprintf(out, "and %d more new findings\n", fresh-shown)
	}
	_, err := fmt.Fprintln(out, report.Totals(a.Summary))
	return err
}
