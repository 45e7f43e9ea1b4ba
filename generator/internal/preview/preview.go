// Package preview makes the first view of a product's data: rows, plots, pictures
// and excerpts, as plain values that package page turns into HTML.
//
// Every preview has a bounded cost and size, whatever its label claims, and one
// that cannot be made says why. Results are the same on every processor, so
// products of floats are converted explicitly, which forbids fusing them with sums.
package preview

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// The limits of one product.
const (
	MaxPreviews = 64
	maxPictures = 16
)

// Preview is the view of one data object, or of one file of a document.
type Preview struct {
	// Number is the object's place in its label, or the file's in its document, from 1.
	Number int
	// Summary gives the kind and size, as in "Binary table, 12 rows × 4 columns".
	Name, Summary, Description string
	// File is nil where it is missing.
	File *archive.File
	// Problem says why the preview is absent or incomplete.
	Problem string
	// Minor marks a header, and Linked a file that is to be opened and never shown.
	Minor, Linked bool

	Picture *Picture
	Bands   *Strip
	Plots   []Plot
	Table   *Table
	Excerpt *Excerpt
	// Formats are those that `pdssite transform` can write, the likeliest first.
	Formats []string
	// Viewer is what the page's script needs to read the object, as JSON.
	Viewer string
}

// Source is a product whose label could be read.
type Source struct {
	Detail *archive.Detail
	// Open opens one of the Detail's files by its Path.
	Open func(path string) (File, error)
	// Thumbnail asks for one of the first picture.
	Thumbnail bool
}

type maker struct {
	Source
	*reader
	pictures int
}

// Of returns a product's previews, headers last, and how many more it has than MaxPreviews.
func Of(source Source) (previews []*Preview, more int) {
	m := maker{Source: source, reader: newReader()}
	defer m.release()
	root := source.Detail.Root()
	objects := object.All(root)
	slices.SortStableFunc(objects, func(a, b object.Object) int { return cmp.Compare(rank(a.Node), rank(b.Node)) })
	for _, o := range objects[:min(len(objects), MaxPreviews)] {
		previews = append(previews, m.object(o))
	}
	files := documentFiles(source.Detail)
	for i, file := range files[:min(len(files), MaxPreviews-len(previews))] {
		previews = append(previews, m.document(file, len(objects)+i+1))
	}
	return previews, len(objects) + len(files) - len(previews)
}

func rank(node *label.Node) int {
	if strings.HasSuffix(node.Name, "Header") {
		return 1
	}
	return 0
}

func (m *maker) object(o object.Object) *Preview {
	node := o.Node
	p := &Preview{
		Number: o.Number, Name: cmp.Or(node.Get("name"), node.Get("local_identifier"), o.File),
		Summary: className(node.Name), File: m.Detail.FileOf(o), Minor: rank(node) > 0,
	}
	if description := node.Child("description"); description != nil {
		p.Description = description.Text
	}
	m.attempt(p, o.File, func() error {
		switch fault := object.Undecoded(node); {
		case fault != nil:
			return fault
		case table.KindOf(node) != 0:
			return m.table(p, node)
		case array.Is(node):
			return m.array(p, node)
		}
		return m.bytes(p, node)
	})
	// The viewer would show what the checks found to be the wrong bytes.
	if slices.ContainsFunc(m.Detail.Findings, func(f finding.Finding) bool { return f.Code == volume.Fit && f.Severity == finding.Error }) {
		p.Viewer = ""
	}
	return p
}

// bytes shows an object that has no structure in its label.
func (m *maker) bytes(p *Preview, node *label.Node) error {
	var numbers object.Numbers
	offset, length := int64(0), p.File.Size
	if node.Child("offset") != nil {
		offset = numbers.Get(node, "offset", 0)
	}
	if node.Child("object_length") != nil {
		length = numbers.Get(node, "object_length", 0)
	}
	if numbers.Fault != nil {
		return numbers.Fault
	}
	length = min(length, p.File.Size-offset)
	if length <= 0 {
		return errors.New("the file has no bytes at offset " + wording.Number(offset))
	}
	standard := cmp.Or(node.Get("parsing_standard_id"), node.Get("encoding_standard_id"))
	if standard != "" && node.Name != "SPICE_Kernel" {
		p.Summary += ", " + standard
	}
	switch {
	case node.Name == "Encoded_Image" && !isMarkup(p.File) && standard != "PDF" && standard != "PDF/A":
		return m.encodedImage(p, offset, length)
	case isMarkup(p.File) || strings.HasPrefix(node.Name, "Encoded_") || node.Get("encoding_type") == "Binary":
		p.Linked = true
		return nil
	}
	return m.excerpt(p, offset, length, strings.HasPrefix(standard, "FITS"))
}

