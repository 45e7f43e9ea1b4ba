package validate

import (
	"fmt"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/pds4/label"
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
			Code: finding.LabelFootprint, Line: dispute.Stated.Line, Fix: fix,
			Message: fmt.Sprintf("the bounding box is not that of the projected image, which covers %.4f° to %.4f° E and %.4f° to %.4f° N",
				box.West, east, box.South, box.North),
		})
	}
}
