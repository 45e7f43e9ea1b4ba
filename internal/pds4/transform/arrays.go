package transform

import (
	"bufio"
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

func itoa(number int64) string { return strconv.FormatInt(number, 10) }

// encoding says how elements are written.
type encoding struct {
	value.Type
	flip uint64 // bits of a whole number to invert
	mask bool   // special and invalid values among reals become NaN
}

func (e *encoding) append(to []byte, v value.Value) []byte {
	if e.Kind == value.Int || e.Kind == value.Uint {
		return e.appendWord(to, v.Uint()^e.flip, e.Size)
	}
	parts, size := []float64{v.Float(), v.Imag()}, e.Size/2
	if e.Kind == value.Real {
		parts, size = parts[:1], e.Size
	}
	for _, part := range parts {
		if v.IsFlagged() && e.mask {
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

func (e *encoding) write(w *bufio.Writer, layout *array.Layout, stream *object.Stream) error {
	asStored := !layout.Scaled && e.Little == layout.Little && e.flip == 0 && (!e.mask || len(layout.Constants) == 0 && layout.ValidMin == nil && layout.ValidMax == nil)
	var converted []byte
	return layout.Blocks(stream, 0, layout.Count, func(_ int64, block []byte) error {
		if !asStored {
			for converted = converted[:0]; len(block) > 0; block = block[layout.Size:] {
				converted = e.append(converted, layout.Interpret(layout.Read(block)))
			}
			block = converted
		}
		_, err := w.Write(block)
		return err
	})
}

// writeNPY keeps the byte order, so that an unscaled array is simply copied.
func writeNPY(w *bufio.Writer, layout *array.Layout, stream *object.Stream) error {
	e, order := encoding{Type: layout.Result()}, ">"
	if e.Little = layout.Little || layout.Scaled; e.Little {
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
	return e.write(w, layout, stream)
}

const fitsBlock, fitsCard = 2880, 80

// fitsHeader gathers cards.
type fitsHeader struct{ cards string }

func (h *fitsHeader) add(key, text string) {
	if text[0] != '\'' {
		text = strings.Repeat(" ", 20-len(text)) + text
	}
	card := key + "        "[len(key):] + "= " + text
	h.cards += card + strings.Repeat(" ", fitsCard-len(card))
}

// addText keeps what one card can hold: 68 printable ASCII characters.
func (h *fitsHeader) addText(key, text string) {
	var kept []byte
	for _, r := range text {
		if r < ' ' || r > '~' {
			r = '?'
		}
		if r == '\'' {
			kept = append(kept, '\'')
		}
		if kept = append(kept, byte(r)); len(kept) >= 67 {
			break
		}
	}
	if len(kept) > 0 {
		h.add(key, "'"+string(kept)+"'")
	}
}

func writeFITS(w *bufio.Writer, layout *array.Layout, stream *object.Stream) error {
	e := encoding{Type: layout.Result(), mask: true}
	bits, axes := 8*int64(e.Size), layout.Axes
	if e.Kind == value.Complex {
		bits, axes = bits/2, append(axes[:len(axes):len(axes)], array.Axis{Name: "COMPLEX", Elements: 2})
	}
	isWhole := e.Kind == value.Int || e.Kind == value.Uint
	if !isWhole {
		bits = -bits
	}
	var h fitsHeader
	h.add("SIMPLE", "T")
	h.add("BITPIX", itoa(bits))
	h.add("NAXIS", itoa(int64(len(axes))))
	// FITS names the fastest axis first.
	for i := range axes {
		h.add("NAXIS"+itoa(int64(i+1)), itoa(axes[len(axes)-1-i].Elements))
	}
	for i := range axes {
		h.addText("CNAME"+itoa(int64(i+1)), axes[len(axes)-1-i].Name)
	}
	h.addText("EXTNAME", object.Name(layout.Node))
	h.addText("BUNIT", layout.Unit)
	if isWhole {
		e.flip = h.addWholeScale(layout, e.Type)
	}
	h.cards += "END"
	render.Raw(w, h.cards, strings.Repeat(" ", padding(int64(len(h.cards)))))
	err := e.write(w, layout, stream)
	render.Raw(w, strings.Repeat("\x00", padding(layout.Count%fitsBlock*int64(e.Size))))
	return err
}

// addWholeScale shifts the types that FITS lacks into those that it has, which are
// unsigned bytes and signed words, and returns the bit that this inverts.
func (h *fitsHeader) addWholeScale(layout *array.Layout, t value.Type) (flip uint64) {
	spare := 64 - 8*t.Size
	if (t.Kind == value.Uint) == (t.Size > 1) {
		flip = 1 << (63 - spare)
		zero := strconv.FormatUint(flip, 10)
		if t.Size == 1 {
			zero = "-" + zero
		}
		h.add("BSCALE", "1")
		h.add("BZERO", zero)
	}
	for _, constant := range layout.Constants {
		// BLANK names one value, and must name one that the type has.
		word := constant.Stored.Uint() << spare
		signed, stored := int64(word)>>spare, int64(word^flip<<spare)>>spare
		fits := t.Kind == value.Int && signed == constant.Stored.Int() || t.Kind == value.Uint && word>>spare == constant.Stored.Uint()
		if t.Size == 1 {
			stored &= 0xff
		}
		if kind := constant.Stored.Kind; constant.Node.Name == "missing_constant" && fits && (kind == value.Int || kind == value.Uint) {
			h.add("BLANK", itoa(stored))
			break
		}
	}
	return flip
}

func padding(length int64) int { return int((fitsBlock - length%fitsBlock) % fitsBlock) }
