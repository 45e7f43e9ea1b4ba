package convert

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/search/holding"
)

// writeTables writes the tables of the origin's products as one.
func (job *Job) writeTables(ctx context.Context, from *origin, options stack.Options) error {
	options.Span, options.TimeColumn, options.Progress = job.span, job.TimeColumn, job.Progress
	options.Raw, options.AsLabelled = job.Raw, job.AsLabelled
	table, err := stack.Plan(ctx, from.products, options)
	if err != nil {
		return job.blameTables(err, from)
	}
	told := job.tell(table.Notes)
	if job.DryRun {
		_, err := fmt.Fprintf(job.Stdout, "%s, %s by the labels, %s.%s\n",
			stack.Count(table.Products, "table"), stack.Count(table.Records, "row"), stack.Count(table.Bytes, "byte"), passedOver(table))
		return err
	}
	var rows int64
	write := func(w io.Writer) (err error) {
		if job.Format == parquetFormat {
			rows, err = writeParquet(ctx, w, table)
		} else {
			rows, err = table.Write(ctx, w, job.Format)
		}
		return err
	}
	if job.Format == "votable" {
		ctx = holding.Rereading(ctx)
	}
	err = job.deliverWhole(write)
	// Hardly any table needs its types checked first, so only those that do are read three times.
	if errors.Is(err, errMisfit) {
		ctx = holding.Rereading(ctx)
		if err = table.Survey(ctx, fitsParquet); err == nil {
			err = job.deliverWhole(write)
		}
	}
	if err != nil {
		return job.blameTables(err, from)
	}
	job.tell(table.Notes[told:])
	if !options.Alone {
		fmt.Fprintf(job.Stderr, "Wrote %s from %s.%s\n", stack.Count(rows, "row"), stack.Count(table.Products, "table"), passedOver(table))
	}
	return nil
}

func (job *Job) tell(notes []string) (count int) {
	for _, note := range notes {
		fmt.Fprintln(job.Stderr, "pdssite:", fault.Printable(note))
	}
	return len(notes)
}

func passedOver(t *stack.Table) (text string) {
	if t.WithoutTable > 0 {
		text += " Passed over " + stack.Count(t.WithoutTable, "product") + " without such a table."
	}
	if t.OutsideSpan > 0 {
		text += " Passed over " + stack.Count(t.OutsideSpan, "product") + " outside the span of time."
	}
	return text
}

func (job *Job) blameTables(err error, from *origin) error {
	failed, ok := errors.AsType[*stack.ReadError](err)
	switch {
	case from.failure() != nil:
		return from.failure()
	case !ok:
		return err
	case job.Query == "":
		return blame(failed.Err, failed.Product, failed.File)
	}
	return fmt.Errorf("%s: %w", failed.Product, blame(failed.Err, "its label", failed.File))
}
