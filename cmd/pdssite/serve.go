package main

import (
	"fmt"
	"net/http"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/store"
)

const defaultAddress = "127.0.0.1:8080"

func newServeCommand() *cobra.Command {
	var addr string
	var options generator.BuildOptions
	command := &cobra.Command{
		Use:   "serve SITE|URL",
		Short: "Serve a site's files and answer its protocols over HTTP",
		Long: `Serve a site's files, and answer PDAP, the PDS Search Protocol and the PDS API
for clients such as TOPCAT, peppi and curl. The site's URL is printed first.
The site may be a folder, or the URL of one on any static host. If it is rebuilt
meanwhile, the new one is picked up. Ctrl-C stops the server.

With --watch, SITE is built from INPUT, and again whenever that or the settings
change. New findings are printed and open pages reload. The flags of build apply.`,
		Example: `  pdssite serve site
  pdssite serve https://example.org/archive/
  pdssite serve site --watch my_bundle`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			options.Output = args[0]
			if len(options.Inputs) > 0 {
				if store.IsURL(args[0]) {
					return fault.Usage("--watch builds the site, so it needs a folder and not a URL")
				}
				return serveWatching(command, options, addr)
			}
			var err error
			command.Flags().Visit(func(flag *pflag.Flag) {
				if flag.Name != "addr" {
					err = fault.Usage("--%s applies to a build, so it needs --watch", flag.Name)
				}
			})
			if err != nil {
				return err
			}
			budgetMemory(servingBudget)
			return server.Serve(command.Context(), args[0], addr, command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	command.Flags().StringVar(&addr, "addr", defaultAddress, "the `host:port` to listen on; port 0 picks a free one")
	command.Flags().StringArrayVar(&options.Inputs, "watch", nil, "build SITE from this `INPUT`, and again when it changes (repeatable)")
	command.Flags().BoolVar(&options.Poll, "poll", false,
		"with --watch, look for changes every moment, for NFS, SMB and other disks that send no events")
	addBuildFlags(command, &options)
	return command
}

// serveWatching starts to answer after the first build, which must succeed. A
// later failure leaves the site as it was.
func serveWatching(command *cobra.Command, options generator.BuildOptions, addr string) error {
	listener, err := server.Listen(addr, command.OutOrStdout())
	if err != nil {
		return err
	}
	defer listener.Close()
	shown := newProgress(command.ErrOrStderr())
	defer shown.Clear()
	options.Progress, options.Report = shown.Update, shown.Around(command.ErrOrStderr())
	group, ctx := errgroup.WithContext(command.Context())
	var reloader server.Reloader
	var handler http.Handler
	group.Go(func() error {
		return generator.Watch(ctx, options, func(site generator.BuildResult, err error) error {
			if err != nil && handler != nil {
				fmt.Fprintf(options.Report, "pdssite: %v\n", err)
				return nil
			} else if err != nil {
				return err
			}
			fmt.Fprintf(options.Report, "Built %s: %d files changed. Watching for changes.\n", options.Output, site.Changed)
			if site.Changed > 0 || handler == nil {
				reloader.Changed()
			}
			if handler == nil {
				if handler, err = server.NewHandler(ctx, options.Output); err == nil {
					group.Go(func() error { return server.ServeOn(ctx, listener, reloader.Wrap(options.Output, handler)) })
				}
			}
			return err
		})
	})
	return group.Wait()
}
