package validate

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
)

// The rules that this file checks.
var (
	FileExtension = finding.Declare("file.extension", finding.Warning,
		"A file's extension does not suit its content",
		"Extensions such as .pdf, .tab, .csv and those of SPICE kernels are reserved for their formats, and programs choose a "+
			"reader by them.", "6C.1.6")
	NameReservedFile = finding.Declare("name.reserved_file", finding.Warning,
		"A file has a name reserved for another kind of product",
		"bundle*.xml and readme*.txt are a bundle's, collection*.xml and collection*.csv a collection's, and catalog*.xml and "+
			"pds4_pds*.xsd, .sch and .xml a schema's. The same holds for .lblx.", "6C.1.3")
	NameKernelFolder = finding.Declare("name.kernel_folder", finding.Warning,
		"A SPICE kernel is not in the folder of its type",
		"Below spice_kernels, kernels and their labels lie in folders named for their types, such as ck and spk.", "2B.2.2.3")
)

// extensionsOf gives the extensions that a format may have: an encoding, a
// document's standard, or a type of SPICE kernel.
var extensionsOf = map[string][]string{
	"GIF":           {".gif"},
	"J2C":           {".j2c", ".j2k", ".jp2", ".jpc", ".mj2", ".mjp2"},
	"JP2":           {".jp2", ".jpf", ".jpx"},
	"JPEG":          {".jpg", ".jpeg"},
	"M4A/AAC":       {".m4a", ".mp4"},
	"MP4/H.264":     {".mp4"},
	"MP4/H.264/AAC": {".mp4"},
	"MPEG-4":        {".mp4"},
	"PDF":           {".pdf"},
	"PDF/A":         {".pdf"},
	"PNG":           {".png"},
	"SEED 2.4":      {".mseed", ".seed", ".dseed", ".dataless"},
	"TIFF":          {".tif", ".tiff"},
	"WAV":           {".wav"},

	"CK": {".bc"}, "DBK": {".bdb"}, "DSK": {".bds"}, "EK": {".bdb", ".bep", ".bes", ".ten", ".tep"}, "FK": {".tf"}, "IK": {".ti"},
	"LSK": {".tls"}, "MK": {".tm"}, "PCK": {".bpc", ".tpc"}, "SCLK": {".tsc"}, "SPK": {".bsp"},
}

// A reservation says what an extension is kept for. Some object of the file must
// have a class or a standard that begins with one of the marks.
type reservation struct {
	purpose string
	marks   []string
}

var reservedExtensions = func() map[string]reservation {
	text := []string{
		"7-Bit", "UTF-8", "Stream_Text", "Table_Character", "Table_Delimited", "Checksum_Manifest", "Transfer_Manifest", "Manifest_",
		"Header", "Inventory",
	}
	all := map[string]reservation{}
	for extensions, r := range map[string]reservation{
		"csv": {
			"delimited tables", []string{"Table_Delimited", "Table_Character", "Inventory", "Stream_Text", "7-Bit", "UTF-8", "Manifest_"},
		},
		"tab": {
			"fixed-width tables", []string{
				"Table_Character", "Table_Binary", "Inventory", "Stream_Text", "7-Bit", "UTF-8", "Checksum_Manifest", "Transfer_Manifest", "Manifest_",
			},
		},
		"txt":                          {"plain text", append(text, "LaTEX")},
		"nrb orb":                      {"SPICE orbit numbers", text},
		"img":                          {"raster images", []string{"Array", "Encoded_Image"}},
		"fit fts":                      {"FITS files", []string{"FITS", "Array", "Table_"}},
		"vic":                          {"VICAR files", []string{"VICAR", "Array"}},
		"doc docx":                     {"Microsoft Word", []string{"Microsoft Word"}},
		"htm html":                     {"HTML", []string{"HTML", "Stream_Text"}},
		"gif":                          {"GIF images", []string{"GIF"}},
		"jpg jpeg":                     {"JPEG images", []string{"JPEG"}},
		"jp2":                          {"JPEG 2000 images", []string{"J2C", "JP2"}},
		"tif tiff":                     {"TIFF images", []string{"TIFF", "Array"}},
		"pdf":                          {"PDF files", []string{"PDF"}},
		"zip":                          {"ZIP archives", []string{"Zip", "Encoded_"}},
		"xsd sch":                      {"schemas", []string{"XML_Schema", "7-Bit", "UTF-8"}},
		"xml lblx":                     {"XML", []string{"XML", "Service_Description", "Stream_Text", "7-Bit", "UTF-8", "HTML"}},
		"bc bdb bds bep bes bpc bsp":   {"SPICE kernels", []string{"SPICE"}},
		"ten tep tf ti tls tm tpc tsc": {"SPICE kernels", []string{"SPICE"}},
	} {
		for extension := range strings.FieldsSeq(extensions) {
			all["."+extension] = r
		}
	}
	return all
}()

var standardElements = [...]string{"encoding_standard_id", "document_standard_id", "kernel_type", "parsing_standard_id"}

// contents returns what describes the file's content: its objects, or a Document_File itself.
func (f File) contents() []*label.Node {
	if f.Area.Name == "Document_File" {
		return []*label.Node{f.Area}
	}
	return slices.DeleteFunc(slices.Clone(f.Area.Children), func(node *label.Node) bool { return !object.Is(node) })
}

// CheckExtension compares the file's extension with what the label says it holds.
func (f File) CheckExtension(report Report) {
	extension := strings.ToLower(path.Ext(f.Name))
	reserved, isReserved := reservedExtensions[extension]
	suits := func(name string) bool {
		return slices.ContainsFunc(reserved.marks, func(mark string) bool { return strings.HasPrefix(name, mark) })
	}
	contents := f.contents()
	misused := isReserved && len(contents) > 0
	for _, node := range contents {
		misused = misused && !suits(node.Name)
		for _, name := range standardElements {
			standard := node.Child(name)
			misused = misused && !suits(standard.Value())
			if want := extensionsOf[standard.Value()]; want != nil && name != "parsing_standard_id" && !slices.Contains(want, extension) {
				report(At(standard, FileExtension, fmt.Sprintf("%s does not have the extension of a %s file", f.Name, standard.Value()),
					fmt.Sprintf("end its name in %s, or correct %s", strings.Join(want, " or "), name)))
				misused = false
			}
		}
	}
	if misused {
		report(At(f.Node.Child("file_name"), FileExtension,
			fmt.Sprintf("the extension %s is reserved for %s, which %s does not hold", extension, reserved.purpose, f.Name),
			"give it an extension that suits its content"))
	}
}

// CheckName checks that the file's name is not reserved for the files of another
// class of product, and that a SPICE kernel lies in the folder of its type.
func (f File) CheckName(class, folder string, report Report) {
	if owner := reservedFor(f.Name); owner != "" && owner != class {
		report(At(f.Node.Child("file_name"), NameReservedFile,
			fmt.Sprintf("the name %s is reserved for a %s, but this is a file of a %s", f.Name, owner, class), "rename the file"))
	}
	kernel := f.Area.Child("SPICE_Kernel").Child("kernel_type")
	if kernel == nil {
		return
	}
	folders, want := strings.Split(strings.ToLower(folder), "/"), strings.ToLower(kernel.Value())
	at := slices.IndexFunc(folders, func(name string) bool { return strings.HasPrefix(name, "spice_kernels") })
	if at >= 0 && !slices.Contains(folders[at:], want) {
		report(At(kernel, NameKernelFolder, fmt.Sprintf("the kernel does not lie in the folder %s/%s", folders[at], want),
			"move it there, with its label"))
	}
}
