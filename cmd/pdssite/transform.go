package main

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/pdssite/pdssite/internal/convert"
	"github.com/pdssite/pdssite/internal/fault"
)

func newTransformCommand() *cobra.Command {
	var job convert.Job
	command := &cobra.Command{
		Use:   "transform LABEL | SITE --query QUERY --to FORMAT",
		Short: "Convert a table or an array, or make one table of all that a search finds",
		Long: `Convert a table to CSV, VOTable or Parquet, or an array to PNG, FITS or NPY.

LABEL is a file or an http(s) address. With --query, give a site's folder or
address instead: the tables of all matches become one, in the order of time.`,
		Example: `  pdssite transform scan.xml --to csv > scan.csv
  pdssite transform https://example.org/data/image.xml --to png --object 2 -o image.png
  pdssite transform https://example.org/kestrel/ --query 'instrument:*radiometer AND target:mars' \
      --columns 'UTC,Surface temperature' --time 2020-03/2020-06 --to parquet -o mars.parquet`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			job.Input, job.Query = args[0], strings.TrimSpace(job.Query)
			if command.Flags().Changed("query") && job.Query == "" {
				return fault.Usage("--query is empty: give '*' for every product")
			}
			if job.Query != "" {
				if err := refuseFiles(job.Input); err != nil {
					return err
				}
			}
			for i, name := range job.Columns {
				job.Columns[i] = strings.TrimSpace(name)
			}
			binary := slices.Contains([]string{"parquet", "png", "fits", "npy"}, strings.ToLower(job.Format))
			if binary && job.Output == "" && !job.DryRun && term.IsTerminal(int(os.Stdout.Fd())) {
				return fault.Usage("%s is binary, and the output is a terminal: give -o FILE", job.Format)
			}
			if !slices.Contains([]string{"png", "fits", "npy"}, strings.ToLower(job.Format)) {
				budgetMemory(tableBudget)
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			job.Stdout, job.Stderr, job.Progress = shown.Around(command.OutOrStdout()), shown.Around(command.ErrOrStderr()), shown.Update
			return convert.Run(command.Context(), job)
		},
	}
	flags := command.Flags()
	flags.StringVar(&job.Format, "to", "", "the `format`: csv, votable or parquet for a table or 1-D array; png, fits or npy for an array")
	flags.StringVarP(&job.Output, "output", "o", "", "the `file` to write, if not standard output")
	flags.StringVar(&job.Query, "query", "", "convert the products of a site that match this `query`, or the one with this LIDVID")
	flags.StringSliceVar(&job.Columns, "columns", nil, "the `names` of columns and label attributes to write (default: every column)")
	flags.StringVar(&job.Time, "time", "", "keep the rows within a `span`, such as 2020-03/2020-06")
	flags.StringVar(&job.TimeColumn, "time-column", "", "the `column` that --time tests (default: the table's one column of dates)")
	flags.StringVar(&job.Object, "object", "", "the data object's `name` or number (default: the first that suits the format)")
	flags.BoolVar(&job.DryRun, "dry-run", false, "read only the labels, and say how many tables and bytes there are")
	flags.BoolVar(&job.Raw, "raw", false, "write the values as stored: unscaled, and with special constants in place of nulls")
	flags.BoolVar(&job.AsLabelled, "as-labelled", false, "convert the records that the label counts, even if the file has more")
	completeWith(command, "to", convert.Formats()...)
	_ = command.MarkFlagRequired("to")
	return command
}
