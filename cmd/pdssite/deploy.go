package main

import (
	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/deploy"
)

func newDeployCommand() *cobra.Command {
	var options deploy.Options
	command := &cobra.Command{
		Use:   "deploy SITE s3://BUCKET/PREFIX",
		Short: "Upload what has changed in a site to an object store",
		Long: `Upload the files that differ from the checksum list in the store, with media types
and cache headers, in an order that keeps the site working at every moment. Then
remove the files that an earlier deploy wrote and the site no longer has.

A deploy is refused if the store would lose a published product or archived file,
or hold other data under a published LIDVID, or if another deploy is under way.
One that was cut short goes on when it is run again. The store and its keys
come from the usual AWS_* variables and shared profiles.`,
		Example: `  pdssite deploy site s3://my-bucket/pds --dry-run
  AWS_ENDPOINT_URL=https://s3.example.org pdssite deploy site s3://my-bucket/pds`,
		Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Site, options.To, options.Out, options.Progress = args[0], args[1], shown.Around(command.OutOrStdout()), shown.Update
			return deploy.Run(command.Context(), options)
		},
	}
	command.Flags().BoolVar(&options.DryRun, "dry-run", false, "list what would be uploaded and removed, and change nothing")
	command.Flags().BoolVar(&options.AllowRemoval, "allow-removal", false,
		"go ahead even if published products or files would go, or their data change")
	command.Flags().BoolVar(&options.Repair, "repair", false,
		"compare every file with the store, and upload those that were removed or replaced there")
	return command
}
