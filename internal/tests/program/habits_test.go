package program

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func utf16(text string) string {
	encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

func replacing(from, to string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, from, to) }
}

func startingWith(start string) func(string) string {
	return func(text string) string { return start + text }
}

// records returns what a bundle's site knows of its products, apart from their files.
func records(t *testing.T, bundle string) string {
	t.Helper()
	site := filepath.Join(t.TempDir(), "site")
	pdssite(t, 0, "build", bundle, "-o", site, "--no-offline")
	return pdssite(t, 0, "query", site, "--accept", "text/csv", "api/search/1/products?limit=100&fields=lidvid,title,"+
		"pds:Time_Coordinates.pds:start_date_time,ops:Provenance.ops:parent_collection_identifier,ops:Provenance.ops:parent_bundle_identifier")
}

// rewrite changes each file that has an ending.
func rewrite(t *testing.T, bundle, ending string, change func(string) string) {
	for name, data := range contents(t, bundle) {
		if strings.HasSuffix(name, ending) {
			write(t, bundle, name, change(string(data)))
		}
	}
}

func TestBundleAsPeopleHaveItGivesTheSameRecords(t *testing.T) {
	fresh := func() string {
		bundle, _ := example(t, 4, nil)
		rewrite(t, bundle, ".xml", replacing("<title>", "<title>Étude: "))
		return bundle
	}
	want := records(t, fresh())
	expect(t, want, "Étude: KIRS", `spectrum_0000004::1.0","urn:nasa:pds:kestrel:`)
	for _, habit := range []struct {
		name, ending string
		change       func(string) string
	}{
		{"BOM", "", startingWith("\ufeff")},
		{"UTF-16 labels", ".xml", utf16},
		{"UTF-16 tables and inventories", ".csv", utf16},
		{"CR alone", "", strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace},
		{"blank lines", "", replacing("\n", "\n\n")},
		{"semicolons", ".csv", replacing(",", " ; ")},
		{"header rows", ".csv", startingWith("Status,LIDVID\r\n")},
		{"declared Latin-1", ".xml", func(text string) string {
			encoded, err := charmap.ISO8859_1.NewEncoder().String(strings.Replace(text, "UTF-8", "ISO-8859-1", 1))
			must(t, err)
			return encoded
		}},
	} {
		bundle := fresh()
		rewrite(t, bundle, habit.ending, habit.change)
		if records(t, bundle) != want {
			t.Errorf("%s change the records:\n%s", habit.name, records(t, bundle))
		}
	}

	// A disc has turned the names to upper case, and desktops have left their files.
	disc := t.TempDir()
	for name, data := range contents(t, fresh()) {
		dir, base := filepath.Split(strings.ToUpper(name))
		write(t, disc, dir+base, string(data))
		for _, litter := range []string{"._" + base, ".DS_Store", "Thumbs.db"} {
			write(t, disc, dir+litter, "\x00\x05\x16\x07")
		}
		for _, copies := range []string{".Trash-1000/files/", "$RECYCLE.BIN/", dir + ".ipynb_checkpoints/"} {
			write(t, disc, copies+base, strings.Replace(string(data), "</logical_identifier>", "_draft</logical_identifier>", 1))
		}
	}
	if got := records(t, disc); got != want {
		t.Errorf("the copy from a disc has other records:\n%s", got)
	}
	site := filepath.Join(t.TempDir(), "site")
	expect(t, pdssite(t, 0, "build", disc, "-o", site), "case")
	pdssite(t, 0, "verify", site)
	if litter, _ := fs.Glob(os.DirFS(site), "archive/*/.*"); len(litter) > 0 {
		t.Errorf("%v is published", litter)
	}
}

func TestTableAsASpreadsheetSavesItGetsItsCauseNamed(t *testing.T) {
	const product = "data_spectrometer/part_0000/spectrum_0000004"
	bundle, _ := example(t, 4, nil)
	label, clean := filepath.Join(bundle, product+".xml"), read(t, bundle, product+".csv")
	for cause, change := range map[string]func(string) string{
		"separated by semicolons": replacing(",", ";"),
		"separated by tabs":       replacing(",", "\t"),
		"is a blank line":         replacing("good\r\n", "good\r\n\r\n"),
		"surplus delimiter":       replacing("good\r\n", "good,\r\n"),
		"UTF-16":                  utf16,
		"is a header row":         startingWith("Wavelength,Reflectance,Uncertainty,quality\r\n"),
	} {
		write(t, bundle, product+".csv", change(clean))
		expect(t, pdssite(t, 1, "validate", label), cause)
		expect(t, pdssite(t, 1, "transform", label, "--to", "csv"), cause)
	}
}

func TestAReportOrPatchReplacesNothingOfADelivery(t *testing.T) {
	bundle, _ := example(t, 1, nil)
	dir, before := t.TempDir(), contents(t, bundle)
	for _, name := range []string{"bundle_kestrel.xml", "readme.txt"} {
		expect(t, pdssite(t, 2, "validate", "-r", filepath.Join(bundle, name), bundle), "another name")
		if read(t, bundle, name) != string(before[name]) {
			t.Errorf("%s was replaced", name)
		}
	}
	write(t, dir, "delivery.zip", "PK")
	expect(t, pdssite(t, 2, "validate", "--patch", filepath.Join(dir, "delivery.zip"), bundle), "is no patch")
	if read(t, dir, "delivery.zip") != "PK" {
		t.Error("the delivery was replaced")
	}
	write(t, dir, "fixes", "--- a/earlier.xml\n")
	for range 2 {
		pdssite(t, 0, "validate", bundle, "--patch", filepath.Join(dir, "fixes"), "-r", filepath.Join(dir, "report.xml"))
	}
}
