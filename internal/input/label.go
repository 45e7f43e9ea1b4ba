package input

import (
	"errors"
	"io"
	"slices"

	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// ErrTooLarge is the error of ReadText for a file that no label could be.
var ErrTooLarge = errors.New("the file is too large")

// ReadText reads the whole of a label or schema, or of a PDS3 product's file only the start.
func (f *File) ReadText() ([]byte, error) {
	if !slices.Contains([]string{".xml", ".lblx", ".xsd", ".sch"}, f.Extension()) && f.IsPDS3() {
		return f.ReadPDS3()
	}
	if f.Size > label.MaxSize {
		return nil, ErrTooLarge
	}
	opened, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	text := make([]byte, f.Size)
	_, err = io.ReadFull(opened, text)
	return text, err
}

// ParseLabel is the one way from the text of an input's file to a label's tree. That
// lasts until the arena's next use, or for good if the arena is nil.
func (f *File) ParseLabel(arena *label.Arena, text []byte) (*label.Document, error) {
	if !pds3.Is(f.Name(), text) {
		return arena.Parse(text)
	}
	product, err := pds3.Translate(text, f.PDS3Source())
	if err != nil {
		return nil, err
	}
	return product.Document, nil
}

// ReadLabel is ReadText and ParseLabel, for a caller that does not keep many trees.
func (f *File) ReadLabel() (doc *label.Document, text []byte, err error) {
	text, err = f.ReadText()
	if err == nil {
		doc, err = f.ParseLabel(nil, text)
	}
	return doc, text, err
}
