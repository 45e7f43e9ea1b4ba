package record

import (
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/search/field"
)

func (b *builder) addFootprint(root *label.Node, rules []footprint.Rule) {
	if area, found := footprint.Of(root, rules); found {
		b.addNumber(field.West, area.West)
		b.addNumber(field.East, area.West+area.Width)
		b.addNumber(field.South, area.South)
		b.addNumber(field.North, area.North)
		b.add(field.CoordinateSystem, area.LatitudeType)
	}
}

// addNumber rounds to 12 digits, below which sums and conversions leave noise.
func (b *builder) addNumber(name string, number float64) {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 12, 64), 64)
	f := b.field(name)
	f.Values, f.Unit = []string{unit.Format(rounded)}, field.UnitOf(name)
}
