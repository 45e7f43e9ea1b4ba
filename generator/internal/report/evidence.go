package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/fault"
)

// Evidence writes the head of a text report: the version, the options, the schemas and what was checked.
func Evidence(out io.Writer, evidence finding.Evidence) error {
	w := bufio.NewWriter(out)
	fmt.Fprintln(w, "Version: pdssite", fault.Printable(evidence.Version))
	var options []string
	for _, option := range evidence.Options {
		options = append(options, option.Name+"="+option.Value)
	}
	fmt.Fprintln(w, "Options:", fault.Printable(cmp.Or(strings.Join(options, ", "), "the defaults")))
	for _, schema := range evidence.Schemas {
		fmt.Fprintf(w, "Schema:  sha256:%s  %s\n", schema.SHA256, fault.Printable(schema.Name))
	}
	if len(evidence.Schemas) == 0 {
		fmt.Fprintln(w, "Schema:  none")
	}
	fmt.Fprintf(w, "Checks:  %s\n\n", fault.Printable(strings.Join(evidence.Checked, "; ")))
	return w.Flush()
}
