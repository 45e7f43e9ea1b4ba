package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
)

func newMergeCommand() *cobra.Command {
	var options generator.MergeOptions
	command := &cobra.Command{
		Use:   "merge RELEASE... -o DIR",
		Short: "Integrate the releases of a bundle into one folder",
		Long: `Write the one bundle that build would publish of some releases, for the host of its
data. What a later release replaces moves to a folder called superseded. A merge into
the same folder writes only what is new, and refuses to lose what is there.`,
		Example: `  pdssite merge release1 delta2 -o /srv/data/my_bundle
  pdssite merge release1 delta2 delta3 -o /srv/data/my_bundle --accumulate --data link`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Inputs, options.Progress, options.Report = args, shown.Update, shown.Around(command.ErrOrStderr())
			merged, err := generator.Merge(command.Context(), options)
			if err == nil {
				fmt.Fprintf(shown.Around(command.OutOrStdout()), "Merged into %s: %d files (%d written, %d removed).\n",
					options.Output, merged.Files, merged.Changed, merged.Removed)
			}
			return err
		},
	}
	addSourceFlags(command, &options.Source)
	addDataFlag(command, &options.LinkData)
	flags := command.Flags()
	flags.StringVarP(&options.Output, "output", "o", "", "the bundle's `DIR`")
	flags.BoolVar(&options.Accumulate, "accumulate", false, "write whole inventories where a delta's list only what is new")
	flags.BoolVar(&options.Strict, "strict", false, "fail on any error, and leave the folder as it is")
	flags.BoolVar(&options.AllowRemoval, "allow-removal", false, "go ahead even if the folder would lose products or files")
	return command
}
