package preview

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The types below are read by assets/viewer/layout.ts, which explains their members.

type codecJSON struct {
	Type      string    `json:"type"`
	Scale     []float64 `json:"scale,omitempty"`
	Constants []string  `json:"constants,omitempty"`
	Valid     [2]string `json:"valid,omitzero"`
	Unit      string    `json:"unit,omitempty"`
}

type fieldJSON struct {
	Name string `json:"name"`
	codecJSON
	At       int           `json:"at"`
	Length   int           `json:"length,omitempty"`
	Bits     []int         `json:"bits,omitempty"`
	Swapped  bool          `json:"swapped,omitempty"`
	Groups   [][2]int      `json:"groups,omitempty"`
	Sampling *samplingJSON `json:"sampling,omitempty"`
}

type samplingJSON struct {
	Scale    string  `json:"scale"`
	First    float64 `json:"first"`
	Interval float64 `json:"interval"`
	Base     float64 `json:"base,omitempty"`
}

type tableJSON struct {
	Offset    int64       `json:"offset"`
	Records   int64       `json:"records"`
	Length    int         `json:"length,omitempty"`
	LineEnd   int         `json:"lineEnd,omitempty"`
	Delimiter byte        `json:"delimiter,omitempty"`
	Values    int         `json:"values"`
	X         int         `json:"x"`
	Y         []int       `json:"y,omitempty"`
	Fields    []fieldJSON `json:"fields"`
	Omitted   int         `json:"omitted,omitempty"`
}

type axisJSON struct {
	Name     string  `json:"name"`
	Count    int64   `json:"count"`
	Stride   float64 `json:"stride"`
	Reversed bool    `json:"reversed,omitempty"`
}

type imageJSON struct {
	Offset int64 `json:"offset"`
	codecJSON
	Across axisJSON  `json:"across"`
	Down   axisJSON  `json:"down"`
	Band   *axisJSON `json:"band,omitempty"`
	Bands  []int64   `json:"bands"`
}

func toJSON(layout any) string {
	text, _ := json.Marshal(layout) // labels give no scale that is not finite
	return string(text)
}

var kindLetters = [...]string{
	value.Text: "t", value.Bool: "b", value.Int: "i", value.Uint: "u", value.Real: "f", value.Complex: "c", value.Bits: "x",
}

func codecOf(c *value.Codec, unit string) codecJSON {
	codec := codecJSON{Type: kindLetters[c.Kind], Unit: unitOf(unit), Valid: [2]string{constantText(c.ValidMin), constantText(c.ValidMax)}}
	switch {
	case c.Size > 0 && c.Little:
		codec.Type += "<" + strconv.Itoa(int(c.Size))
	case c.Size > 0:
		codec.Type += ">" + strconv.Itoa(int(c.Size))
	case c.Base > 0:
		codec.Type += "#" + strconv.Itoa(int(c.Base))
	case c.Fortran && c.Kind == value.Real:
		codec.Type = "fd"
	case c.IsDate():
		codec.Type = "d"
	case c.Name == "ASCII_Time":
		codec.Type = "h"
	}
	if c.Scaled {
		codec.Scale = []float64{c.Factor, c.Shift}
	}
	for i := range c.Constants[:min(len(c.Constants), 16)] {
		codec.Constants = append(codec.Constants, constantText(&c.Constants[i]))
	}
	return codec
}

// constantText writes a number so that JavaScript reads the same one.
func constantText(c *value.Constant) string {
	switch {
	case c == nil:
		return ""
	case c.Stored.Kind == value.Int || c.Stored.Kind == value.Uint || c.Stored.Kind == value.Huge:
		return c.Stored.String()
	case c.Stored.IsNumber():
		return strings.Replace(strconv.FormatFloat(c.Stored.Float(), 'e', -1, 64), "Inf", "Infinity", 1)
	}
	return clip(c.Node.Value(), maxCellLength)
}

// tableViewer starts the viewer with the fields that are plotted.
func tableViewer(layout *table.Layout, vectors []vector, fields int, s *samples) string {
	t := tableJSON{
		Offset: layout.Offset, Records: layout.Records, Length: layout.RecordLength, LineEnd: len(layout.LineEnd),
		Delimiter: layout.Delimiter, Values: layout.Stored, X: s.x, Y: s.y, Fields: make([]fieldJSON, len(vectors)),
		Omitted: fields - len(vectors),
	}
	place := func(column int32) int {
		if layout.Kind == table.Delimited {
			return int(column)
		}
		return int(layout.Columns[column].Start)
	}
	for i, v := range vectors {
		field := fieldJSON{Name: v.title(), codecJSON: codecOf(&v.Codec, v.Unit), At: place(v.columns[0])}
		if layout.Kind != table.Delimited {
			field.Length = v.Length
		}
		if implied := v.Sampling; implied != nil {
			field.Sampling = &samplingJSON{implied.Scale, implied.First, implied.Interval, implied.Base}
		}
		if v.Bits > 0 {
			field.Bits, field.Swapped = []int{v.FirstBit, v.Bits}, v.Swapped
		}
		for d, repetitions := range v.Shape {
			second := v.columns[min(repetitions-1, 1)*product(v.Shape[d+1:])]
			field.Groups = append(field.Groups, [2]int{repetitions, place(second) - field.At})
		}
		t.Fields[i] = field
	}
	return toJSON(t)
}

// listViewer describes a list as a table with a column for each component. Components that
// lie one after another make no records, and are viewed as an image.
func listViewer(l list) string {
	if l.Stride(l.long) != l.width || l.Gap > 0 {
		return imageViewer(transform.ViewOf(l.Layout))
	}
	size := int(l.Size)
	t := tableJSON{Offset: l.Offset, Records: l.Count / l.width, Length: int(l.width) * size, Values: int(l.width), X: -1}
	for i := range int(l.width) {
		field := fieldJSON{Name: l.name(int64(i), "Value"), codecJSON: codecOf(&l.Codec, l.Unit), At: i * size, Length: size}
		t.Fields = append(t.Fields, field)
		if i < maxLines {
			t.Y = append(t.Y, i)
		}
	}
	return toJSON(t)
}

func imageViewer(view transform.View) string {
	l := view.Layout
	axis := func(place int, reversed bool) axisJSON {
		return axisJSON{axisName(l, place), l.Axes[place].Elements, float64(l.ByteStride(place)) / float64(l.Size), reversed}
	}
	image := imageJSON{
		Offset: l.Offset, codecJSON: codecOf(&l.Codec, l.Unit),
		Across: axis(view.Horizontal, view.RightToLeft), Down: axis(view.Vertical, view.BottomToTop), Bands: view.Bands,
	}
	if view.BandAxis >= 0 {
		image.Band = new(axis(view.BandAxis, false))
	}
	return toJSON(image)
}
