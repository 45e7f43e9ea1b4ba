package main

import (
	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/verify"
)

func newVerifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify SITE",
		Short: "Check a copy of a site against its checksums",
		Long: `Check a site, in a folder, on a disc or at an http(s) address, against its
checksums.md5, and name each file that is missing, changed or extra.

The exit status is 1 if there is any. What hosts and desktops leave beside a
site, such as .git, CNAME and .DS_Store, is named but does no harm.`,
		Example: `  pdssite verify /media/cdrom
  pdssite verify https://example.org/archive/`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			return verify.Run(command.Context(), args[0], shown.Around(command.OutOrStdout()), shown.Update)
		},
	}
}
