package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/fault"
)

const explanationWidth = 78

// Explain writes the rule of a code, or those of a family such as "file.*".
// For "all" it lists every code.
func Explain(out io.Writer, code finding.Code) error {
	w := bufio.NewWriter(out)
	rules := finding.Matching(code)
	if len(rules) == 0 {
		rules = finding.Matching(code + ".*")
	}
	switch {
	case code == "all":
		width := 0
		for _, rule := range finding.Rules() {
			width = max(width, len(rule.Code))
		}
		for _, rule := range finding.Rules() {
			fmt.Fprintf(w, "%-*s  %-7s  %s\n", width, rule.Code, rule.Severity, rule.Summary)
		}
	case len(rules) == 0:
		return fault.Usage("%s", finding.NoSuchCode(code))
	}
	for i, rule := range rules {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s (%s): %s\n\n", rule.Code, rule.Severity, rule.Summary)
		writeWrapped(w, rule.Detail)
		for _, c := range rule.Code.Cases() {
			writeWrapped(w, c.String())
		}
		if rule.Section != "" {
			writeWrapped(w, "See the PDS4 Standards Reference, section "+rule.Section+".")
		}
	}
	return w.Flush()
}

func writeWrapped(w io.Writer, paragraph string) {
	line := " "
	for word := range strings.FieldsSeq(paragraph) {
		if len(line) > 1 && len(line)+1+len(word) > explanationWidth {
			fmt.Fprintln(w, line)
			line = " "
		}
		line += " " + word
	}
	fmt.Fprintln(w, line)
}
