// Package transform writes tables as CSV or VOTable, and arrays as PNG, FITS or
// NPY. It streams. Values are scaled as their label says, and those that package
// value calls null are null in every format.
//
// Table is the step from a table to any writer. View, Raster and Image are the steps
// from an array to a picture, for callers that want another size, band or stretch.
package transform

import (
	"bufio"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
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
	case "csv", "votable", "parquet":
		return table.KindOf(node) != 0 || isList(node)
	case "png":
		return array.Is(node) && len(node.All("Axis_Array")) > 1
	}
	return (format == "fits" || format == "npy") && array.Is(node)
}

// isList reports whether an object is an array with all its elements along one axis.
func isList(node *label.Node) bool {
	long := 0
	for _, axis := range node.All("Axis_Array") {
		if elements, _ := strconv.Atoi(axis.Get("elements")); elements != 1 {
			long++
		}
	}
	return array.Is(node) && long <= 1
}

// Source is a data object with its file.
type Source struct {
	Node *label.Node
	// Open returns the whole file, and is called for each pass. What can seek is read faster.
	Open func() (io.ReadCloser, error)
	// Raw asks for the values as stored: none is scaled, and only a blank is null.
	Raw bool
	// AsLabelled lets a table's file have more records than its label says.
	AsLabelled bool
	// Warn, if set, is told of doubts that do not stop the conversion.
	Warn func(message string)
}

// Write converts an object. After an error, what was written is of no use.
func Write(to io.Writer, format string, source Source) error {
	if !Suits(source.Node, format) {
		return errors.New(source.Node.Name + " cannot be written as " + format)
	}
	w, write := bufio.NewWriterSize(to, 64<<10), source.writeArray
	if format == "csv" || format == "votable" {
		write = source.writeTable
	}
	if err := write(w, format); err != nil {
		return err
	}
	return w.Flush()
}

// CheckMD5 warns if the file differs from the md5_checksum that its label gives.
func (s Source) CheckMD5() error {
	want := strings.ToLower(s.Node.Parent.Get("File", "md5_checksum"))
	if want == "" {
		return nil
	}
	return s.read(func(stream *object.Stream) error {
		hash := md5.New()
		if _, err := io.Copy(hash, stream); err != nil {
			return err
		}
		if got := hex.EncodeToString(hash.Sum(nil)); got != want {
			s.warn("the file fails its checksum, so it has changed since it was labelled: its MD5 is " + got + ", not " + want)
		}
		return nil
	})
}

func (s Source) warn(message string) {
	if s.Warn != nil {
		s.Warn(message)
	}
}

func (s Source) read(use func(*object.Stream) error) error {
	file, err := s.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	return use(object.NewStream(file, 0))
}

// masked makes every kind of null the same.
func (s *Source) masked(v value.Value) value.Value {
	if !s.Raw && v.IsNull() {
		return value.Value{}
	}
	return v
}

// unscale leaves only the stored type, and no unit that belongs to scaled values.
func unscale(codec *value.Codec, unit *string) {
	if codec.Scaled {
		*unit = ""
	}
	*codec = value.Codec{Type: codec.Type}
}

func (s Source) array() (*array.Layout, error) {
	layout, err := array.Parse(s.Node)
	if err == nil && s.Raw {
		unscale(&layout.Codec, &layout.Unit)
	}
	return layout, err
}

// Encoder writes a table as text. Row is safe for concurrent use.
type Encoder interface {
	Begin(*bufio.Writer)
	Row(*bufio.Writer, Row)
	End(*bufio.Writer)
}

// Encoder returns that of "csv", or that of "votable", for which the columns must have been surveyed.
func (h *Heading) Encoder(format string) Encoder {
	if format == "csv" {
		return csvEncoder{h}
	}
	return voEncoder{h, voFields(h)}
}

func (s Source) writeTable(w *bufio.Writer, format string) error {
	t, err := OpenTable(s)
	switch {
	case err != nil:
	case format == "csv":
		// Standard output cannot be taken back, so the records are counted first.
		err = t.Rows(func(Row) error { return nil })
	default:
		err = t.Survey()
	}
	if err != nil {
		return err
	}
	encoder := t.Encoder(format)
	encoder.Begin(w)
	defer encoder.End(w)
	return t.Rows(func(row Row) error {
		encoder.Row(w, row)
		return render.Err(w)
	})
}

func (s Source) writeArray(w *bufio.Writer, format string) error {
	layout, err := s.array()
	switch {
	case err != nil:
		return err
	case format == "npy":
		return s.writeNPY(w, layout)
	case format == "fits":
		return s.writeFITS(w, layout)
	}
	return s.read(func(stream *object.Stream) error {
		raster, err := ViewOf(layout).Sample(stream, MaxSamples)
		if err != nil {
			return err
		}
		return raster.Stretch(raster.Percentiles(DefaultClip, 100-DefaultClip)).WritePNG(w)
	})
}

func itoa(number int64) string { return strconv.FormatInt(number, 10) }
