package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
)

func newBuildCommand() *cobra.Command {
	var options generator.BuildOptions
	var data string
	command := &cobra.Command{
		Use:   "build INPUT...",
		Short: "Validate a bundle and write its site",
		Long: `Validate bundles, collections or folders of labels, and write a site: a folder of
plain files to browse and search from any web server, or straight from disk.

Findings are summarised here and shown on the pages. They fail the build only
with --strict. A build never replaces or removes a file that it did not write.`,
		Example: `  pdssite build my_bundle
  pdssite build my_bundle -o public --strict --base-url https://example.org/archive/`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if data != "copy" && data != "link" {
				return fault.Usage("--data is %q: it must be copy or link", data)
			}
			options.Inputs, options.LinkData = args, data == "link"
			return build(command, options)
		},
	}
	addSourceFlags(command, &options.Source)
	flags := command.Flags()
	flags.StringVarP(&options.Output, "output", "o", "site", "the site's `DIR`")
	flags.BoolVar(&options.Strict, "strict", false, "fail on any error, and leave the old site as it is")
	flags.StringVar(&options.BaseURL, "base-url", "", "the site's public `URL`, for sitemaps, citations and the links in VOTables")
	flags.StringVar(&data, "data", "copy", "`HOW` the archive's files get into the site: copy, or link (hard links, where the disk allows)")
	flags.StringVar(&options.DataURL, "data-url", "", "link to the archive's files below this `URL`, and leave them out of the site")
	flags.BoolVar(&options.NoOffline, "no-offline", false, "leave out what searching from disk needs, for a site that is only hosted")
	command.MarkFlagsMutuallyExclusive("data", "data-url")
	completeWith(command, "data", "copy", "link")
	return command
}

func build(command *cobra.Command, options generator.BuildOptions) error {
	shown := newProgress(command.ErrOrStderr())
	defer shown.Clear()
	options.Progress, options.Report = shown.Update, shown.Around(command.ErrOrStderr())
	site, err := generator.Build(command.Context(), options)
	if err != nil {
		return err
	}
	if options.BaseURL == "" {
		fmt.Fprintln(options.Report, "Without --base-url, the links in the VOTables under votable/ are relative.")
	}
	fmt.Fprintf(shown.Around(command.OutOrStdout()), "Built %s: %d files (%d changed), %.1f MB. Open %s\n",
		options.Output, site.Files, site.Changed, float64(site.Bytes)/1e6, filepath.Join(options.Output, "index.html"))
	return nil
}
