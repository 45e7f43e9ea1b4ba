package read_test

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

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

func TestDetailIsLoadedWithoutTheInput(t *testing.T) {
	files := bundletest.Sample()
	files.AddScan("a", `<Observation_Area><Time_Coordinates><start_date_time>2019-060T01:02Z</start_date_time>
		<stop_date_time xsi:nil="true"/></Time_Coordinates><m:x xmlns:m="urn:m" m:unit="s">one<m:y/>two</m:x></Observation_Area>`)
	dir := files.Write(t)
	a := bundletest.Read(t, read.Options{}, dir)
	if err := os.RemoveAll(filepath.Join(dir, "data")); err != nil {
		t.Fatal(err)
	}
	product := bundletest.Find(t, a, bundletest.ScanID("a"))
	start, stop := product.Start, product.Stop
	bundletest.ExpectEqual(t, "the product", fmt.Sprint(product.Class, "|", product.Title, "|", a.LabelPath(product), "|", start, "|", stop),
		"Product_Observational|Title of urn:nasa:pds:demo:data:a|demo/data/a.xml|2019-03-01T01:02:00Z|")

	detail := bundletest.Load(t, a, product)
	if want, _ := label.Parse([]byte(files["data/a.xml"])); !reflect.DeepEqual(detail.Label, want) {
		t.Error("the loaded tree differs from the parsed one")
	}
	describe := func(path, area string) archive.File {
		text := files[path]
		return archive.File{Path: "demo/" + path, Name: filepath.Base(path), Area: area, Present: true,
			Size: int64(len(text)), MD5: fmt.Sprintf("%x", md5.Sum([]byte(text)))}
	}
	bundletest.ExpectEqual(t, "the label's file", detail.LabelFile, describe("data/a.xml", ""))
	bundletest.ExpectEqual(t, "the data file", detail.Files[0], describe("data/a.txt", "File_Area_Observational"))
	// The collection's label declares neither size nor checksum.
	bundletest.ExpectEqual(t, "the inventory", bundletest.Load(t, a, product.Parents[0].Product).Files[0],
		describe("data/collection.csv", "File_Area_Inventory"))
}

func TestInputDecidesWhatIsReadAndWhereItIsPublished(t *testing.T) {
	dir := bundletest.Sample().Write(t)
	collection := []string{"data/a.txt", "data/a.xml", "data/b.txt", "data/b.xml", "data/collection.csv", "data/collection.xml"}
	for _, test := range []struct {
		scope    archive.Scope
		inputs   []string
		products int
		files    []string
	}{
		{archive.ScopeAuto, []string{"data"}, 3, collection},
		{archive.ScopeAuto, []string{"data/collection.xml"}, 3, collection},
		{archive.ScopeAuto, []string{"data/a.xml", "data", "data/"}, 3, collection},
		{archive.ScopeAuto, []string{"data/a.xml"}, 1, collection[:2]},
		{archive.ScopeAuto, []string{"data/b.xml", "data/a.xml"}, 2, collection[:4]},
		{archive.ScopeProduct, []string{"data/collection.xml"}, 1, collection[4:]},
		{archive.ScopeProduct, []string{"bundle.xml", "data/a.xml"}, 2, []string{"data/a.txt", "data/a.xml", "demo/bundle.xml"}},
		{archive.ScopeDirectory, []string{"data/a.xml"}, 3, collection},
	} {
		t.Run(fmt.Sprint(test.scope, test.inputs), func(t *testing.T) {
			t.Chdir(dir)
			a := bundletest.Read(t, read.Options{Scope: test.scope}, test.inputs...)
			bundletest.ExpectFindings(t, a)
			bundletest.ExpectEqual(t, "the number of products", len(a.Products), test.products)
			if got := bundletest.Published(a); !slices.Equal(got, test.files) {
				t.Errorf("published %q", got)
			}
		})
	}
}

func TestLooseProductsAreNoOrphans(t *testing.T) {
	files := bundletest.Tree{"read me": ""}
	files.AddScan("a", "")
	bundletest.ExpectFindings(t, files.Read(t, read.Options{}))
	bundletest.ExpectFindings(t, files.Read(t, read.Options{Scope: archive.ScopeCollection}),
		"data/a.xml:5 warning integrity.orphan", "read me:0 error name.characters", "read me:0 warning file.unlabelled")
}

