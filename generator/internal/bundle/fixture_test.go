package bundle

import (
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	bundleLID     = "urn:nasa:pds:demo"
	collectionLID = bundleLID + ":data"
	marsLID       = "urn:nasa:pds:context:target:planet.mars"
)

// tree is an input: the text of each file, by path.
type tree map[string]string

// sample returns a bundle without a fault.
func sample() tree {
	files := tree{
		"bundle.xml":          bundleLabel("1.0", collectionLID+"::1.0"),
		"data/collection.xml": collectionLabel("1.0", "collection.csv", 2),
		"data/collection.csv": rows("P,"+scanID("a"), "P,"+scanID("b")),
	}
	files.addScan("a", "")
	files.addScan("b", "")
	return files
}

func scanID(name string) string { return collectionLID + ":" + name + "::1.0" }

func rows(lines ...string) string { return strings.Join(lines, "\r\n") + "\r\n" }

func (files tree) addScan(name, extra string) {
	data := "data of " + name + "\r\n"
	files["data/"+name+".txt"] = data
	files["data/"+name+".xml"] = productLabel("Product_Observational", collectionLID+":"+name, "1.0", extra+fmt.Sprintf(`
<File_Area_Observational><File>
<file_name>%s.txt</file_name>
<file_size unit="byte">%d</file_size>
<md5_checksum>%x</md5_checksum>
</File></File_Area_Observational>`, name, len(data), md5.Sum([]byte(data))))
}

func (files tree) edit(path, old, replacement string) {
	if !strings.Contains(files[path], old) {
		panic(path + " lacks " + old)
	}
	files[path] = strings.ReplaceAll(files[path], old, replacement)
}

func (files tree) move(from, to string) {
	files[to] = files[from]
	delete(files, from)
}

func productLabel(class, lid, vid, body string) string {
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="absent.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<%s xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 absent.xsd"><Identification_Area>
<logical_identifier>%s</logical_identifier>
<version_id>%s</version_id>
<title>Title of %[2]s</title>
<information_model_version>1.21.0.0</information_model_version>
</Identification_Area>%[4]s
</%[1]s>
`, class, lid, vid, body)
}

func bundleLabel(vid string, members ...string) string {
	body := ""
	for _, member := range members {
		body += "\n<Bundle_Member_Entry>" + reference(member) + "<member_status>Primary</member_status></Bundle_Member_Entry>"
	}
	return productLabel("Product_Bundle", bundleLID, vid, body)
}

func collectionLabel(vid, inventory string, records int) string {
	return productLabel("Product_Collection", collectionLID, vid, fmt.Sprintf(`
<File_Area_Inventory><File><file_name>%s</file_name></File><Inventory>
<offset unit="byte">0</offset><parsing_standard_id>PDS DSV 1</parsing_standard_id>
<records>%d</records>
<record_delimiter>Carriage-Return Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter>
<Record_Delimited><fields>2</fields><groups>0</groups>
<Field_Delimited><name>Member Status</name><field_number>1</field_number><data_type>ASCII_String</data_type></Field_Delimited>
<Field_Delimited><name>LIDVID_LID</name><field_number>2</field_number><data_type>ASCII_LIDVID_LID</data_type></Field_Delimited>
</Record_Delimited></Inventory></File_Area_Inventory>`, inventory, records))
}

func reference(id string) string {
	if strings.Contains(id, "::") {
		return "<lidvid_reference>" + id + "</lidvid_reference>"
	}
	return "<lid_reference>" + id + "</lid_reference>"
}

func link(id, referenceType string) string {
	return "<Internal_Reference>" + reference(id) + "<reference_type>" + referenceType + "</reference_type></Internal_Reference>"
}

func target(name, lid string) string {
	return "<Observation_Area><Target_Identification><name>" + name + "</name><type>Planet</type>" +
		link(lid, "data_to_target") + "</Target_Identification></Observation_Area>"
}

// write puts the files in a new folder called "input".
func (files tree) write(t testing.TB) string {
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

func read(t testing.TB, options Options, inputs ...string) *Archive {
	t.Helper()
	options.Inputs = inputs
	archive, err := Read(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := archive.Close(); err != nil {
			t.Error(err)
		}
	})
	return archive
}

// expectFindings compares all findings, each given as "FILE:LINE SEVERITY CODE".
func expectFindings(t *testing.T, archive *Archive, want ...string) {
	t.Helper()
	var got, messages []string
	var count int64
	for f, err := range archive.Findings() {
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
	if summary := archive.Summary; summary.Errors+summary.Warnings+summary.Notes != count {
		t.Errorf("the summary %+v does not count %d findings", summary, count)
	}
}

func find(t testing.TB, archive *Archive, id string) *Product {
	t.Helper()
	at := slices.IndexFunc(archive.Products, func(p *Product) bool { return p.ID.String() == id })
	if at < 0 {
		t.Fatalf("no product is %s", id)
	}
	return archive.Products[at]
}

func load(t testing.TB, archive *Archive, product *Product) *Detail {
	t.Helper()
	detail, err := archive.Load(product)
	if err != nil {
		t.Fatal(err)
	}
	return detail
}

func published(archive *Archive) (paths []string) {
	for file := range archive.Files() {
		paths = append(paths, file.Path)
	}
	return paths
}

func expectEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
