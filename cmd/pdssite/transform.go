package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/pdssite/pdssite/internal/convert"
	"github.com/pdssite/pdssite/internal/fault"
)

func newTransformCommand() *cobra.Command {
	var job convert.Job
	command := &cobra.Command{
		Use:   "transform LABEL --to FORMAT",
		Short: "Convert a table to CSV or VOTable, or an array to PNG, FITS or NPY",
		Example: `  pdssite transform scan.xml --to csv > scan.csv
  pdssite transform image.xml --to png --object 2 -o image.png`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			job.Label, job.Stdout, job.Stderr = args[0], command.OutOrStdout(), command.ErrOrStderr()
			if command.Flags().Changed("object") && job.Object < 1 {
				return fault.Usage("--object is %d: objects count from 1", job.Object)
			}
			format := strings.ToLower(job.Format)
			if job.Output == "" && (format == "png" || format == "fits" || format == "npy") && term.IsTerminal(int(os.Stdout.Fd())) {
				return fault.Usage("%s is binary, and the output is a terminal: give -o FILE", format)
			}
			return convert.Run(command.Context(), job)
		},
	}
	flags := command.Flags()
	flags.StringVar(&job.Format, "to", "", "the `format`: csv or votable for a table or 1-D array; png, fits or npy for an array")
	flags.StringVarP(&job.Output, "output", "o", "", "the `file` to write, if not standard output")
	flags.IntVar(&job.Object, "object", 0, "the label's `N`th data object, headers included (default: the first that suits the format)")
	flags.BoolVar(&job.Raw, "raw", false, "write the values as stored: unscaled, and with special constants in place of nulls")
	flags.BoolVar(&job.AsLabelled, "as-labelled", false, "convert the records that the label counts, even if the file has more")
	_ = command.MarkFlagRequired("to")
	return command
}
