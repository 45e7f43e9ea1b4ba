package integrity_test

import (
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

func TestEachFaultOfABundleGetsItsOwnFinding(t *testing.T) {
	for name, test := range map[string]struct {
		spoil func(bundletest.Tree)
		want  []string
	}{
		"none": {func(bundletest.Tree) {}, nil},
		"absent file": {func(f bundletest.Tree) { delete(f, "data/a.txt") },
			[]string{"data/a.xml:11 error file.missing"}},
		"longer file": {func(f bundletest.Tree) { f["data/a.txt"] += "x" },
			[]string{"data/a.xml:12 error file.size_mismatch", "data/a.xml:13 error file.checksum_mismatch"}},
		"altered file": {func(f bundletest.Tree) { f.Edit("data/a.txt", "data", "date") },
			[]string{"data/a.xml:13 error file.checksum_mismatch"}},
		"file in another case": {func(f bundletest.Tree) { f.Move("data/a.txt", "data/A.TXT") },
			[]string{"data/a.xml:11 warning file.case_mismatch"}},
		"file outside the input": {func(f bundletest.Tree) { f.Edit("data/a.xml", ">a.txt", ">../../a.txt"); delete(f, "data/a.txt") },
			[]string{"data/a.xml:11 error file.outside_input"}},
		"path for a name": {func(f bundletest.Tree) {
			f.Edit("data/a.xml", ">a.txt", ">sub/a.txt")
			f.Move("data/a.txt", "data/sub/a.txt")
		},
			[]string{"data/a.xml:11 error file.path"}},
		"file of two products": {func(f bundletest.Tree) {
			f["data/b.xml"] = strings.ReplaceAll(f["data/a.xml"], ":a<", ":b<")
			delete(f, "data/b.txt")
		},
			[]string{"data/b.xml:11 error file.shared"}},
		"file without a label": {func(f bundletest.Tree) { f["data/notes.txt"] = "" },
			[]string{"data/notes.txt:0 warning file.unlabelled"}},
		"desktop litter": {func(f bundletest.Tree) { f["data/._a.xml"], f[".git/HEAD"] = "", "" },
			[]string{"data/._a.xml:0 warning file.skipped"}},
		"truncated label": {func(f bundletest.Tree) { f.Edit("data/a.xml", "</Product_Observational>\n", "") },
			[]string{"data/a.xml:15 error label.malformed"}},
		"truncated collection label": {func(f bundletest.Tree) { f.Edit("data/collection.xml", "</Inventory>", "") },
			[]string{"data/collection.xml:17 error label.malformed"}},
		"truncated bundle label": {func(f bundletest.Tree) { f.Edit("bundle.xml", "</title>", "") },
			[]string{"bundle.xml:9 error label.malformed"}},
		"empty XML file": {func(f bundletest.Tree) { f["data/c.xml"] = "" },
			[]string{"data/c.xml:1 warning label.unrecognized"}},
		"other XML": {func(f bundletest.Tree) { f["data/c.xml"], f["data/d.lblx"] = "<notes/>", "<notes/>" },
			[]string{"data/c.xml:0 warning label.unrecognized", "data/d.lblx:0 error label.unrecognized"}},
		"damaged XML as data": {func(f bundletest.Tree) {
			f.Edit("data/a.xml", "a.txt", "a_data.xml")
			f.Move("data/a.txt", "data/a_data.xml")
		}, nil},
		"label in Latin-1": {func(f bundletest.Tree) { f.Edit("data/a.xml", "Title", "Titr\xe9") },
			[]string{"data/a.xml:7 error label.encoding"}},
		"label declared Latin-1": {func(f bundletest.Tree) {
			f.Edit("data/a.xml", "Title", "Titr\xe9")
			f.Edit("data/a.xml", "UTF-8", "ISO-8859-1")
		},
			[]string{"data/a.xml:1 warning label.encoding"}},
		"label with a BOM": {func(f bundletest.Tree) { f["data/a.xml"] = "\ufeff" + f["data/a.xml"] }, nil},
		"absent member": {func(f bundletest.Tree) { delete(f, "data/b.xml"); delete(f, "data/b.txt") },
			[]string{"data/collection.csv:2 error integrity.member_not_found"}},
		"absent secondary member": {func(f bundletest.Tree) {
			f.Edit("data/collection.csv", "P,"+bundletest.ScanID("b"), "S,urn:nasa:pds:x:y:z")
		},
			[]string{"data/b.xml:5 warning integrity.orphan"}},
		"absent inventory": {func(f bundletest.Tree) { delete(f, "data/collection.csv") },
			[]string{"data/collection.xml:10 error file.missing"}},
		"member without a version": {func(f bundletest.Tree) { f.Edit("data/collection.csv", "b::1.0", "b") },
			[]string{"data/collection.csv:2 error integrity.missing_version"}},
		"member of another LID": {func(f bundletest.Tree) {
			f.Edit("data/collection.csv", "data:b", "date:b")
			f.Edit("data/b.xml", "data:b", "date:b")
		},
			[]string{"data/collection.csv:2 error integrity.member_prefix"}},
		"product as a bundle's member": {func(f bundletest.Tree) {
			f["bundle.xml"] = bundletest.BundleLabel("1.0", bundletest.CollectionLID, bundletest.ScanID("a"))
		},
			[]string{"bundle.xml:11 warning integrity.member_class"}},
		"unlisted collection": {func(f bundletest.Tree) { f["bundle.xml"] = bundletest.BundleLabel("1.0") },
			[]string{"data/collection.xml:5 warning integrity.orphan"}},
		"repeated LIDVID": {func(f bundletest.Tree) { f.AddScan("c", ""); f.Edit("data/c.xml", "data:c", "data:a") },
			[]string{"data/c.xml:5 error integrity.duplicate_lidvid"}},
		"reference into the bundle": {func(f bundletest.Tree) {
			f.AddScan("a",
				bundletest.InternalReference(bundletest.ScanID("b"), "x")+bundletest.InternalReference("urn:nasa:pds:elsewhere", "x")+"\n"+
					bundletest.InternalReference(bundletest.CollectionLID+":b::2.0", "x"))
		}, []string{"data/a.xml:10 warning integrity.reference_not_found"}},
		"wrapped reference": {func(f bundletest.Tree) {
			f.AddScan("a", bundletest.InternalReference(bundletest.ScanID("b")+"\n", "x"))
		},
			[]string{"data/a.xml:9 error identifier.line_break"}},
		"mixed extensions": {func(f bundletest.Tree) { f.Move("data/a.xml", "data/a.LBLX") },
			[]string{"data/collection.xml:5 warning integrity.mixed_extensions"}},
		"mixed models": {func(f bundletest.Tree) { f.Edit("data/a.xml", "1.21", "1.20"); f.Edit("data/b.xml", "1.21", "1.19") },
			[]string{"data/a.xml:8 warning label.model_versions"}},
		"names": {func(f bundletest.Tree) {
			f.Move("data/a.xml", "data/a 1.xml")
			f["data/browse/.git"], f["extras/.git"] = "", ""
		},
			[]string{"data/a 1.xml:0 error name.characters", "data/browse:0 warning name.reserved_folder"}},
	} {
		t.Run(name, func(t *testing.T) {
			files := bundletest.Sample()
			test.spoil(files)
			bundletest.ExpectFindings(t, files.Read(t, read.Options{}), test.want...)
			bundletest.ExpectFindings(t, files.Read(t, read.Options{ChecksOnly: true}, "bundle.xml"), test.want...)
		})
	}
}

func TestNamesThatDifferOnlyInCaseClash(t *testing.T) {
	files := bundletest.Sample()
	files["data/A.txt"] = files["data/a.txt"]
	bundletest.ExpectFindings(t, files.Read(t, read.Options{}), "data/A.txt:0 warning file.unlabelled", "data/a.txt:0 error name.case_clash")
}

func TestHostileLabelsGetOneFinding(t *testing.T) {
	const root = `<Product_Observational xmlns="` + label.PDS + `">`
	files := bundletest.Tree{
		"deep.xml":     root + strings.Repeat("<a>", 100_000),
		"entities.xml": `<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>` + root + "&b;</Product_Observational>",
		"external.xml": `<!DOCTYPE x [<!ENTITY a SYSTEM "../secret.txt">]>` + root + "&a;</Product_Observational>",
		"huge.xml":     root,
	}
	dir := files.Write(t)
	if err := os.Truncate(filepath.Join(dir, "huge.xml"), label.MaxSize+1); err != nil {
		t.Fatal(err)
	}
	a := bundletest.Read(t, read.Options{}, dir)
	bundletest.ExpectFindings(t, a, "deep.xml:1 error label.malformed", "entities.xml:1 error label.malformed",
		"external.xml:1 error label.malformed", "huge.xml:0 error label.too_large")
	for _, product := range a.Products {
		if product.Origin != archive.Unreadable || product.Errors != 1 || bundletest.Load(t, a, product).Label != nil {
			t.Errorf("%+v is not an unreadable product", product)
		}
	}
	bundletest.ExpectEqual(t, "the number of pages", len(a.Products), 4)
}

// Each of these would take minutes if any check looked through a whole class for each of its elements.
func TestLabelsWithVeryWideClassesAreChecked(t *testing.T) {
	const n = 50_000
	files := bundletest.Sample()
	files.AddScan("a",
		"<Target_Identification>"+strings.Repeat(bundletest.InternalReference(bundletest.MarsLID, "x"), n)+"</Target_Identification>"+
			"<Internal_Reference>"+strings.Repeat(bundletest.IDElement(bundletest.ScanID("absent")), n)+"</Internal_Reference>"+
			"<File_Area_Ancillary>"+strings.Repeat("<File><file_name>absent</file_name></File>", n)+"</File_Area_Ancillary>")
	product := bundletest.Find(t, files.Read(t, read.Options{}), bundletest.ScanID("a"))
	bundletest.ExpectEqual(t, "the counts", [3]int{product.Errors, product.Warnings, len(product.Context)}, [3]int{n, n, 1})
}

func TestRepeatedFaultIsCountedInFull(t *testing.T) {
	files := bundletest.Sample()
	for i := range 5000 {
		files["data/collection.csv"] += bundletest.Rows("P," + bundletest.ScanID(fmt.Sprint("absent", i)))
	}
	files["data/collection.xml"] = bundletest.CollectionLabel("1.0", "collection.csv", 5002)
	a := files.Read(t, read.Options{})
	collection := bundletest.Find(t, a, bundletest.CollectionLID+"::1.0")
	bundletest.ExpectEqual(t, "the collection's count", collection.Errors, 5000)
	bundletest.ExpectEqual(t, "the group's count", a.Summary.Groups[0].Count, 5000)
	bundletest.ExpectEqual(t, "the number kept", len(bundletest.Load(t, a, collection).Findings), 20)
}

func TestSettingsChangeSeverities(t *testing.T) {
	files := bundletest.Sample()
	files["data/a.txt"], files["data/notes.txt"] = "x", ""
	severities := finding.Severities{"file.*": finding.Note, validate.FileMD5Mismatch: finding.Off, integrity.FileUnlabelled: finding.Error}
	a := files.Read(t, read.Options{Severities: severities})
	bundletest.ExpectFindings(t, a, "data/a.xml:12 note file.size_mismatch", "data/notes.txt:0 error file.unlabelled")
	bundletest.ExpectEqual(t, "the product's errors", bundletest.Find(t, a, bundletest.ScanID("a")).Errors, 0)
}

func TestNoContentStillReadsInventoriesAndSaysWhatItSkipped(t *testing.T) {
	files := bundletest.Sample()
	delete(files, "data/a.txt")
	files["data/b.txt"], files["data/collection.csv"] = "x", "P,"+bundletest.ScanID("a")+"\nP,"+bundletest.ScanID("c")+"\n"
	a := files.Read(t, read.Options{NoContent: true})
	bundletest.ExpectFindings(t, a, "data/b.xml:5 warning integrity.orphan", "data/collection.csv:2 error integrity.member_not_found")
	if !strings.Contains(a.Summary.Unchecked[0], "--no-content") {
		t.Errorf("unchecked: %q", a.Summary.Unchecked)
	}
}

func TestManifestIsCheckedBothWays(t *testing.T) {
	files, manifest := bundletest.Sample(), "not a checksum\r\n"+strings.Repeat("0", 32)+"  ./input/data/gone.txt\r\n"
	for path, text := range files {
		if path == "data/a.xml" {
			text = "something else"
		}
		if path != "data/b.txt" {
			manifest += fmt.Sprintf("%X *input\\%s\r\n", md5.Sum([]byte(text)), strings.ReplaceAll(path, "/", `\`))
		}
	}
	options := read.Options{Manifest: filepath.Join(bundletest.Tree{"sums.md5": manifest}.Write(t), "sums.md5"), ChecksOnly: true}
	bundletest.ExpectFindings(t, files.Read(t, options),
		"data/a.xml:0 error manifest.checksum_mismatch", "data/b.xml:11 error manifest.file_not_listed",
		"sums.md5:1 error manifest.syntax", "sums.md5:2 warning manifest.file_absent")
	bundletest.ExpectFindings(t, files.Read(t, options, "data"),
		"a.xml:0 error manifest.checksum_mismatch", "b.xml:11 error manifest.file_not_listed",
		"sums.md5:1 error manifest.syntax", "sums.md5:2 warning manifest.file_absent")
	bundletest.ExpectFindings(t, files.Read(t, options, "data/a.xml"),
		"a.xml:0 error manifest.checksum_mismatch", "sums.md5:1 error manifest.syntax")
}
