// Package bundletest makes small bundles for tests, and reads them.
package bundletest

import (
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
)

// The identifiers of Sample.
const (
	BundleLID     = "urn:nasa:pds:demo"
	CollectionLID = BundleLID + ":data"
	MarsLID       = "urn:nasa:pds:context:target:planet.mars"
)

// Tree is an input: the text of each file, by path.
type Tree map[string]string

// Sample returns a bundle without a fault.
func Sample() Tree {
	files := Tree{
		"bundle.xml":          BundleLabel("1.0", CollectionLID+"::1.0"),
		"data/collection.xml": CollectionLabel("1.0", "collection.csv", 2),
		"data/collection.csv": Rows("P,"+ScanID("a"), "P,"+ScanID("b")),
	}
	files.AddScan("a", "")
	files.AddScan("b", "")
	return files
}

// ScanID returns the LIDVID of one of Sample's products.
func ScanID(name string) string { return CollectionLID + ":" + name + "::1.0" }

// Rows returns an inventory.
func Rows(lines ...string) string { return strings.Join(lines, "\r\n") + "\r\n" }

// AddScan adds a product, with extra XML in its label, and its data.
func (files Tree) AddScan(name, extra string) {
	data := "data of " + name + "\r\n"
	files["data/"+name+".txt"] = data
	files["data/"+name+".xml"] = ProductLabel("Product_Observational", CollectionLID+":"+name, "1.0", extra+fmt.Sprintf(`
<File_Area_Observational><File>
<file_name>%s.txt</file_name>
<file_size unit="byte">%d</file_size>
<md5_checksum>%x</md5_checksum>
</File></File_Area_Observational>`, name, len(data), md5.Sum([]byte(data))))
}

// Edit replaces text that a file must hold.
func (files Tree) Edit(path, old, replacement string) {
	if !strings.Contains(files[path], old) {
		panic(path + " lacks " + old)
	}
	files[path] = strings.ReplaceAll(files[path], old, replacement)
}

// Move renames a file.
func (files Tree) Move(from, to string) {
	files[to] = files[from]
	delete(files, from)
}

// ProductLabel returns a label around a body.
func ProductLabel(class, lid, vid, body string) string {
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://example.invalid/absent.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<%s xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://example.invalid/absent.xsd"><Identification_Area>
<logical_identifier>%s</logical_identifier>
<version_id>%s</version_id>
<title>Title of %[2]s</title>
<information_model_version>1.21.0.0</information_model_version>
</Identification_Area>%[4]s
</%[1]s>
`, class, lid, vid, body)
}

// BundleLabel returns a label of Sample's bundle.
func BundleLabel(vid string, members ...string) string {
	body := ""
	for _, member := range members {
		body += "\n<Bundle_Member_Entry>" + IDElement(member) + "<member_status>Primary</member_status></Bundle_Member_Entry>"
	}
	return ProductLabel("Product_Bundle", BundleLID, vid, body)
}

// CollectionLabel returns a label of Sample's collection.
func CollectionLabel(vid, inventory string, records int) string {
	return ProductLabel("Product_Collection", CollectionLID, vid, fmt.Sprintf(`
<File_Area_Inventory><File><file_name>%s</file_name></File><Inventory>
<offset unit="byte">0</offset><parsing_standard_id>PDS DSV 1</parsing_standard_id>
<records>%d</records>
<record_delimiter>Carriage-Return Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter>
<Record_Delimited><fields>2</fields><groups>0</groups>
<Field_Delimited><name>Member Status</name><field_number>1</field_number><data_type>ASCII_String</data_type></Field_Delimited>
<Field_Delimited><name>LIDVID_LID</name><field_number>2</field_number><data_type>ASCII_LIDVID_LID</data_type></Field_Delimited>
</Record_Delimited></Inventory></File_Area_Inventory>`, inventory, records))
}

// IDElement returns a lid_reference or lidvid_reference.
func IDElement(id string) string {
	if strings.Contains(id, "::") {
		return "<lidvid_reference>" + id + "</lidvid_reference>"
	}
	return "<lid_reference>" + id + "</lid_reference>"
}

// InternalReference returns that element.
func InternalReference(id, referenceType string) string {
	return "<Internal_Reference>" + IDElement(id) + "<reference_type>" + referenceType + "</reference_type></Internal_Reference>"
}

// TargetArea returns an Observation_Area that names a planet.
func TargetArea(name, lid string) string {
	return "<Observation_Area><Target_Identification><name>" + name + "</name><type>Planet</type>" +
		InternalReference(lid, "data_to_target") + "</Target_Identification></Observation_Area>"
}

// Write puts the files in a new folder called "input".
func (files Tree) Write(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "input")
	for path, text := range files {
		path = filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// Read reads the files from memory, as a folder called "input", or only some paths in that.
func (files Tree) Read(t testing.TB, options read.Options, paths ...string) *archive.Archive {
	t.Helper()
	memory := fstest.MapFS{}
	for path, text := range files {
		memory["input/"+path] = &fstest.MapFile{Data: []byte(text), Mode: 0o644}
	}
	inputs := []string{"input"}
	for i, path := range paths {
		inputs = append(inputs[:i], "input/"+path)
	}
	options.FS = memory
	return Read(t, options, inputs...)
}

// Read returns a related archive, which is closed with the test.
func Read(t testing.TB, options read.Options, inputs ...string) *archive.Archive {
	t.Helper()
	options.Inputs = inputs
	a, err := Related(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := a.Close(); err != nil {
			t.Error(err)
		}
	})
	return a
}

// ExpectFindings compares all findings, each given as "FILE:LINE SEVERITY CODE".
func ExpectFindings(t *testing.T, a *archive.Archive, want ...string) {
	t.Helper()
	var got, messages []string
	var count int64
	for f, err := range a.Findings() {
		if err != nil {
			t.Fatal(err)
		}
		if f.Message == "" || f.Fix == "" {
			t.Errorf("%+v lacks a message or a fix", f.Finding)
		}
		got, messages = append(got, fmt.Sprintf("%s:%d %s %s", f.File, f.Line, f.Severity, f.Code)), append(messages, f.Message)
		count += f.Count()
	}
	if !slices.Equal(got, want) {
		t.Errorf("findings:\n got %q\nwant %q\n%q", got, want, messages)
	}
	if summary := a.Summary; summary.Errors+summary.Warnings+summary.Notes != count {
		t.Errorf("the summary %+v does not count %d findings", summary, count)
	}
}

// Find returns the product with an ID.
func Find(t testing.TB, a *archive.Archive, id string) *archive.Product {
	t.Helper()
	at := slices.IndexFunc(a.Products, func(p *archive.Product) bool { return p.ID.String() == id })
	if at < 0 {
		t.Fatalf("no product is %s", id)
	}
	return a.Products[at]
}

// Load returns a product's detail.
func Load(t testing.TB, a *archive.Archive, product *archive.Product) *archive.Detail {
	t.Helper()
	detail, err := a.Load(product)
	if err != nil {
		t.Fatal(err)
	}
	return detail
}

// Published returns the paths that a site would get.
func Published(a *archive.Archive) (paths []string) {
	for file := range a.Files() {
		paths = append(paths, file.Path)
	}
	return paths
}

// ExpectEqual fails the test unless two values are equal.
func ExpectEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Related runs the first two phases.
func Related(ctx context.Context, options read.Options) (*archive.Archive, error) {
	a, against, err := read.Input(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := relate.Products(ctx, a, against, func(string, int, int) {}); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}
