package nasa

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

type jsonStyle struct {
	w *bufio.Writer
	// closing ends the section at hand, and separator comes before its next entry.
	closing, separator string
}

// write indents a value for its depth. Strings, numbers and lists of them always encode.
func (s *jsonStyle) write(before string, depth int, value any) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(strings.Repeat("  ", depth), "  ")
	_ = encoder.Encode(value)
	fmt.Fprintf(s.w, "%s%s", before, bytes.TrimSpace(text.Bytes()))
}

func (s *jsonStyle) head(configuration, parameters []setting) {
	object := func(settings []setting) map[string]string {
		values := map[string]string{}
		for _, each := range settings {
			values[each.name] = each.value
		}
		return values
	}
	s.write("{\n  \"title\": ", 1, "PDS Validation Tool Report")
	s.write(",\n  \"configuration\": ", 1, object(configuration))
	s.write(",\n  \"parameters\": ", 1, object(parameters))
}

func (s *jsonStyle) section(title string) {
	fmt.Fprintf(s.w, "%s,\n  %q: [", s.closing, nameOf(title))
	s.closing, s.separator = "\n  ]", "\n    "
}

func (s *jsonStyle) entry(e entry) {
	s.write(s.separator, 2, struct {
		Status       string    `json:"status"`
		Label        string    `json:"label"`
		LIDVID       string    `json:"lidvid"`
		Messages     []message `json:"messages"`
		Fragments    []content `json:"fragments"`
		DataContents []content `json:"dataContents"`
	}{e.status, e.target, e.lidvid, append([]message{}, e.messages...), []content{}, append([]content{}, e.contents...)})
	s.separator = ",\n    "
}

// foot writes some numbers as strings, as that tool does.
func (s *jsonStyle) foot(sum summary) {
	object := func(o outcomes) map[string]string {
		counts := map[string]string{}
		o.each(func(word string, count int) { counts[word] = strconv.Itoa(count) })
		return counts
	}
	types := []map[string]string{}
	for _, name := range sum.sortedTypes() {
		types = append(types, map[string]string{"messageType": name, "total": strconv.FormatInt(sum.types[name], 10)})
	}
	s.write(s.closing+",\n  \"summary\": ", 1, struct {
		Products  int                 `json:"totalProducts"`
		Errors    int64               `json:"totalErrors"`
		Warnings  int64               `json:"totalWarnings"`
		Single    map[string]string   `json:"productValidation"`
		Integrity map[string]string   `json:"referentialIntegrity"`
		Types     []map[string]string `json:"messageTypes"`
	}{sum.products.total(), sum.errors, sum.warnings, object(sum.products), object(sum.checks), types})
	fmt.Fprint(s.w, "\n}\n")
}
