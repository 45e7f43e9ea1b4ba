package archive

import (
	"crypto/md5"
	"encoding/hex"
	"errors"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
)

// Detail is the part of a product that waits on disk.
type Detail struct {
	// Label is nil for Unreadable and ContextReference products, unless the
	// XML itself was sound.
	Label *label.Document
	Outline
	// Findings are those of both phases.
	Findings []finding.Finding
}

// File is a label, or a file that a label names.
type File struct {
	// Path is below the site's archive folder, in the case that the disk has.
	// It is empty where the name leads outside the input.
	Path string
	Name string // as the label gives it
	// Area is the enclosing element, such as "File_Area_Observational". For
	// a document's file it is "Document_File".
	Area    string
	Present bool
	// Unread marks a data file of a build from labels alone. Its Size and MD5 are
	// the label's, and its Size is -1 if that is not known.
	Unread bool
	// Size and MD5 are measured. For an absent file they are the label's, if any.
	Size    int64
	MD5     string
	Created string // the label's creation_date_time
}

// Linked reports whether a site leads to the file.
func (f File) Linked() bool { return f.Present || f.Unread && f.Path != "" }

// Observational reports whether the file holds a product's observations, or supplements them.
func (f File) Observational() bool { return strings.HasPrefix(f.Area, "File_Area_Observational") }

// IsPointedTo reports whether a PDS3 label only includes the file or refers to it, as others may.
func (f File) IsPointedTo() bool { return f.Area == pds3.FormatArea || f.Area == pds3.ReferenceArea }

// Root returns the label's root element, or nil where there is no tree.
func (d *Detail) Root() *label.Node {
	if d.Label == nil {
		return nil
	}
	return d.Label.Root
}

// FileOf returns the file of a data object, or nil if it is not there to be read.
func (d *Detail) FileOf(o object.Object) *File {
	for i := range d.Files {
		if file := &d.Files[i]; file.Present && !file.Unread && file.Name == o.File {
			return file
		}
	}
	return nil
}

// Load reads back what waits on disk for a product, so that no run reads a label
// twice. It may be called from many goroutines.
func (a *Archive) Load(product *Product) (*Detail, error) {
	return a.LoadInto(nil, product)
}

// LoadInto is Load for a Label that lasts until the arena's next use.
func (a *Archive) LoadInto(arena *label.Arena, product *Product) (*Detail, error) {
	detail := &Detail{}
	var facts Facts
	tree, err := a.readFacts(product, func(d *codec.Decoder) { facts = DecodeFacts(d) })
	if err == nil {
		detail.Label, err = a.readDocument(tree, arena)
	}
	if err != nil {
		return nil, err
	}
	if product.Is(Recalled) {
		if detail.Label, err = reread(arena, product, facts.MD5); err != nil {
			return nil, err
		}
	}
	detail.Outline = a.outlineOf(product, facts)
	detail.Findings, err = a.FindingsOf(product)
	return detail, err
}

func (a *Archive) outlineOf(product *Product, facts Facts) Outline {
	if product.File == nil {
		return Outline{References: facts.References}
	}
	outline := Outline{
		LabelFile:  File{Path: a.LabelPath(product), Name: product.File.Name(), Present: true, Size: product.File.Size, MD5: facts.MD5},
		References: facts.References, Declared: facts.Declared,
	}
	// Only labels were read, and this one is no more than the start of its file, or the index's.
	outline.LabelFile.Unread = product.Is(PDS3) && product.Origin == Labelled && facts.MD5 == ""
	for _, file := range facts.Files {
		if file.Path != "" {
			file.Path = a.PathOf(product, file.Path)
		}
		outline.Files = append(outline.Files, file.File)
	}
	return outline
}

// Outline is what can be had of a product at far less cost than its Detail.
type Outline struct {
	// LabelFile is the label itself, and Files what it describes, in its order.
	LabelFile File
	Files     []File
	// References has every product that the label refers to.
	References []Link
	// Declared has the field.Type that the schemas at hand give each element, at its Order.
	Declared string
}

// Outline reads back a product's Outline.
func (a *Archive) Outline(product *Product) (Outline, error) {
	facts, err := a.Facts(product)
	return a.outlineOf(product, facts), err
}

// Fingerprint returns the Outline, and passes to note some texts that change whenever any of the product's Detail does.
func (a *Archive) Fingerprint(product *Product, note func(texts ...string)) (outline Outline, err error) {
	whole := func(d *codec.Decoder) { note(d.Rest) }
	tree, err := a.readFacts(product, func(d *codec.Decoder) {
		whole(d)
		outline = a.outlineOf(product, DecodeFacts(d))
		note(outline.LabelFile.Path)
	})
	if err == nil && (product.File == nil || product.Is(PDS3)) { // its facts hold no checksum of all that is in its tree
		err = a.readBack(tree, whole)
	}
	return outline, errors.Join(err, a.readBack(product.findings, whole))
}

// reread parses a label that this run has only recalled.
func reread(arena *label.Arena, product *Product, checked string) (*label.Document, error) {
	data, err := product.File.ReadText()
	if err != nil {
		return nil, err
	}
	if sum := md5.Sum(data); hex.EncodeToString(sum[:]) != checked {
		return nil, fault.Input("%s changed during the build: build again once it is complete", product.File.Shown())
	}
	return product.File.ParseLabel(arena, data)
}
