package validate

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const (
	first  = "urn:nasa:pds:b:c:one::1.0"
	second = "urn:nasa:pds:b:c:two"
	clean  = "P," + first + "\r\nS," + second + "\r\n"
)

func parse(t interface{ Fatal(...any) }, text string) *label.Document {
	doc, err := label.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// collect returns the codes that a check reports, each marked with its severity
// unless that is the rule's.
func collect(check func(Report)) string {
	var codes []string
	check(func(f finding.Finding) {
		codes = append(codes, strings.TrimSpace(string(f.Code)+" "+string(f.Severity)))
	})
	return strings.Join(codes, ", ")
}

func readInventory(t interface{ Fatal(...any) }, text string) (members, codes string) {
	table := parse(t, "<Inventory><records>2</records><record_delimiter>carriage_return line_feed</record_delimiter></Inventory>").Root
	codes = collect(func(report Report) {
		list, err := (&Inventory{Table: table, File: "i.csv", Report: report}).Read(inPieces(text))
		if err != nil {
			t.Fatal(err)
		}
		for _, member := range list {
			members += fmt.Sprintln(member.ID, member.Secondary)
		}
	})
	return members, codes
}

// inPieces starts a byte at a time, so that a CRLF is split between two reads.
func inPieces(text string) io.Reader {
	head := min(len(text), 1000)
	return io.MultiReader(iotest.OneByteReader(strings.NewReader(text[:head])), strings.NewReader(text[head:]))
}

func inUTF16(order unicode.Endianness, bom unicode.BOMPolicy, text string) string {
	encoded, _ := unicode.UTF16(order, bom).NewEncoder().String(text)
	return encoded
}

const cleanMembers = first + " false\n" + second + " true\n"

func TestInventoryAsPeopleSaveItGivesTheSameMembers(t *testing.T) {
	for text, want := range map[string]string{
		clean: "",
		`"P","` + first + "\"\r\n S , " + second + "   \r\n": "",
		"\ufeff" + clean: "inventory.format",
		inUTF16(unicode.LittleEndian, unicode.UseBOM, clean):     "inventory.format",
		inUTF16(unicode.BigEndian, unicode.UseBOM, clean):        "inventory.format",
		strings.ReplaceAll(clean, ",", ";"):                      "inventory.format",
		strings.ReplaceAll(clean, ",", "\t"):                     "inventory.format",
		"Member Status,LIDVID_LID\r\n" + clean:                   "inventory.format",
		strings.ReplaceAll(clean, "\r\n", "\n"):                  "inventory.line_end",
		strings.ReplaceAll(clean, "\r\n", "\r"):                  "inventory.line_end",
		"# Exported: today\r\n" + clean + "#P," + first + "\r\n": "inventory.format",
		"Members\r\nof 2020\r\nStatus,LIDVID\r\n" + clean:        "inventory.format",
		clean + "\x1a\x00\x00":                                   "inventory.blank_line",
		strings.TrimSpace(clean):                                 "inventory.line_end",
		"\r\n" + clean + ",\r\n":                                 "inventory.blank_line, inventory.blank_line",
		strings.Replace(clean, "S,", "secondary,", 1):            "inventory.row",
		strings.Replace(clean, "P,", "", 1):                      "inventory.row",
		strings.Replace(clean, "::1.0", " :: 1.0", 1):            "inventory.row",
		strings.Replace(clean, "\r\n", ",\r\n", 1):               "inventory.row",
		clean + "S," + first + "\r\n":                            "inventory.duplicate_member, inventory.record_count",
		clean + strings.Repeat("x", maxLineLength+1) + "\r\nP,":  "inventory.row",
	} {
		if members, codes := readInventory(t, text); members != cleanMembers || codes != want {
			t.Errorf("%.120q gives %q and %q, want %q", text, members, codes, want)
		}
	}
}

func TestInventoryHabitsCombine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		choose := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "") }
		separator, end, quote, pad := choose(",", ";", "\t", "|", " "), choose("\r\n", "\n", "\r"), choose("", `"`), choose("", "  ")
		row := func(a, b string) string { return quote + a + quote + separator + pad + quote + b + quote + pad + end }
		text := choose("", row("status", "lidvid")) + row("P", first) + choose("", end) + row("S", second)
		text = choose(text, "\ufeff"+text, inUTF16(unicode.LittleEndian, unicode.UseBOM, text))
		if members, codes := readInventory(t, text); members != cleanMembers || strings.Contains(codes, "count") {
			t.Fatalf("%q gives %q and %q", text, members, codes)
		}
	})
}

func FuzzInventoryAndManifest(f *testing.F) {
	f.Add(clean)
	f.Add("MD5 () = \r\xff\xfe,")
	f.Fuzz(func(t *testing.T, text string) {
		if members, codes := readInventory(t, text); codes == "" && strings.Count(members, "\n") != 2 {
			t.Errorf("no finding, but the members are %q", members)
		}
		if err := ReadManifest(strings.NewReader(text), func(ManifestEntry) {}, func(finding.Finding) {}); err != nil {
			t.Error(err)
		}
	})
}

func TestManifestIsReadInEveryCommonForm(t *testing.T) {
	const sum = "0123456789abcdefABCDEF0123456789"
	text := "# comment\n" + sum + "  a/b c\r\n\n" + sum + " *a\\d\n" + "MD5 (e (1)) = " + sum + "\n" + sum + ",café\n" +
		sum + ",caf\xe9\n" + sum[1:] + "  short\r\n\x1a\x00"
	var paths []string
	codes := collect(func(report Report) {
		if err := ReadManifest(strings.NewReader(text), func(e ManifestEntry) { paths = append(paths, e.Path) }, report); err != nil {
			t.Fatal(err)
		}
	})
	if !slices.Equal(paths, []string{"a/b c", "a/d", "e (1)", "café"}) || codes != "manifest.syntax, manifest.syntax" {
		t.Errorf("got %q and %q", paths, codes)
	}
}
