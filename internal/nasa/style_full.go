package nasa

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

type fullStyle struct{ w *bufio.Writer }

func (s *fullStyle) head(configuration, parameters []setting) {
	fmt.Fprint(s.w, "\nPDS Validate Tool Report\n")
	s.settings("Configuration", configuration)
	s.settings("Parameters", parameters)
	fmt.Fprint(s.w, "\n\n")
}

func (s *fullStyle) settings(title string, settings []setting) {
	fmt.Fprintf(s.w, "\n%s:\n", title)
	width := 0
	for _, each := range settings {
		width = max(width, len(each.title))
	}
	for _, each := range settings {
		fmt.Fprintf(s.w, "   %-*s     %s\n", width, each.title, fault.Printable(each.value))
	}
}

func (s *fullStyle) section(title string) { fmt.Fprintf(s.w, "\n%s\n", title) }

func (s *fullStyle) entry(e entry) {
	if e.lidvid != "" {
		e.target += " (" + e.lidvid + ")"
	}
	fmt.Fprintf(s.w, "\n  %s: %s\n", e.status, fault.Printable(e.target))
	s.messages(e.messages)
	for _, c := range e.contents {
		fmt.Fprintf(s.w, "    Begin Content Validation: %s\n", fault.Printable(c.DataFile))
		s.messages(c.Messages)
		fmt.Fprintf(s.w, "    End Content Validation: %s\n", fault.Printable(c.DataFile))
	}
	if e.progress != "" {
		fmt.Fprintf(s.w, "        %s\n", e.progress)
	}
}

func (s *fullStyle) messages(messages []message) {
	for _, m := range messages {
		fmt.Fprintf(s.w, "      %s  [%s]   %s%s\n", m.Level, m.Type, placeOf(m), m.Message)
	}
}

func placeOf(m message) string {
	var parts []string
	for _, part := range [][2]string{
		{"data object ", m.Table}, {"record ", number(m.Record)}, {"field ", number(int64(m.Field))},
		{"array ", m.Array}, {"location ", m.Location}, {"line ", number(int64(m.Line))},
	} {
		if part[1] != "" {
			parts = append(parts, part[0]+part[1])
		}
	}
	if parts == nil {
		return ""
	}
	return strings.Join(parts, ", ") + ": "
}

// number is empty for a place that is not known.
func number(n int64) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(n, 10)
}

func (s *fullStyle) foot(sum summary) {
	fmt.Fprintf(s.w, "\nSummary:\n\n  %d product(s)\n  %d error(s)\n  %d warning(s)\n", sum.products.total(), sum.errors, sum.warnings)
	fmt.Fprint(s.w, "\n  Product Validation Summary:\n")
	sum.products.each(func(word string, count int) { fmt.Fprintf(s.w, "    %-10d product(s) %s\n", count, word) })
	fmt.Fprint(s.w, "\n  Referential Integrity Check Summary:\n")
	sum.checks.each(func(word string, count int) { fmt.Fprintf(s.w, "    %-10d check(s) %s\n", count, word) })
	fmt.Fprintln(s.w)
	if len(sum.types) > 0 {
		fmt.Fprintln(s.w, "  Message Types:")
	}
	for _, name := range sum.sortedTypes() {
		fmt.Fprintf(s.w, "    %-10d   %s\n", sum.types[name], name)
	}
	fmt.Fprint(s.w, "\nEnd of Report\n")
}
