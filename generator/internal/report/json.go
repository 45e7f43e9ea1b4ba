package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"iter"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

// JSON writes one object with the totals and every finding, a line each. It
// streams, so a million findings take no more memory than one.
func JSON(out io.Writer, summary finding.Summary, findings iter.Seq2[finding.Finding, error]) error {
	w := bufio.NewWriter(out)
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	write := func(before string, value any) error {
		line.Reset()
		if err := encoder.Encode(value); err != nil {
			return err
		}
		_, err := fmt.Fprintf(w, "%s%s", before, bytes.TrimSpace(line.Bytes()))
		return err
	}

	fmt.Fprintf(w, `{"errors": %d, "warnings": %d, "notes": %d, "labels": %d, "findings": [`,
		summary.Errors, summary.Warnings, summary.Notes, summary.Labels)
	separator, end := "\n", ""
	for f, err := range findings {
		if err == nil {
			err = write(separator, f)
		}
		if err != nil {
			return err
		}
		separator, end = ",\n", "\n"
	}
	if err := write(end+`], "unchecked": `, append([]string{}, summary.Unchecked...)); err != nil {
		return err
	}
	fmt.Fprintln(w, "}")
	return w.Flush()
}
