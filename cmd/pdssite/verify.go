package main

import (
	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/verify"
)

func newVerifyCommand() *cobra.Command {
	var options verify.Options
	command := &cobra.Command{
		Use:   "verify SITE",
		Short: "Check a copy of a site against its checksums",
		Long: `Check a site, in a folder, on a disc or at an http(s) address, against its
checksums.md5, and name each file that is missing, changed or extra.

The exit status is 1 if there is any. What hosts and desktops leave beside a
site, such as .git, CNAME and .DS_Store, is named but does no harm. A portal
also fails if one of its sites has changed since the join, or is gone.

A site built with --data-url or --no-content links to files that it does not hold.
--data checks that each answers with its size, and --md5 downloads it too.`,
		Example: `  pdssite verify /media/cdrom
  pdssite verify https://example.org/archive/
  pdssite verify site --data`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Site, options.Out, options.Progress = args[0], shown.Around(command.OutOrStdout()), shown.Update
			return verify.Run(command.Context(), options)
		},
	}
	command.Flags().BoolVar(&options.Data, "data", false, "also check that each file hosted elsewhere is there, with its size")
	command.Flags().BoolVar(&options.MD5, "md5", false, "as --data, but download each such file and check its MD5")
	return command
}
