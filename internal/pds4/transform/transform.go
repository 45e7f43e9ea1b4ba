// Package transform writes tables as CSV or VOTable, and arrays as PNG, FITS or
// NPY. It streams, and values are scaled as their label says.
//
// View, Raster and Image are the steps from an array to a picture, for callers
// that want another size, band or stretch.
package transform

import (
	"bufio"
	"errors"
	"io"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// Formats returns the names of the formats.
func Formats() []string { return []string{"csv", "votable", "png", "fits", "npy"} }

// Extension returns how the name of a file in the format ends.
func Extension(format string) string {
	if format == "votable" {
		return ".vot"
	}
	return "." + format
}

// Suits reports whether a data object can be written in the format.
func Suits(node *label.Node, format string) bool {
	switch format {
	case "csv", "votable":
		return table.KindOf(node) != 0
	case "png":
		return array.Is(node) && len(node.All("Axis_Array")) > 1
	}
	return (format == "fits" || format == "npy") && array.Is(node)
}

// Source is a data object with its file.
type Source struct {
	Node *label.Node
	// Open returns the whole file, and may be called twice.
	Open func() (io.ReadCloser, error)
	// Zlib is passed on to Image.WritePNG.
	Zlib func(io.Writer) io.WriteCloser
}

// Write converts an object. After an error, what was written is of no use.
func Write(to io.Writer, format string, source Source) error {
	if !Suits(source.Node, format) {
		return errors.New(source.Node.Name + " cannot be written as " + format)
	}
	w, write := bufio.NewWriterSize(to, 64<<10), source.writeTable
	if array.Is(source.Node) {
		write = source.writeArray
	}
	if err := write(w, format); err != nil {
		return err
	}
	return w.Flush()
}

func (s Source) read(use func(*object.Stream) error) error {
	file, err := s.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	return use(object.NewStream(file, 0))
}

func (s Source) writeArray(w *bufio.Writer, format string) error {
	layout, err := array.Parse(s.Node)
	if err != nil {
		return err
	}
	return s.read(func(stream *object.Stream) error {
		switch format {
		case "npy":
			return writeNPY(w, layout, stream)
		case "fits":
			return writeFITS(w, layout, stream)
		}
		raster, err := ViewOf(layout).Sample(stream, MaxSamples)
		if err != nil {
			return err
		}
		return raster.Stretch(raster.Percentiles(DefaultClip, 100-DefaultClip)).WritePNG(w, s.Zlib)
	})
}
