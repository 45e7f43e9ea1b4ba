package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
)

func newBuildCommand() *cobra.Command {
	var options generator.BuildOptions
	command := &cobra.Command{
		Use:   "build INPUT...",
		Short: "Validate a bundle and write its site",
		Long: `Validate bundles, collections or folders of labels, and write a site: a folder of
plain files to browse and search from any web server, or straight from disk.
An INPUT may also be a .zip, .tar or .tar.gz file, or s3://BUCKET/PREFIX.

Findings are summarised here and shown on the pages. They fail the build only
with --strict. The site gets the labels and the files that they describe, and nothing
else. A build refuses to drop or change what the site has already published.`,
		Example: `  pdssite build my_bundle
  pdssite build my_bundle -o public --strict --base-url https://example.org/archive/`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			// An unset variable in a script should not send the site somewhere else.
			if options.Output == "" {
				return fault.Usage("the output's name is empty: give a folder with -o")
			}
			options.Inputs = args
			return build(command, options)
		},
	}
	command.Flags().StringVarP(&options.Output, "output", "o", "site", "the site's `DIR`")
	addBuildFlags(command, &options)
	return command
}

// addBuildFlags adds the flags that say how a site is built.
func addBuildFlags(command *cobra.Command, options *generator.BuildOptions) {
	addSourceFlags(command, &options.Source)
	flags := command.Flags()
	flags.BoolVar(&options.Strict, "strict", false, "fail on any error, and leave the old site as it is")
	flags.BoolVar(&options.Complete, "complete", false, "fail if schemas, context or content went unchecked, and leave the old site as it is")
	flags.StringVar(&options.BaseURL, "base-url", "", "the site's public `URL`, for sitemaps, citations and the links in VOTables")
	addDataFlag(command, &options.LinkData)
	flags.StringVar(&options.DataURL, "data-url", "",
		"link to the archive's files below this `URL`, and leave them out of the site; {path} in it is a file's path within its bundle")
	flags.BoolVar(&options.NoContent, "no-content", false,
		"build from labels and inventories alone: data files are not checked, and may be absent")
	flags.BoolVar(&options.NoOffline, "no-offline", false, "leave out what searching from disk needs, for a site that is only hosted")
	flags.BoolVar(&options.Repair, "repair", false, "trust nothing in the site's folder: read every file, and mend what is damaged")
	flags.BoolVar(&options.AllowRemoval, "allow-removal", false,
		"go ahead even if the site would lose products or files that it has published")
	command.MarkFlagsMutuallyExclusive("data", "data-url")
}

func addDataFlag(command *cobra.Command, link *bool) {
	command.Flags().Func("data", "`HOW` the archive's files get there: copy (the default), or link (hard links, where the disk allows)",
		func(how string) error {
			*link = how == "link"
			if how != "copy" && how != "link" {
				return errors.New("it must be copy or link")
			}
			return nil
		})
	completeWith(command, "data", "copy", "link")
}

func build(command *cobra.Command, options generator.BuildOptions) error {
	shown := newProgress(command.ErrOrStderr())
	defer shown.Clear()
	options.Progress, options.Report = shown.Update, shown.Around(command.ErrOrStderr())
	site, err := generator.Build(command.Context(), options)
	if err != nil {
		return err
	}
	if site.Errors+site.Warnings > 0 {
		where := filepath.Join(options.Output, "validation", "index.html")
		if _, hidden := os.Stat(where); hidden != nil {
			where = "the report of `pdssite validate`"
		}
		fmt.Fprintf(options.Report, "Each finding's place and fix is in %s\n", where)
	}
	if options.BaseURL == "" {
		fmt.Fprintln(options.Report, "Without --base-url, the links in the VOTables under votable/ are relative.")
	}
	fmt.Fprintf(shown.Around(command.OutOrStdout()), "Built %s: %d files (%d changed), %.1f MB. Open %s\n",
		options.Output, site.Files, site.Changed, float64(site.Bytes)/1e6, filepath.Join(options.Output, "index.html"))
	return nil
}
