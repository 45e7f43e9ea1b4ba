// Package report writes findings for people and for programs.
//
// Every format shows the same findings in the same order, and text from the
// archive stays text: it cannot steer a terminal or break the markup.
package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
)

// Text writes up to examples findings of each group, then the totals, and last
// what went unchecked. With no examples it gives a line for each group.
func Text(out io.Writer, summary finding.Summary, examples int) error {
	w := bufio.NewWriter(out)
	for _, group := range summary.Groups {
		writeGroup(w, group, examples)
	}
	if len(summary.Groups) > 0 {
		writeTable(w, summary.Groups)
	}
	fmt.Fprintln(w, Totals(summary))
	for _, sentence := range summary.Unchecked {
		fmt.Fprintln(w, "Unchecked:", fault.Printable(sentence))
	}
	return w.Flush()
}

func writeGroup(w io.Writer, group finding.Group, examples int) {
	shown := group.Examples[:min(examples, len(group.Examples))]
	for _, example := range shown {
		fmt.Fprint(w, Diagnostic(example))
	}
	if len(shown) == 0 {
		return
	}
	if rest := group.Count - int64(len(shown)); rest > 0 {
		fmt.Fprintf(w, "and %s more [%s]\n", wording.Number(rest), group.Rule.Code)
	}
	fmt.Fprintln(w)
}

func writeTable(w io.Writer, groups []finding.Group) {
	countWidth, codeWidth := 0, 0
	for _, group := range groups {
		countWidth, codeWidth = max(countWidth, len(wording.Number(group.Count))), max(codeWidth, len(group.Rule.Code))
	}
	for _, group := range groups {
		fmt.Fprintf(w, "  %*s  %-7s  %-*s  %s\n",
			countWidth, wording.Number(group.Count), group.Severity, codeWidth, group.Rule.Code, group.Rule.Summary)
	}
}

// Diagnostic returns the lines that give a finding's place, fault, evidence and fix.
func Diagnostic(f finding.Finding) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s: %s [%s]\n", fault.Printable(Place(f)), f.Severity, fault.Printable(f.Message), f.Code)
	if evidence := fault.Printable(f.Evidence); evidence != "" {
		fmt.Fprintf(&text, "    %s\n", evidence)
		if mark := fault.Printable(f.Mark); mark != "" && mark != evidence {
			// Within an element, the value may also be a part of the tag's name.
			at := strings.Index(evidence, ">"+mark+"<") + 1
			if at == 0 {
				at = strings.Index(evidence, mark)
			}
			if at >= 0 {
				indent := strings.Repeat(" ", utf8.RuneCountInString(evidence[:at]))
				fmt.Fprintf(&text, "    %s%s\n", indent, strings.Repeat("^", utf8.RuneCountInString(mark)))
			}
		}
	}
	if f.Fix != "" {
		fmt.Fprintf(&text, "  %s\n", fault.Printable(f.Fix))
	}
	return text.String()
}

// Place returns a finding's file, with its line or its record and field.
func Place(f finding.Finding) string {
	place := f.File
	if f.Line > 0 {
		place += ":" + strconv.Itoa(f.Line)
	}
	var within []string
	if f.Record > 0 {
		within = append(within, "record "+strconv.FormatInt(f.Record, 10))
	}
	if f.Field != "" {
		within = append(within, `field "`+f.Field+`"`)
	}
	if within != nil {
		place += ": " + strings.Join(within, ", ")
	}
	return place
}

// Totals returns a sentence such as "Checked 25 labels: 1 error, 0 warnings."
func Totals(summary finding.Summary) string {
	counts := []string{wording.Counted(summary.Errors, "error"), wording.Counted(summary.Warnings, "warning")}
	if summary.Notes > 0 {
		counts = append(counts, wording.Counted(summary.Notes, "note"))
	}
	return fmt.Sprintf("Checked %s: %s.", wording.Counted(summary.Labels, "label"), strings.Join(counts, ", "))
}
