package transform

import (
	"bufio"
	"errors"
	"math"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

// ErrNoNull says that a format cannot hold an array's nulls and its numbers together.
var ErrNoNull = errors.New("the array has nulls beside whole numbers so large that this format cannot keep both")

// wholes is what an array of whole numbers holds.
type wholes struct {
	Found
	least, most int64 // of no use if any is Unsigned
}

func (s Source) surveyWholes(layout *array.Layout) (found wholes, err error) {
	err = s.read(func(stream *object.Stream) error {
		return layout.Blocks(stream, 0, layout.Count, func(_ int64, block []byte) error {
			for ; len(block) > 0; block = block[layout.Size:] {
				v := s.masked(layout.Interpret(layout.Read(block)))
				found.Add(v)
				found.least, found.most = min(found.least, v.Int()), max(found.most, v.Int())
			}
			return nil
		})
	})
	return found, err
}

// encoding says how elements are written. Nulls are NaN among reals.
type encoding struct {
	value.Type
	flip  uint64 // bits of a whole number to invert
	blank int64  // stands for a null among whole numbers, unless it is 0
}

func (e *encoding) append(to []byte, v value.Value) []byte {
	switch {
	case e.Kind.IsWhole() && v.IsNull():
		return e.appendWord(to, uint64(e.blank), e.Size)
	case e.Kind.IsWhole():
		return e.appendWord(to, v.Uint()^e.flip, e.Size)
	}
	parts, size := []float64{v.Float(), v.Imag()}, e.Size/2
	if e.Kind == value.Real {
		parts, size = parts[:1], e.Size
	}
	for _, part := range parts {
		if v.IsFlagged() {
			part = math.NaN()
		}
		word := math.Float64bits(part)
		if size == 4 {
			word = uint64(math.Float32bits(float32(part)))
		}
		to = e.appendWord(to, word, size)
	}
	return to
}

func (e *encoding) appendWord(to []byte, word uint64, size uint8) []byte {
	for i := range size {
		if !e.Little {
			i = size - 1 - i
		}
		to = append(to, byte(word>>(8*i)))
	}
	return to
}

// write converts stored elements, or copies them if that gives the same.
func (e *encoding) write(w *bufio.Writer, layout *array.Layout, block []byte) error {
	if !layout.Scaled && !layout.CanFlag() && e.Little == layout.Little && e.flip == 0 {
		_, err := w.Write(block)
		return err
	}
	var element [16]byte
	for ; len(block) > 0; block = block[layout.Size:] {
		_, _ = w.Write(e.append(element[:0], layout.Interpret(layout.Read(block)))) // w keeps any error
	}
	return render.Err(w)
}

// npyType is the label's, unless whole numbers need a real type for their nulls.
func (s Source) npyType(layout *array.Layout) (value.Type, error) {
	result := layout.Result()
	if !result.Kind.IsWhole() || !layout.CanFlag() {
		return result, nil
	}
	switch found, err := s.surveyWholes(layout); {
	case err != nil || !found.Null:
		return result, err
	case found.Long:
		return result, ErrNoNull
	case result.Size <= 2:
		return value.Type{Kind: value.Real, Size: 4}, nil
	}
	return value.Type{Kind: value.Real, Size: 8}, nil
}

// writeNPY keeps the byte order, so that a plain array is simply copied.
func (s Source) writeNPY(w *bufio.Writer, layout *array.Layout) error {
	result, err := s.npyType(layout)
	if err != nil {
		return err
	}
	e, order := encoding{Type: result}, ">"
	e.Little = layout.Little || layout.Scaled
	if e.Little {
		order = "<"
	}
	header := "{'descr': '" + order + "iufc"[e.Kind-value.Int:][:1] + itoa(int64(e.Size)) + "', 'fortran_order': False, 'shape': ("
	for _, axis := range layout.Axes {
		header += itoa(axis.Elements) + ", "
	}
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	header += ")}"
	header += strings.Repeat(" ", alignment-1-(len(magic)+2+len(header))%alignment) + "\n"
	render.Raw(w, magic, string([]byte{byte(len(header)), byte(len(header) >> 8)}), header)
	return s.read(func(stream *object.Stream) error {
		return layout.Blocks(stream, 0, layout.Count, func(_ int64, block []byte) error { return e.write(w, layout, block) })
	})
}
