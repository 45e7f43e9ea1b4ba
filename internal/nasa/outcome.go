package nasa

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/pdssite/pdssite/internal/fault"
)

// Outcome is what a report's head says of a validation, each item in words.
type Outcome struct {
	Options, Schemas, Checked, Unchecked []string
}

// Product is a label, or another file, with its findings.
type Product struct {
	// File is its name in findings, and Path its whole path or address.
	File, Path string
	IsLabel    bool
	Findings   []Finding
}

// Finding is what that tool's reports show of one of pdssite's.
type Finding struct {
	Severity, Code, Family string
	File, Field            string
	Line                   int
	Record                 int64
	Message, Evidence, Fix string
	// Count is how many occurrences it stands for.
	Count int64
}

// HasReport reports whether the call asks for that tool's report, in place of pdssite's own.
func (t *Translation) HasReport() bool { return t.style != "" }

// WriteReport writes that tool's report. It goes through the products more than once.
func (t *Translation) WriteReport(outcome Outcome, products iter.Seq2[Product, error]) error {
	if err := t.save(outcome, products); err != nil {
		return err
	}
	// PASS alone would claim too much, and few read a report's head.
	for _, sentence := range outcome.Unchecked {
		fmt.Fprintln(t.Log, "Unchecked:", fault.Printable(sentence))
	}
	return nil
}

// WriteNoProducts writes the report of an input without labels, as scripts expect one even so.
func (t *Translation) WriteNoProducts(cause error) error {
	found := Finding{Code: noProducts, Severity: "error", Message: cause.Error(), Count: 1}
	return t.save(Outcome{}, func(yield func(Product, error) bool) {
		yield(Product{Path: t.Inputs[0], Findings: []Finding{found}}, nil)
	})
}

func (t *Translation) save(result Outcome, products iter.Seq2[Product, error]) error {
	write := func(out io.Writer) error {
		w := bufio.NewWriter(out)
		return errors.Join(t.report(styles[t.style](w), result, products), w.Flush())
	}
	if !t.has("report-file") {
		return write(t.Report)
	}
	file, err := os.Create(t.value("report-file"))
	if err == nil {
		err = errors.Join(write(file), file.Close())
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		return fault.Machine("cannot write the report: %w", err)
	}
	return err
}
