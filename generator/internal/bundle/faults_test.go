package bundle

import (
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

func TestEachFaultOfABundleGetsItsOwnFinding(t *testing.T) {
	for name, test := range map[string]struct {
		spoil func(tree)
		want  []string
	}{
		"none": {func(tree) {}, nil},
		"absent file": {func(f tree) { delete(f, "data/a.txt") },
			[]string{"data/a.xml:11 error file.missing"}},
		"longer file": {func(f tree) { f["data/a.txt"] += "x" },
			[]string{"data/a.xml:12 error file.size_mismatch", "data/a.xml:13 error file.checksum_mismatch"}},
		"altered file": {func(f tree) { f.edit("data/a.txt", "data", "date") },
			[]string{"data/a.xml:13 error file.checksum_mismatch"}},
		"file in another case": {func(f tree) { f.move("data/a.txt", "data/A.TXT") },
			[]string{"data/a.xml:11 warning file.case_mismatch"}},
		"file outside the input": {func(f tree) { f.edit("data/a.xml", ">a.txt", ">../../a.txt"); delete(f, "data/a.txt") },
			[]string{"data/a.xml:11 error file.outside_input"}},
		"path for a name": {func(f tree) { f.edit("data/a.xml", ">a.txt", ">sub/a.txt"); f.move("data/a.txt", "data/sub/a.txt") },
			[]string{"data/a.xml:11 error file.path"}},
		"file of two products": {func(f tree) {
			f["data/b.xml"] = strings.ReplaceAll(f["data/a.xml"], ":a<", ":b<")
			delete(f, "data/b.txt")
		},
			[]string{"data/b.xml:11 error file.shared"}},
		"file without a label": {func(f tree) { f["data/notes.txt"] = "" },
			[]string{"data/notes.txt:0 warning file.unlabelled"}},
		"desktop litter": {func(f tree) { f["data/._a.xml"], f[".git/HEAD"] = "", "" },
			[]string{"data/._a.xml:0 warning file.skipped"}},
		"truncated label": {func(f tree) { f.edit("data/a.xml", "</Product_Observational>\n", "") },
			[]string{"data/a.xml:15 error label.malformed"}},
		"truncated collection label": {func(f tree) { f.edit("data/collection.xml", "</Inventory>", "") },
			[]string{"data/collection.xml:17 error label.malformed"}},
		"truncated bundle label": {func(f tree) { f.edit("bundle.xml", "</title>", "") },
			[]string{"bundle.xml:9 error label.malformed"}},
		"empty XML file": {func(f tree) { f["data/c.xml"] = "" },
			[]string{"data/c.xml:1 warning label.unrecognized"}},
		"other XML": {func(f tree) { f["data/c.xml"], f["data/d.lblx"] = "<notes/>", "<notes/>" },
			[]string{"data/c.xml:0 warning label.unrecognized", "data/d.lblx:0 error label.unrecognized"}},
		"damaged XML as data": {func(f tree) { f.edit("data/a.xml", "a.txt", "a_data.xml"); f.move("data/a.txt", "data/a_data.xml") }, nil},
		"label in Latin-1": {func(f tree) { f.edit("data/a.xml", "Title", "Titr\xe9") },
			[]string{"data/a.xml:7 error label.encoding"}},
		"label declared Latin-1": {func(f tree) { f.edit("data/a.xml", "Title", "Titr\xe9"); f.edit("data/a.xml", "UTF-8", "ISO-8859-1") },
			[]string{"data/a.xml:1 warning label.encoding"}},
		"label with a BOM": {func(f tree) { f["data/a.xml"] = "\ufeff" + f["data/a.xml"] }, nil},
		"absent member": {func(f tree) { delete(f, "data/b.xml"); delete(f, "data/b.txt") },
			[]string{"data/collection.csv:2 error integrity.member_not_found"}},
		"absent secondary member": {func(f tree) { f.edit("data/collection.csv", "P,"+scanID("b"), "S,urn:nasa:pds:x:y:z") },
			[]string{"data/b.xml:5 warning integrity.orphan"}},
		"absent inventory": {func(f tree) { delete(f, "data/collection.csv") },
			[]string{"data/collection.xml:10 error file.missing"}},
		"member without a version": {func(f tree) { f.edit("data/collection.csv", "b::1.0", "b") },
			[]string{"data/collection.csv:2 error integrity.missing_version"}},
		"member of another LID": {func(f tree) {
			f.edit("data/collection.csv", "data:b", "date:b")
			f.edit("data/b.xml", "data:b", "date:b")
		},
			[]string{"data/collection.csv:2 error integrity.member_prefix"}},
		"product as a bundle's member": {func(f tree) { f["bundle.xml"] = bundleLabel("1.0", collectionLID, scanID("a")) },
			[]string{"bundle.xml:11 warning integrity.member_class"}},
		"unlisted collection": {func(f tree) { f["bundle.xml"] = bundleLabel("1.0") },
			[]string{"data/collection.xml:5 warning integrity.orphan"}},
		"repeated LIDVID": {func(f tree) { f.addScan("c", ""); f.edit("data/c.xml", "data:c", "data:a") },
			[]string{"data/c.xml:5 error integrity.duplicate_lidvid"}},
		"reference into the bundle": {func(f tree) {
			f.addScan("a", link(scanID("b"), "x")+link("urn:nasa:pds:elsewhere", "x")+"\n"+link(collectionLID+":b::2.0", "x"))
		}, []string{"data/a.xml:10 warning integrity.reference_not_found"}},
		"wrapped reference": {func(f tree) { f.addScan("a", link(scanID("b")+"\n", "x")) },
			[]string{"data/a.xml:9 error identifier.line_break"}},
		"mixed extensions": {func(f tree) { f.move("data/a.xml", "data/a.LBLX") },
			[]string{"data/collection.xml:5 warning integrity.mixed_extensions"}},
		"mixed models": {func(f tree) { f.edit("data/a.xml", "1.21", "1.20"); f.edit("data/b.xml", "1.21", "1.19") },
			[]string{"data/a.xml:8 warning label.model_versions"}},
		"names": {func(f tree) { f.move("data/a.xml", "data/a 1.xml"); f["data/browse/.git"], f["extras/.git"] = "", "" },
			[]string{"data/a 1.xml:0 error name.characters", "extras:0 warning name.convention", "data/browse:0 warning name.reserved_folder"}},
	} {
		t.Run(name, func(t *testing.T) {
			files := sample()
			test.spoil(files)
			dir := files.write(t)
			expectFindings(t, read(t, Options{}, dir), test.want...)
			expectFindings(t, read(t, Options{ChecksOnly: true}, filepath.Join(dir, "bundle.xml")), test.want...)
		})
	}
}

func TestNamesThatDifferOnlyInCaseClash(t *testing.T) {
	files := sample()
	files["data/A.txt"] = files["data/a.txt"]
	dir := files.write(t)
	if entries, _ := os.ReadDir(filepath.Join(dir, "data")); len(entries) != len(files)-1 {
		t.Skip("this disk does not tell upper from lower case")
	}
	expectFindings(t, read(t, Options{}, dir), "data/A.txt:0 warning file.unlabelled", "data/a.txt:0 error name.case_clash")
}

func TestHostileLabelsGetOneFinding(t *testing.T) {
	const root = `<Product_Observational xmlns="` + label.PDS + `">`
	files := tree{
		"deep.xml":     root + strings.Repeat("<a>", 100_000),
		"entities.xml": `<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>` + root + "&b;</Product_Observational>",
		"external.xml": `<!DOCTYPE x [<!ENTITY a SYSTEM "../secret.txt">]>` + root + "&a;</Product_Observational>",
		"huge.xml":     root,
	}
	dir := files.write(t)
	if err := os.Truncate(filepath.Join(dir, "huge.xml"), label.MaxSize+1); err != nil {
		t.Fatal(err)
	}
	archive := read(t, Options{}, dir)
	expectFindings(t, archive, "deep.xml:1 error label.malformed", "entities.xml:1 error label.malformed",
		"external.xml:1 error label.malformed", "huge.xml:0 error label.too_large")
	for _, product := range archive.Products {
		if product.Origin != Unreadable || product.Errors != 1 || load(t, archive, product).Label != nil {
			t.Errorf("%+v is not an unreadable product", product)
		}
	}
	expectEqual(t, "the number of pages", len(archive.Products), 4)
}

// Each of these would take minutes if any check looked through a whole class for each of its elements.
func TestLabelsWithVeryWideClassesAreChecked(t *testing.T) {
	const n = 50_000
	files := sample()
	files.addScan("a", "<Target_Identification>"+strings.Repeat(link(marsLID, "x"), n)+"</Target_Identification>"+
		"<Internal_Reference>"+strings.Repeat(reference(scanID("absent")), n)+"</Internal_Reference>"+
		"<File_Area_Ancillary>"+strings.Repeat("<File><file_name>absent</file_name></File>", n)+"</File_Area_Ancillary>")
	product := find(t, read(t, Options{}, files.write(t)), scanID("a"))
	expectEqual(t, "the counts", [3]int{product.Errors, product.Warnings, len(product.Context)}, [3]int{n, n, 1})
}

func TestRepeatedFaultIsCountedInFull(t *testing.T) {
	files := sample()
	for i := range 5000 {
		files["data/collection.csv"] += rows("P," + scanID(fmt.Sprint("absent", i)))
	}
	files["data/collection.xml"] = collectionLabel("1.0", "collection.csv", 5002)
	archive := read(t, Options{}, files.write(t))
	collection := find(t, archive, collectionLID+"::1.0")
	expectEqual(t, "the collection's count", collection.Errors, 5000)
	expectEqual(t, "the group's count", archive.Summary.Groups[0].Count, 5000)
	expectEqual(t, "the number kept", len(load(t, archive, collection).Findings), 20)
}

func TestSettingsChangeSeverities(t *testing.T) {
	files := sample()
	files["data/a.txt"], files["data/notes.txt"] = "x", ""
	severities := finding.Severities{"file.*": finding.Note, finding.FileMD5Mismatch: finding.Off, finding.FileUnlabelled: finding.Error}
	archive := read(t, Options{Severities: severities}, files.write(t))
	expectFindings(t, archive, "data/a.xml:12 note file.size_mismatch", "data/notes.txt:0 error file.unlabelled")
	expectEqual(t, "the product's errors", find(t, archive, scanID("a")).Errors, 0)
}

func TestNoContentStillReadsInventoriesAndSaysWhatItSkipped(t *testing.T) {
	files := sample()
	delete(files, "data/a.txt")
	files["data/b.txt"], files["data/collection.csv"] = "x", "P,"+scanID("a")+"\nP,"+scanID("c")+"\n"
	archive := read(t, Options{NoContent: true}, files.write(t))
	expectFindings(t, archive, "data/b.xml:5 warning integrity.orphan", "data/collection.csv:2 error integrity.member_not_found")
	if !strings.Contains(archive.Summary.Unchecked[0], "--no-content") {
		t.Errorf("unchecked: %q", archive.Summary.Unchecked)
	}
}

func TestManifestIsCheckedBothWays(t *testing.T) {
	files, manifest := sample(), "not a checksum\r\n"+strings.Repeat("0", 32)+"  ./input/data/gone.txt\r\n"
	for path, text := range files {
		if path == "data/a.xml" {
			text = "something else"
		}
		if path != "data/b.txt" {
			manifest += fmt.Sprintf("%X *input\\%s\r\n", md5.Sum([]byte(text)), strings.ReplaceAll(path, "/", `\`))
		}
	}
	options := Options{Manifest: filepath.Join(tree{"sums.md5": manifest}.write(t), "sums.md5"), ChecksOnly: true}
	dir := files.write(t)
	expectFindings(t, read(t, options, dir),
		"data/a.xml:0 error manifest.checksum_mismatch", "data/b.xml:11 error manifest.file_not_listed",
		"sums.md5:1 error manifest.syntax", "sums.md5:2 warning manifest.file_absent")
	expectFindings(t, read(t, options, filepath.Join(dir, "data")),
		"a.xml:0 error manifest.checksum_mismatch", "b.xml:11 error manifest.file_not_listed",
		"sums.md5:1 error manifest.syntax", "sums.md5:2 warning manifest.file_absent")
	expectFindings(t, read(t, options, filepath.Join(dir, "data", "a.xml")),
		"a.xml:0 error manifest.checksum_mismatch", "sums.md5:1 error manifest.syntax")
}

func TestCheckThatPanicsCostsOneFinding(t *testing.T) {
	w := &worker{}
	w.guard(func() { panic("defect") })
	if got := w.list.Findings(); len(got) != 1 || got[0].Code != finding.LabelCheckFailed {
		t.Errorf("got %+v", got)
	}
}