func TestSeveralInputsGetNamesOfTheirOwn(t *testing.T) {
	files := bundletest.Tree{}
	for path, text := range bundletest.Sample() {
		files["old/copy/"+path], files["new/copy/"+path] = text, strings.ReplaceAll(text, "nasa:pds", "esa:psa")
	}
	delete(files, "new/copy/data/a.txt")
	a := files.Read(t, read.Options{}, "old/copy", "new/copy")
	bundletest.ExpectFindings(t, a, "new/copy/data/a.xml:11 error file.missing")
	bundletest.ExpectEqual(t, "the names", a.Folders[0].Name+" "+a.Folders[1].Name, "demo demo-2")

	together := files.Read(t, read.Options{})
	bundletest.ExpectFindings(t, together, "new/copy/data/a.xml:11 error file.missing")
	bundletest.ExpectEqual(t, "a path", together.LabelPath(bundletest.Find(t, together, bundletest.ScanID("a"))), "input/old/copy/data/a.xml")
}

func TestInputWithoutLabelsIsRefused(t *testing.T) {
	dir := bundletest.Tree{"notes.txt": "text", "other.xml": "<notes/>", "empty.xml": ""}.Write(t)
	for name, want := range map[string]string{
		"": "holds no PDS4 label", "notes.txt": "is not a PDS4 label", "other.xml": "is not a PDS4 label", "absent": "no such file",
	} {
		_, err := bundletest.Related(t.Context(), read.Options{Inputs: []string{filepath.Join(dir, name)}})
		if fault.Status(err) != fault.StatusInput || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestLinksNeverLeadOutOfTheInput(t *testing.T) {
	files := bundletest.Sample()
	outside := bundletest.Tree{"a.txt": files["data/a.txt"], "more/c.xml": files["data/a.xml"]}.Write(t)
	delete(files, "data/a.txt")
	files.Move("data/b.txt", ".git/annex/objects/b")
	dir := files.Write(t)
	alias := filepath.Join(t.TempDir(), "alias")
	for link, target := range map[string]string{
		filepath.Join(dir, "data", "a.txt"): filepath.Join(outside, "a.txt"),
		filepath.Join(dir, "data", "b.txt"): filepath.Join(dir, ".git", "annex", "objects", "b"),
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
		a := bundletest.Read(t, read.Options{}, input)
		bundletest.ExpectFindings(t, a, "data/a.xml:11 error file.missing",
			"data/a.txt:0 warning file.link_not_followed", "data/more:0 warning file.link_not_followed",
			"data/self:0 warning file.link_not_followed", "data/up:0 warning file.link_not_followed")
		bundletest.ExpectEqual(t, "the number of files", len(bundletest.Published(a)), len(bundletest.Sample())-1)
	}
}

func TestFileThatBecomesALinkIsNotOpened(t *testing.T) {
	dir, outside := bundletest.Sample().Write(t), bundletest.Tree{"secret": "secret"}.Write(t)
	a := bundletest.Read(t, read.Options{}, dir)
	swapped := filepath.Join(dir, "data", "a.txt")
	if err := errors.Join(os.Remove(swapped), os.Symlink(filepath.Join(outside, "secret"), swapped)); err != nil {
		t.Skip("links cannot be made here:", err)
	}
	for file := range a.Files() {
		opened, err := file.Open()
		if (err != nil) != (file.Path == "demo/data/a.txt") {
			t.Fatalf("opening %s: %v", file.Path, err)
		}
		if err == nil {
			text, _ := io.ReadAll(opened)
			opened.Close()
			bundletest.ExpectEqual(t, file.Path, string(text), bundletest.Sample()[strings.TrimPrefix(file.Path, "demo/")])
		}
	}
}

func TestCancelledReadLeavesNothingBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	temp := t.TempDir()
	_, err := bundletest.Related(ctx,
		read.Options{Inputs: []string{bundletest.Sample().Write(t)}, TempDir: temp, Progress: func(_ string, _, total int) {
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
		a := bundletest.Read(t, read.Options{Jobs: jobs, Contexts: []string{testenv.Corpus(t, "context")}}, testenv.Corpus(t, "bundles"),
			testenv.Corpus(t, "products"))
		for _, product := range a.Products {
			detail := bundletest.Load(t, a, product)
			all = append(all, product.ID, product.Origin, product.Title, len(product.Parents), detail.Files, detail.Findings)
			if product.Origin == archive.Labelled {
				text, _ := os.ReadFile(product.File.DiskPath())
				detail.Label.Root.Walk(func(node *label.Node) bool {
					node.Twin = 0 // it tells only of the labels that were read before
					return true
				})
				if want, _ := label.Parse(text); !reflect.DeepEqual(detail.Label, want) {
					t.Errorf("the loaded tree of %s differs from the parsed one", product.ID)
				}
			}
		}
		return append(all, a.Summary)
	}
	if !reflect.DeepEqual(snapshot(1), snapshot(8)) {
		t.Error("the results differ")
	}
}
