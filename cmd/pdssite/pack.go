package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/media"
)

func newPackCommand() *cobra.Command {
	var options media.Options
	command := &cobra.Command{
		Use:   "pack SITE -o FILE",
		Short: "Write a site as a disc image or a ZIP file",
		Long: `Write a site as a disc image (.iso) or a ZIP file (.zip), with a readme and
checksums. The same site always gives the same bytes. An existing file is
replaced only if pack wrote it.

With --media, a larger site is split into numbered volumes. Each has all the
pages and the whole search, and says which volume has a product's files.`,
		Example: `  pdssite pack site -o archive.zip
  pdssite pack site -o archive.iso --media dvd`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Site, options.Epoch = args[0], os.Getenv("SOURCE_DATE_EPOCH")
			options.Progress, options.Report = shown.Update, shown.Around(command.ErrOrStderr())
			volumes, err := media.Pack(command.Context(), options)
			for _, volume := range volumes {
				fmt.Fprintf(shown.Around(command.OutOrStdout()), "Wrote %s: %d files, %.1f MB\n", volume.Path, volume.Files, float64(volume.Bytes)/1e6)
			}
			return err
		},
	}
	command.Flags().StringVarP(&options.Output, "output", "o", "", "the `FILE` to write, which ends in .iso or .zip")
	command.Flags().StringVar(&options.Media, "media", "",
		"split into volumes that fit this `MEDIUM`: dvd, dvd-dl, bd, or a size such as 700MB")
	_ = command.MarkFlagRequired("output") // which exists
	completeWith(command, "media", "dvd", "dvd-dl", "bd")
	return command
}
