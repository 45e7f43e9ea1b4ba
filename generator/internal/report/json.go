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

// Product is one label with its verdict, as Summary.Verdict words it.
type Product struct {
	File     string `json:"file"`
	LIDVID   string `json:"lidvid,omitempty"`
	Verdict  string `json:"verdict"`
	Errors   int    `json:"errors"`
	Warnings int    `json:"warnings"`
}

// jsonWriter keeps its first error.
type jsonWriter struct {
	*bufio.Writer
	line bytes.Buffer
	err  error
}

func (w *jsonWriter) value(before string, value any) {
	w.line.Reset()
	encoder := json.NewEncoder(&w.line)
	encoder.SetEscapeHTML(false)
	if w.err == nil {
		w.err = encoder.Encode(value)
	}
	if w.err == nil {
		_, w.err = fmt.Fprintf(w, "%s%s", before, bytes.TrimSpace(w.line.Bytes()))
	}
}

// list writes a member whose items have a line each.
func list[T any](w *jsonWriter, name string, items iter.Seq2[T, error]) {
	fmt.Fprintf(w, `, %q: [`, name)
	separator, end := "\n", "]"
	for item, err := range items {
		if w.err == nil {
			w.err = err
		}
		w.value(separator, item)
		if w.err != nil {
			return
		}
		separator, end = ",\n", "\n]"
	}
	fmt.Fprint(w, end)
}

// JSON writes one object with the totals, every finding, the evidence and, unless they
// are nil, the products. It streams, so a million findings take no more memory than one.
func JSON(out io.Writer, summary finding.Summary, findings iter.Seq2[finding.Finding, error], products iter.Seq2[Product, error]) error {
	w := &jsonWriter{Writer: bufio.NewWriter(out)}
	fmt.Fprintf(w, `{"errors": %d, "warnings": %d, "notes": %d, "labels": %d`, summary.Errors, summary.Warnings, summary.Notes, summary.Labels)
	list(w, "findings", findings)
	w.value(`, "unchecked": `, append([]string{}, summary.Unchecked...))
	w.value(",\n"+`"verdict": `, summary.Verdict())
	w.value(`, "failed": `, summary.Failed)
	w.value(`, "version": `, summary.Evidence.Version)
	w.value(",\n"+`"options": `, append([]finding.Option{}, summary.Evidence.Options...))
	w.value(",\n"+`"checked": `, append([]string{}, summary.Evidence.Checked...))
	w.value(",\n"+`"schemas": `, append([]finding.Schema{}, summary.Evidence.Schemas...))
	if products != nil {
		list(w, "products", products)
	}
	fmt.Fprintln(w, "}")
	if w.err != nil {
		return w.err
	}
	return w.Flush()
}
