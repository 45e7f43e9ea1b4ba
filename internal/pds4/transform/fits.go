package transform

import (
	"bufio"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

const fitsBlock, fitsCard = 2880, 80

func (s Source) writeFITS(w *bufio.Writer, layout *array.Layout) error {
	e, err := s.fitsEncoding(layout)
	if err != nil {
		return err
	}
	axes := fitsAxes(layout)
	var h fitsHeader
	h.addShape(layout, axes, e.Type)
	h.addWholeScale(&e)
	h.addText("EXTNAME", object.Name(layout.Node))
	h.addText("BUNIT", layout.Unit)
	h.addProduct(rootOf(layout.Node))
	h.addCard("END")
	render.Raw(w, h.cards, strings.Repeat(" ", padding(int64(len(h.cards)))))
	err = s.reorder(layout, axes, MaxSlab, func(block []byte) error { return e.write(w, layout, block) })
	render.Raw(w, strings.Repeat("\x00", padding(layout.Count%fitsBlock*int64(e.Size))))
	return err
}

// fitsEncoding gives whole numbers that are scaled or have nulls a signed type, whose
// least value none of them has: astropy ignores the BLANK of an unsigned one. It
// prefers reals to 64 bits, which GDAL cannot open.
func (s Source) fitsEncoding(layout *array.Layout) (encoding, error) {
	result := layout.Result()
	widened := result.Size > layout.Size
	if !result.Kind.IsWhole() || !layout.CanFlag() && !widened {
		return encoding{Type: result}, nil
	}
	found, err := s.surveyWholes(layout)
	if err != nil || !found.Null && !widened {
		return encoding{Type: result}, err
	}
	e := encoding{Type: value.Type{Kind: value.Int, Size: 8}, blank: math.MinInt64}
	switch {
	case found.Unsigned || found.least == math.MinInt64:
		return e, ErrNoNull
	case found.least > math.MinInt16 && found.most <= math.MaxInt16:
		e.Size, e.blank = 2, math.MinInt16
	case found.least > math.MinInt32 && found.most <= math.MaxInt32:
		e.Size, e.blank = 4, math.MinInt32
	case !found.Long:
		e.Kind, e.blank = value.Real, 0
	}
	if !found.Null {
		e.blank = 0
	}
	return e, nil
}

// fitsAxes orders an image as FITS readers show it: plane by plane, with rows from the
// bottom and pixels from the left. Any other array keeps the order of storage.
func fitsAxes(layout *array.Layout) (axes []course) {
	view := ViewOf(layout)
	for axis := range layout.Axes {
		if !view.IsImage || axis != view.Horizontal && axis != view.Vertical {
			axes = append(axes, course{axis: axis})
		}
	}
	if view.IsImage {
		axes = append(axes, course{view.Vertical, !view.BottomToTop}, course{view.Horizontal, view.RightToLeft})
	}
	return axes
}

// fitsHeader gathers cards.
type fitsHeader struct{ cards string }

func (h *fitsHeader) addCard(card string) { h.cards += card + strings.Repeat(" ", fitsCard-len(card)) }

func (h *fitsHeader) add(key, text string) {
	if text[0] != '\'' {
		text = strings.Repeat(" ", 20-len(text)) + text
	}
	h.addCard(key + "        "[len(key):] + "= " + text)
}

// addText writes printable ASCII, and goes on in CONTINUE cards where one is too short.
func (h *fitsHeader) addText(key, text string) {
	const room = fitsCard - len("CONTINUE  '&'")
	if text == "" {
		return
	}
	start, piece := key+"        "[len(key):]+"= '", ""
	for _, r := range text {
		if r < ' ' || r > '~' {
			r = '?'
		}
		next := strings.ReplaceAll(string(r), "'", "''")
		if len(piece)+len(next) > room {
			h.addCard(start + piece + "&'")
			start, piece = "CONTINUE  '", ""
		}
		piece += next
	}
	h.addCard(start + piece + "'")
}

// addShape names the fastest axis first, as FITS does.
func (h *fitsHeader) addShape(layout *array.Layout, axes []course, t value.Type) {
	var listed []array.Axis
	var remarks []string
	bits := 8 * int64(t.Size)
	if t.Kind == value.Complex {
		bits, listed = bits/2, []array.Axis{{Name: "COMPLEX", Elements: 2}}
	}
	if !t.Kind.IsWhole() {
		bits = -bits
	}
	for _, each := range slices.Backward(axes) {
		listed = append(listed, layout.Axes[each.axis])
		if each.reversed {
			remarks = append(remarks, "COMMENT Axis "+strconv.Itoa(len(listed))+" runs against its PDS4 order, to be shown upright.")
		}
	}
	h.add("SIMPLE", "T")
	h.add("BITPIX", itoa(bits))
	h.add("NAXIS", strconv.Itoa(len(listed)))
	for i, axis := range listed {
		h.add("NAXIS"+strconv.Itoa(i+1), itoa(axis.Elements))
	}
	for i, axis := range listed {
		h.addText("CNAME"+strconv.Itoa(i+1), axis.Name)
	}
	for _, remark := range remarks {
		h.addCard(remark)
	}
}

// addWholeScale declares the null, or shifts the types that FITS lacks into those that
// it has, which are unsigned bytes and signed words.
func (h *fitsHeader) addWholeScale(e *encoding) {
	if e.blank != 0 {
		h.add("BLANK", itoa(e.blank))
	}
	if !e.Kind.IsWhole() || (e.Kind == value.Uint) != (e.Size > 1) {
		return
	}
	e.flip = 1 << (8*e.Size - 1)
	zero := strconv.FormatUint(e.flip, 10)
	if e.Size == 1 {
		zero = "-" + zero
	}
	h.add("BSCALE", "1")
	h.add("BZERO", zero)
}

func (h *fitsHeader) addProduct(root *label.Node) {
	if lid := root.Get("Identification_Area", "logical_identifier"); lid != "" {
		h.addText("LIDVID", lid+"::"+root.Get("Identification_Area", "version_id"))
	}
	context := cmp.Or(root.Child("Observation_Area"), root.Child("Context_Area"))
	var targets []string
	for _, target := range context.All("Target_Identification") {
		targets = append(targets, target.Get("name"))
	}
	h.addText("OBJECT", strings.Join(targets, ", "))
	start, stop := fitsTime(context.Get("Time_Coordinates", "start_date_time")), fitsTime(context.Get("Time_Coordinates", "stop_date_time"))
	if start+stop != "" {
		h.addText("TIMESYS", "UTC")
	}
	h.addText("DATE-OBS", start)
	h.addText("DATE-BEG", start)
	h.addText("DATE-END", stop)
}

// fitsTime has no zone, and is empty for a time that names no day.
func fitsTime(written string) string {
	time, ok := pdstime.Parse(written)
	if !ok || time.Precision < pdstime.Day {
		return ""
	}
	text := strings.TrimSuffix(time.String(), "Z")
	if time.Precision == pdstime.Day {
		text, _, _ = strings.Cut(text, "T")
	}
	return text
}

func padding(length int64) int { return int((fitsBlock - length%fitsBlock) % fitsBlock) }
