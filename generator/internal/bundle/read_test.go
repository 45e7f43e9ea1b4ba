package bundle

import (
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

func TestDetailIsLoadedWithoutTheInput(t *testing.T) {
	files := sample()
	files.addScan("a", `<Observation_Area><Time_Coordinates><start_date_time>2019-060T01:02Z</start_date_time>
		<stop_date_time xsi:nil="true"/></Time_Coordinates><m:x xmlns:m="urn:m" m:unit="s">one<m:y/>two</m:x></Observation_Area>`)
	dir := files.write(t)
	archive := read(t, Options{}, dir)
	if err := os.RemoveAll(filepath.Join(dir, "data")); err != nil {
		t.Fatal(err)
	}
	product := find(t, archive, scanID("a"))
	expectEqual(t, "the product", fmt.Sprint(product.Class, "|", product.Title, "|", product.Path, "|", product.Start, "|", product.Stop),
		"Product_Observational|Title of urn:nasa:pds:demo:data:a|demo/data/a.xml|2019-03-01T01:02:00Z|")

	detail := load(t, archive, product)
	if want, _ := label.Parse([]byte(files["data/a.xml"])); !reflect.DeepEqual(detail.Label, want) {
		t.Error("the loaded tree differs from the parsed one")
	}
	describe := func(path, area string) File {
		text := files[path]
		return File{Path: "demo/" + path, Name: filepath.Base(path), Area: area, Present: true,
			Size: int64(len(text)), MD5: fmt.Sprintf("%x", md5.Sum([]byte(text)))}
	}
	expectEqual(t, "the label's file", detail.LabelFile, describe("data/a.xml", ""))
	expectEqual(t, "the data file", detail.Files[0], describe("data/a.txt", "File_Area_Observational"))
	// The collection's label declares neither size nor checksum.
	expectEqual(t, "the inventory", load(t, archive, product.Parents[0].Product).Files[0], describe("data/collection.csv", "File_Area_Inventory"))
}

func TestInputDecidesWhatIsReadAndWhereItIsPublished(t *testing.T) {
	dir := sample().write(t)
	collection := []string{"data/a.txt", "data/a.xml", "data/b.txt", "data/b.xml", "data/collection.csv", "data/collection.xml"}
	for _, test := range []struct {
		scope    Scope
		inputs   []string
		products int
		files    []string
	}{
		{ScopeAuto, []string{"data"}, 3, collection},
		{ScopeAuto, []string{"data/collection.xml"}, 3, collection},
		{ScopeAuto, []string{"data/a.xml", "data", "data/"}, 3, collection},
		{ScopeAuto, []string{"data/a.xml"}, 1, collection[:2]},
		{ScopeAuto, []string{"data/b.xml", "data/a.xml"}, 2, collection[:4]},
		{ScopeProduct, []string{"data/collection.xml"}, 1, collection[4:]},
		{ScopeProduct, []string{"bundle.xml", "data/a.xml"}, 2, []string{"demo/bundle.xml", "data/a.txt", "data/a.xml"}},
		{ScopeDirectory, []string{"data/a.xml"}, 3, collection},
	} {
		t.Run(fmt.Sprint(test.scope, test.inputs), func(t *testing.T) {
			t.Chdir(dir)
			archive := read(t, Options{Scope: test.scope}, test.inputs...)
			expectFindings(t, archive)
			expectEqual(t, "the number of products", len(archive.Products), test.products)
			if got := published(archive); !slices.Equal(got, test.files) {
				t.Errorf("published %q", got)
			}
		})
	}
}

func TestLooseProductsAreNoOrphans(t *testing.T) {
	files := tree{"read me": ""}
	files.addScan("a", "")
	dir := files.write(t)
	expectFindings(t, read(t, Options{}, dir))
	expectFindings(t, read(t, Options{Scope: ScopeCollection}, dir),
		"data/a.xml:5 warning integrity.orphan", "read me:0 error name.characters", "read me:0 warning file.unlabelled")
}

func TestSeveralInputsGetNamesOfTheirOwn(t *testing.T) {
	files := tree{}
	for path, text := range sample() {
		files["old/copy/"+path], files["new/copy/"+path] = text, strings.ReplaceAll(text, "nasa:pds", "esa:psa")
	}
	delete(files, "new/copy/data/a.txt")
	dir := files.write(t)
	archive := read(t, Options{}, filepath.Join(dir, "old", "copy"), filepath.Join(dir, "new", "copy"))
	expectFindings(t, archive, "new/copy/data/a.xml:11 error file.missing")
	expectEqual(t, "the names", archive.Roots[0].Name+" "+archive.Roots[1].Name, "demo demo-2")

	together := read(t, Options{}, dir)
	expectFindings(t, together, "new/copy/data/a.xml:11 error file.missing")
	expectEqual(t, "a path", find(t, together, scanID("a")).Path, "input/old/copy/data/a.xml")
}

func TestFolderNamesAreSafeEverywhere(t *testing.T) {
	for name, want := range map[string]string{
		"mars2020.spice": "mars2020.spice", "My Data": "My_Data", "..": "input", "/": "_", "CON": "_CON", "aux.x": "_aux.x", "data": "data",
	} {
		expectEqual(t, name, safeFolderName(name), want)
	}
}

func TestInputWithoutLabelsIsRefused(t *testing.T) {
	dir := tree{"notes.txt": "text", "other.xml": "<notes/>", "empty.xml": ""}.write(t)
	for name, want := range map[string]string{
		"": "holds no PDS4 label", "notes.txt": "is not a PDS4 label", "other.xml": "is not a PDS4 label", "absent": "no such file",
	} {
		_, err := Read(t.Context(), Options{Inputs: []string{filepath.Join(dir, name)}})
		if fault.Status(err) != fault.StatusInput || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestLinksNeverLeadOutOfTheInput(t *testing.T) {
	files := sample()
	outside := tree{"a.txt": files["data/a.txt"], "more/c.xml": files["data/a.xml"]}.write(t)
	delete(files, "data/a.txt")
	files.move("data/b.txt", ".git/annex/b")
	dir := files.write(t)
	alias := filepath.Join(t.TempDir(), "alias")
	for link, target := range map[string]string{
		filepath.Join(dir, "data", "a.txt"): filepath.Join(outside, "a.txt"),
		filepath.Join(dir, "data", "b.txt"): filepath.Join(dir, ".git", "annex", "b"),
		filepath.Join(dir, "data", "more"):  filepath.Join(outside, "more"),
		filepath.Join(dir, "data", "self"):  "self",
		filepath.Join(dir, "data", "up"):    "..",
		alias:                               dir,
		alias + ".xml":                      filepath.Join(dir, "bundle.xml"),
	} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip("links cannot be made here:", err)
		}
	}
	for _, input := range []string{alias, alias + ".xml"} {
		archive := read(t, Options{}, input)
		expectFindings(t, archive, "data/a.xml:11 error file.missing",
			"data/a.txt:0 warning file.link_not_followed", "data/more:0 warning file.link_not_followed",
			"data/self:0 warning file.link_not_followed", "data/up:0 warning file.link_not_followed")
		expectEqual(t, "the number of files", len(published(archive)), len(sample())-1)
	}
}

func TestFileThatBecomesALinkIsNotOpened(t *testing.T) {
	dir, outside := sample().write(t), tree{"secret": "secret"}.write(t)
	archive := read(t, Options{}, dir)
	swapped := filepath.Join(dir, "data", "a.txt")
	if err := errors.Join(os.Remove(swapped), os.Symlink(filepath.Join(outside, "secret"), swapped)); err != nil {
		t.Skip("links cannot be made here:", err)
	}
	for file := range archive.Files() {
		opened, err := file.Open()
		if (err != nil) != (file.Path == "demo/data/a.txt") {
			t.Fatalf("opening %s: %v", file.Path, err)
		}
		if err == nil {
			text, _ := io.ReadAll(opened)
			opened.Close()
			expectEqual(t, file.Path, string(text), sample()[strings.TrimPrefix(file.Path, "demo/")])
		}
	}
}

func TestCancelledReadLeavesNothingBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	temp := t.TempDir()
	_, err := Read(ctx, Options{Inputs: []string{sample().write(t)}, TempDir: temp, Progress: func(_ string, _, total int) {
		if total > 0 {
			cancel()
		}
	}})
	if left, _ := os.ReadDir(temp); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}

func TestRealArchivesReadTheSameAtAnyJobs(t *testing.T) {
	snapshot := func(jobs int) (all []any) {
		archive := read(t, Options{Jobs: jobs, Context: testenv.Corpus(t, "context")}, testenv.Corpus(t, "bundles"), testenv.Corpus(t, "products"))
		for _, product := range archive.Products {
			detail := load(t, archive, product)
			all = append(all, product.ID, product.Origin, product.Title, len(product.Parents), detail.Files, detail.Findings)
			if product.Origin == Labelled {
				text, _ := os.ReadFile(product.file.DiskPath())
				if want, _ := label.Parse(text); !reflect.DeepEqual(detail.Label, want) {
					t.Errorf("the loaded tree of %s differs from the parsed one", product.Path)
				}
			}
		}
		return append(all, archive.Summary)
	}
	if !reflect.DeepEqual(snapshot(1), snapshot(8)) {
		t.Error("the results differ")
	}
}
