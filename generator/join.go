package generator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/pdssite/pdssite/generator/internal/portal"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/guard"
)

// JoinOptions says which sites Join reads and where the portal goes.
type JoinOptions struct {
	// Sites are folders, or the http or https addresses of static sites.
	Sites []string
	// Output is the portal's folder, if not "portal".
	Output string
	// BaseURL is the portal's public address. With it, links lead to the address
	// that a site was built for, and not to its folder.
	BaseURL string

	// The rest are as in BuildOptions.
	Config       string
	Jobs         int
	NoOffline    bool
	Repair       bool
	AllowRemoval bool
	Progress     func(stage string, done, total int)
	Report       io.Writer
}

// Join writes a portal: one home page and one search over sites built apart. The
// result has no Validation. If it fails, the folder is left as it was.
func Join(ctx context.Context, options JoinOptions) (_ BuildResult, err error) {
	if len(options.Sites) == 0 {
		return BuildResult{}, fault.Usage("there is no site to join")
	}
	o := BuildOptions{
		Source: Source{Config: options.Config, Jobs: options.Jobs, Progress: options.Progress},
		Output: cmp.Or(options.Output, "portal"), BaseURL: options.BaseURL, Report: options.Report,
	}
	if err := o.normalise(); err != nil {
		return BuildResult{}, err
	}
	_, settings, err := o.load()
	if err != nil {
		return BuildResult{}, err
	}
	theme, err := publish.LoadTheme(settings)
	if err != nil {
		return BuildResult{}, err
	}
	joined, err := portal.Join(ctx, portal.Options{
		Sites: options.Sites, Output: o.Output, Hosted: o.BaseURL != "", Progress: o.Progress, Warn: o.warn,
	})
	if err != nil {
		return BuildResult{}, err
	}
	update, err := beginUpdate(o.Output, options.Repair)
	if err != nil {
		return BuildResult{}, err
	}
	defer func() { err = errors.Join(err, update.Close()) }()
	err = publish.WritePortal(ctx, joined.Portal, update, publish.Options{
		Settings: settings, Theme: theme, BaseURL: o.BaseURL, Offline: !options.NoOffline,
		Jobs: cmp.Or(o.Jobs, runtime.GOMAXPROCS(0)), Progress: o.Progress,
	})
	// A rebuild also explains a shard that went missing.
	if err = cmp.Or(joined.RequireUnchanged(ctx), err); err != nil {
		return BuildResult{}, err
	}
	stats, err := commit(ctx, update, guard.Options{Place: o.Output}, options.AllowRemoval)
	if err == nil && joined.LeadsOutside() {
		fmt.Fprintf(o.Report,
			"Links lead to sites outside %s: move or host the folders together. `pdssite serve` serves nothing outside the portal, "+
				"so for it put the sites below that folder, or host them and join their URLs.\n", o.Output)
	}
	return BuildResult{Files: stats.Files, Changed: stats.Changed, Bytes: stats.Bytes}, err
}
