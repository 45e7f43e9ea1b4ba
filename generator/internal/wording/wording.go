// Package wording puts counts, sizes, times and label text into the words that pages and messages share.
package wording

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// Counted returns "1 product" or "2,000 products".
func Counted[T int | int64](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Number writes a count with commas between its thousands.
func Number[T int | int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// ByteSize returns "12 bytes" or "3.4 MB".
func ByteSize(size int64) string {
	if size < 0 {
		return "size unknown"
	}
	if size < 1000 {
		return Counted(size, "byte")
	}
	value, prefix := float64(size)/1000, 0
	for ; value >= 999.5; prefix++ {
		value /= 1000
	}
	return fmt.Sprintf("%.3g %cB", value, "kMGTPE"[prefix])
}

// ReadableTime turns an ISO instant into "2019-03-01 12:00:05", or a bare date at midnight.
func ReadableTime(instant string) string {
	date, clock, _ := strings.Cut(strings.TrimSuffix(strings.TrimSuffix(instant, pdstime.EndOfDay), "Z"), "T")
	if strings.Trim(clock, "0:.") == "" {
		return date
	}
	return date + " " + clock
}

// DateOf returns the date of an ISO instant.
func DateOf(instant string) string {
	date, _, _ := strings.Cut(instant, "T")
	return date
}

// Dates returns a span of time to the day.
func Dates(start, stop string) string {
	start, stop = DateOf(start), DateOf(stop)
	switch {
	case start == stop:
		return start
	case stop == "":
		return "from " + start
	case start == "":
		return "until " + stop
	}
	return start + " to " + stop
}

var kinds = map[string]string{
	"":                              "Label",
	"Product_Observational":         "Observation",
	"Product_Browse":                "Browse product",
	"Product_Context":               "Context product",
	"Product_Composite":             "Composite product",
	"Product_External":              "External product",
	"Product_Ancillary":             "Ancillary product",
	"Product_Metadata_Supplemental": "Supplemental metadata",
	"Product_SPICE_Kernel":          "SPICE kernel",
	"Product_XML_Schema":            "XML schema",
	"Product_File_Text":             "Text file",
	"Product_Data_Set_PDS3":         "PDS3 data set",
}

// KindOf names a product class for people.
func KindOf(class string) string {
	if kind, known := kinds[class]; known {
		return kind
	}
	return Spaced(strings.TrimPrefix(class, "Product_"))
}

// Spaced turns a name of the standard into words.
func Spaced(name string) string {
	return strings.ReplaceAll(name, "_", " ")
}

// Shorten cuts text to about so many bytes, at a word's end where there is one.
func Shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	cut := strings.LastIndexByte(text[:limit], ' ')
	if cut < limit/2 {
		for cut = limit; cut > 0 && !utf8.RuneStart(text[cut]); {
			cut--
		}
	}
	return text[:cut] + "…"
}

// Paragraph is part of a label's text. Laid-out ones, such as tables, keep their lines.
type Paragraph struct {
	Text    string
	LaidOut bool
}

var (
	blankLine = regexp.MustCompile(`\n[ \t]*\n`)
	columnGap = regexp.MustCompile(`\S {3,}\S|\S\t+\S|[-=_]{5,}`)
)

// Prose splits a label's text into paragraphs, which the caller must not change.
func Prose(text string) []Paragraph {
	if !strings.Contains(text, "\n") {
		return []Paragraph{{Text: label.Collapse(text)}}
	}
	return knownProse(text)
}

var knownProse = memo.Of(paragraphsOf)

func paragraphsOf(text string) (paragraphs []Paragraph) {
	for _, part := range blankLine.Split(text, -1) {
		if collapsed := label.Collapse(part); collapsed == "" {
			continue
		} else if strings.Contains(strings.TrimSpace(part), "\n") && len(columnGap.FindAllStringIndex(part, 2)) == 2 {
			paragraphs = append(paragraphs, Paragraph{dedent(part), true})
		} else {
			paragraphs = append(paragraphs, Paragraph{Text: collapsed})
		}
	}
	return paragraphs
}

func dedent(text string) string {
	lines := slices.DeleteFunc(strings.Split(strings.TrimRight(text, " \t\n"), "\n"), func(line string) bool {
		return strings.Trim(line, " \t") == ""
	})
	margin := len(text)
	for _, line := range lines {
		margin = min(margin, len(line)-len(strings.TrimLeft(line, " \t")))
	}
	for i := range lines {
		lines[i] = lines[i][margin:]
	}
	return strings.Join(lines, "\n")
}

// Link is text that leads somewhere, unless URL is empty.
type Link struct {
	Text, URL string
	Note      string
	Current   bool
}