// documentFiles leaves out the figures of a document that has a text to show them in.
func documentFiles(detail *archive.Detail) (files []*archive.File) {
	var figures []*archive.File
	for i := range detail.Files {
		switch file := &detail.Files[i]; {
		case file.Area != "Document_File":
		case isImage(file):
			figures = append(figures, file)
		default:
			files = append(files, file)
		}
	}
	if files == nil {
		return figures
	}
	return files
}

func isImage(file *archive.File) bool {
	return strings.HasPrefix(record.MediaType(file.Name), "image/") && !isMarkup(file)
}

// isMarkup reports whether a browser would run a file, or lay it out.
func isMarkup(file *archive.File) bool {
	switch strings.ToLower(path.Ext(file.Name)) {
	case ".htm", ".html", ".xhtml", ".svg", ".pdf", ".ps", ".eps", ".rtf":
		return true
	}
	return false
}

func (m *maker) document(file *archive.File, number int) *Preview {
	p := &Preview{Number: number, Name: file.Name, Summary: "Document"}
	if extension := path.Ext(file.Name); len(extension) > 1 {
		p.Summary = strings.ToUpper(extension[1:]) + " file"
	}
	if file.Present {
		p.File = file
	}
	m.attempt(p, file.Name, func() error {
		switch {
		case isImage(file):
			return m.encodedImage(p, 0, file.Size)
		case isMarkup(file):
			p.Linked = true
			return nil
		}
		return m.excerpt(p, 0, file.Size, false)
	})
	return p
}

const undecodableBytes = "its bytes could not be decoded"

// attempt opens a preview's file and fills the preview, or says why it could not.
func (m *maker) attempt(p *Preview, name string, fill func() error) {
	defer func() {
		// Image decoders meet files that no test foresaw, and one must not end a build.
		if recover() != nil {
			p.Problem = undecodableBytes
		}
	}()
	if p.File == nil {
		p.Problem = "the file " + name + " is not in the archive"
		return
	}
	err := m.use(p.File, m.Open)
	if err == nil {
		err = fill()
	}
	if err != nil {
		p.Problem = explain(err)
	}
}

func explain(err error) string {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return "the file could not be read" // the error names a path of the machine that builds
	}
	if fault, ok := errors.AsType[*object.Error](err); ok {
		return fmt.Sprintf("%s (line %d of the label)", clip(fault.Message, 300), fault.Node.Line)
	}
	return clip(err.Error(), 300)
}

var classNames = map[string]string{
	"Table_Character": "Character table", "Table_Binary": "Binary table", "Table_Delimited": "Delimited table",
	"Array_1D": "Array", "Array_2D": "Array", "Array_3D": "Array", "Array_1D_Spectrum": "Spectrum",
	"Array_2D_Image": "Image", "Array_3D_Image": "Image", "Array_2D_Map": "Map", "Array_3D_Movie": "Movie",
	"Array_2D_Spectrum": "Spectral image", "Array_3D_Spectrum": "Spectral cube",
	"Encoded_Image": "Image", "Stream_Text": "Text", "SPICE_Kernel": "SPICE kernel",
}

func className(class string) string {
	if name, known := classNames[class]; known {
		return name
	}
	return strings.ReplaceAll(class, "_", " ")
}

func withUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// unitOf drops the ways in which labels say that there is no unit.
func unitOf(written string) string {
	for _, none := range [...]string{"n/a", "none", "null", "unitless", "dimensionless"} {
		if strings.EqualFold(written, none) {
			return ""
		}
	}
	return clip(written, 40)
}
