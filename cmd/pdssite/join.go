package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
)

func newJoinCommand() *cobra.Command {
	var options generator.JoinOptions
	command := &cobra.Command{
		Use:   "join SITE...",
		Short: "Give sites that were built apart one home page and one search",
		Long: `Write a portal: one home page and one search over sites, in folders or at http(s)
addresses. It answers as one build of all their bundles would, and links to their
pages and data. Join again after any of them is rebuilt.`,
		Example: `  pdssite join portal/sites/* -o portal
  pdssite join https://example.org/mars/ https://example.org/moon/ -o portal`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args...); err != nil {
				return err
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Sites, options.Progress, options.Report = args, shown.Update, shown.Around(command.ErrOrStderr())
			portal, err := generator.Join(command.Context(), options)
			if err == nil {
				fmt.Fprintf(shown.Around(command.OutOrStdout()), "Joined %s: %d files (%d changed), %.1f MB. Open %s\n",
					options.Output, portal.Files, portal.Changed, float64(portal.Bytes)/1e6, filepath.Join(options.Output, "index.html"))
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringVarP(&options.Output, "output", "o", "portal", "the portal's `DIR`")
	flags.StringVar(&options.BaseURL, "base-url", "", "the portal's public `URL`; links then lead to the --base-url of each site that has one")
	flags.StringVar(&options.Config, "config", "", "the `FILE` of settings (default: pdssite.toml in the working folder, if any)")
	flags.IntVarP(&options.Jobs, "jobs", "j", 0, "work on `N` batches of records at once (default: one for each core)")
	flags.BoolVar(&options.NoOffline, "no-offline", false, "leave out what searching from disk needs, for a portal that is only hosted")
	flags.BoolVar(&options.Repair, "repair", false, "trust nothing in the portal's folder: read every file, and mend what is damaged")
	flags.BoolVar(&options.AllowRemoval, "allow-removal", false, "go ahead even if the portal would lose products, or replace a site")
	return command
}
