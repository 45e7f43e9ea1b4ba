package nasa

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// Outcome is what a report's head says of a validation, each item in words.
type Outcome struct {
	Options, Schemas, Checked, Unchecked []string
}

// Product is a label, or another file or a folder, with its findings.
type Product struct {
	// File is its name in findings, and Path its whole path or address.
	File, Path, LIDVID string
	IsLabel            bool
	// PassedOver is a file that proved to be no label, or a version in whose place another was judged.
	PassedOver bool
	Findings   []Finding
}

// Finding is what that tool's reports show of one of pdssite's.
type Finding struct {
	Severity, Code, Family string
	File, Field            string
	Line                   int
	Record                 int64
	Spot                   Spot
	Message, Evidence, Fix string
	// Count is how many occurrences it stands for.
	Count int64
}

// Spot converts from that of the generator's package finding, which explains it.
type Spot struct {
	Object  int
	Name    string
	Column  int
	Element string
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
	if t.style != "full" && !t.has("report-file") {
		return nil // a further line would spoil the JSON or XML
	}
	_, err := fmt.Fprintf(t.Report, "Completed execution in %d ms\n\n", time.Since(t.started).Milliseconds())
	return err
}

// WriteRefusal writes the report of a run that checked nothing. Scripts
// count a report's errors, and would take the lack of one for a pass.
func (t *Translation) WriteRefusal(cause error, noLabels bool) error {
	found := Finding{Code: refused, Severity: "error", Message: userinfo.Hide(cause.Error()), Count: 1}
	if noLabels {
		found.Code = noProducts
	}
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
