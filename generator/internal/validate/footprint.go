package validate

import (
	"fmt"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	LabelFootprint = finding.Declare("label.footprint", finding.Warning,
		"A map's bounding box disagrees with its projection",
		"The projection, the upper left corner and the size of the image fix what a map covers. Tools that take the box from the "+
			"four corners get it wrong around a pole and across 180°, and a search that trusts the box then misses the map.", "")
)

func checkFootprint(root *label.Node, report Report) {
	for _, dispute := range footprint.Disputes(root) {
		box, fix := dispute.Extent, "give those bounds, in the label's own longitude_direction; pdssite's search already goes by them"
		if !dispute.Trusted {
			fix = "check upperleft_corner_x, upperleft_corner_y and the pixel resolution; pdssite's search goes by the stated box"
		}
		east := box.West + box.Width
		if east > 360 {
			east -= 360
		}
		report(finding.Finding{
			Code: LabelFootprint, Line: dispute.Stated.Line, Fix: fix,
			Message: fmt.Sprintf("the bounding box is not that of the projected image, which covers %.4f° to %.4f° E and %.4f° to %.4f° N",
				box.West, east, box.South, box.North),
		})
	}
}
