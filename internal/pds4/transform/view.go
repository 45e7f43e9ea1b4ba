package transform

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// View says how an array is to be looked at. Axes are places in Layout.Axes.
type View struct {
	Layout *array.Layout
	// Vertical is -1 for an array of one axis, which is then a single row.
	Horizontal, Vertical     int
	RightToLeft, BottomToTop bool
	// BandAxis is -1 if there is none. Any further axis stays at its first element.
	BandAxis int
	// Bands count from 0: one for grey, or three for red, green and blue.
	Bands []int64
	// IsImage says that the label means a picture, and not only numbers along several axes.
	IsImage bool
}

// ViewOf follows the label's Display_Settings, or else its Display_2D_Image or the
// habit of FITS, and then its spectral dictionary and the names of the axes. Of a cube it
// takes the middle band, or all three of a colour image.
func ViewOf(layout *array.Layout) View {
	settings := cmp.Or(referring(layout.Node, "Display_Settings")...)
	direction, colour := settings.Child("Display_Direction"), settings.Child("Color_Display_Settings")
	taken := make([]bool, len(layout.Axes))
	named := func(names ...string) int {
		for _, name := range names {
			for i, axis := range layout.Axes {
				if !taken[i] && name != "" && strings.EqualFold(axis.Name, name) {
					taken[i] = true
					return i
				}
			}
		}
		return -1
	}
	v := View{
		Layout: layout, Bands: []int64{0},
		Horizontal:  named(direction.Get("horizontal_display_axis")),
		Vertical:    named(direction.Get("vertical_display_axis")),
		BandAxis:    -1,
		RightToLeft: strings.EqualFold(direction.Get("horizontal_display_direction"), "Right to Left"),
		BottomToTop: strings.EqualFold(direction.Get("vertical_display_direction"), "Bottom to Top"),
	}
	if core := layout.Node.Child("Display_2D_Image"); direction == nil {
		v.RightToLeft = strings.EqualFold(core.Get("sample_display_direction"), "Left")
		v.BottomToTop = strings.EqualFold(core.Get("line_display_direction"), "Up") || core == nil && isInFITS(layout.Node)
	}
	if len(layout.Axes) > 2 {
		v.BandAxis = named(colour.Get("color_display_axis"), SpectralBins(layout).Get("axis_name"),
			"Band", "Wavelength", "Wavenumber", "Frequency", "Spectral", "Spectrum")
	}
	axes := [...]*int{&v.Horizontal, &v.Vertical, &v.BandAxis}
	for i, name := range [...]string{"Sample", "Line"} {
		if *axes[i] < 0 && len(layout.Axes) > 1 {
			*axes[i] = named(name)
		}
	}
	for _, axis := range axes {
		for i := len(taken) - 1; i >= 0 && *axis < 0; i-- {
			if !taken[i] {
				*axis, taken[i] = i, true
			}
		}
	}
	if v.BandAxis >= 0 {
		v.Bands = chooseBands(layout, colour, layout.Axes[v.BandAxis].Elements)
	}
	v.IsImage = v.Vertical >= 0 && (direction != nil || slices.Contains(imageClasses, layout.Node.Name) ||
		strings.EqualFold(layout.Axes[v.Vertical].Name, "Line"))
	return v
}

var imageClasses = []string{"Array_2D_Image", "Array_2D_Map", "Array_3D_Image", "Array_3D_Movie", "Array_3D_Spectrum"}

// isInFITS reports whether an array's file is FITS, whose rows run from the bottom.
func isInFITS(node *label.Node) bool {
	return slices.ContainsFunc(node.Parent.All("Header"), func(header *label.Node) bool {
		return strings.HasPrefix(header.Get("parsing_standard_id"), "FITS")
	})
}

// SpectralBins finds what the spectral dictionary says of the array's spectral axis,
// which its axis_name gives, or nil.
func SpectralBins(layout *array.Layout) (found *label.Node) {
	for _, spectral := range referring(layout.Node, "Spectral_Characteristics") {
		spectral.Walk(func(node *label.Node) bool {
			if found == nil && node.Child("axis_name") != nil {
				found = node
			}
			return found == nil
		})
	}
	return found
}

func chooseBands(layout *array.Layout, colour *label.Node, count int64) (bands []int64) {
	for _, channel := range [...]string{"red", "green", "blue"} {
		if band, _ := strconv.ParseInt(colour.Get(channel+"_channel_band"), 10, 64); band >= 1 && band <= count {
			bands = append(bands, band-1)
		}
	}
	switch {
	case len(bands) == 3:
		return bands
	case count == 3 && layout.Node.Name != "Array_3D_Spectrum" && layout.Node.Name != "Array_3D_Movie" && SpectralBins(layout) == nil:
		return []int64{0, 1, 2}
	}
	return []int64{count / 2}
}

// referring finds the elements with a name that refer to an array.
func referring(node *label.Node, name string) (found []*label.Node) {
	id := node.Get("local_identifier")
	rootOf(node).Walk(func(other *label.Node) bool {
		if other.Name != name {
			return true
		}
		for _, reference := range other.Child("Local_Internal_Reference").All("local_identifier_reference") {
			if reference.Value() == id {
				found = append(found, other)
			}
		}
		return false
	})
	return found
}

func rootOf(node *label.Node) *label.Node {
	for node.Parent != nil {
		node = node.Parent
	}
	return node
}
