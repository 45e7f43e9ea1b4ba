package validate

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

const sound = `<Product_Ancillary xmlns="http://pds.nasa.gov/pds4/pds/v1"><Identification_Area>
<logical_identifier>urn:nasa:pds:b:c:p</logical_identifier><version_id>1.10</version_id></Identification_Area>
<Time_Coordinates><start_date_time>2020-03-04T10:00Z</start_date_time><stop_date_time>2020-03-04Z</stop_date_time></Time_Coordinates>
<lid_reference>urn:nasa:pds:b</lid_reference><lidvid_reference>urn:nasa:pds:b:c::2.0</lidvid_reference>
<local_identifier_reference>image</local_identifier_reference>
<File_Area_Ancillary><File><file_name>a.JPG</file_name></File>
<Encoded_Image><local_identifier>image</local_identifier><encoding_standard_id>JPEG</encoding_standard_id></Encoded_Image></File_Area_Ancillary>
<Document_File><file_name>b.txt</file_name><directory_path_name>sub/</directory_path_name><document_standard_id>UTF-8 Text</document_standard_id></Document_File>
<m:Source xmlns:m="http://example.org/m/v1"><File><file_name>../elsewhere</file_name></File></m:Source>
</Product_Ancillary>`

func TestFaultsOfALabelAlone(t *testing.T) {
	for _, test := range [][3]string{
		{"", "", ""},
		{"b:c:p<", "b:c:P<", "identifier.lid_syntax"},
		{"b:c:p<", "b:c:p::1.0<", "identifier.lid_syntax"},
		{"b:c:p<", "b:c:p:q<", "identifier.lid_syntax"},
		{"b:c:p<", "b:c:" + strings.Repeat("p", 240) + "<", "identifier.lid_syntax"},
		{"b:c:p<", "b:c<", "identifier.form"},
		{"b:c:p<", "b:c:_p<", "identifier.form"},
		{"urn:nasa:pds:b:c:p", " ", "label.no_identifier"},
		{"1.10", "1", "identifier.vid_syntax"},
		{"1.10", "1.0.0", "identifier.vid_syntax"},
		{"1.10", "1.01", "identifier.form"},
		{"pds:b<", "pds:b::1.0<", "identifier.reference_syntax"},
		{"c::2.0", "c", "identifier.reference_syntax"},
		{"c::2.0", "c\n::2.0", "identifier.line_break"},
		{"c::2.0", "c::2.0\n", "identifier.line_break warning"},
		{"03-04Z", "03-03Z", "label.time_order"},
		{"<local_identifier>image", "<local_identifier>other", "label.local_reference"},
		{"pds/v1", "pds/v2", "label.namespace"},
		{"a.JPG", "a.png", "file.extension"},
		{"a.JPG", `x\a.jpg`, "file.path"},
		{"sub/", "/sub/", "file.path"},
		{"sub/", `C:\sub`, "file.path"},
		{"sub/", "../sub/", "file.path warning"},
	} {
		text := strings.Replace(sound, test[0], test[1], 1)
		doc := parse(t, text)
		got := collect(func(report Report) {
			Label(doc, []byte(text), report)
			for _, file := range Files(doc.Root) {
				file.CheckPath(report)
				file.CheckExtension(report)
			}
		})
		if got != test[2] {
			t.Errorf("with %q for %q: got %q, want %q", test[1], test[0], got, test[2])
		}
	}
}

func TestFilesAreThoseThatTheLabelItselfDescribes(t *testing.T) {
	got := ""
	for _, file := range Files(parse(t, sound).Root) {
		got += file.Area.Name + " " + file.Path() + ";"
	}
	if want := "File_Area_Ancillary a.JPG;Document_File sub/b.txt;"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestNamesOfFilesAndFolders(t *testing.T) {
	for name, want := range map[string]string{
		"Scan-01_a.v2.tab": "", "core.x": "", "data_raw/": "", "com10.txt": "",
		"a b.txt": "name.characters", "_a.txt": "name.characters", "é.txt": "name.characters", "v1.0/": "name.characters",
		"core": "name.prohibited", "A.OUT": "name.prohibited", "LPT1/": "name.prohibited", "aux.txt": "name.prohibited warning",
		"readme": "name.convention", "data_/": "name.convention", strings.Repeat("a", 256): "name.too_long",
	} {
		bare, isFolder := strings.CutSuffix(name, "/")
		if got := collect(func(report Report) { Name(bare, isFolder, report) }); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
	got := collect(func(report Report) {
		LabelName("Bundle_notes.xml", "Product_Document", report)
		LabelName("collection.xml", archive.CollectionClass, report)
		AggregateName("inventory.xml", archive.CollectionClass, report)
	})
	if got != "name.reserved_file, name.convention" {
		t.Errorf("got %q", got)
	}
}
