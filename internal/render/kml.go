package render

import (
	"bufio"
	"math"
	"strconv"
)

// Box is a footprint in degrees, east-positive. East is at least West, and
// passes 360 where the box crosses the prime meridian.
type Box struct {
	West, East, South, North float64
}

// Placemark is a product on a globe.
type Placemark struct {
	Name, Description string
	Begin, End        string
	Box               *Box     // nil without a footprint
	Cells             []string // one for each column
}

// KML writes placemarks, with the columns as their extended data.
func KML(w *bufio.Writer, page Page, columns []Column, placemarks func(visit func(Placemark) error) error) error {
	Raw(w, XMLDeclaration, `<kml xmlns="http://www.opengis.net/kml/2.2">`, "\n<Document>\n")
	Element(w, "name", page.Title)
	Raw(w, "\n<description>")
	for _, note := range page.Notes {
		Text(w, asMarkup(note)+"\n")
	}
	Raw(w, "</description>\n")
	err := placemarks(func(mark Placemark) error {
		writePlacemark(w, columns, mark)
		return Err(w)
	})
	if err == nil {
		Raw(w, "</Document>\n</kml>\n")
	}
	return err
}

// asMarkup escapes once more, because viewers read a description as HTML.
func asMarkup(text string) string {
	var markup []byte
	for _, r := range text {
		if escape := xmlEscape(r); escape != "" {
			markup = append(markup, escape...)
		} else {
			markup = append(markup, string(r)...)
		}
	}
	return string(markup)
}

func writePlacemark(w *bufio.Writer, columns []Column, mark Placemark) {
	Raw(w, "<Placemark>")
	Element(w, "name", mark.Name)
	Element(w, "description", asMarkup(mark.Description))
	if mark.Begin != "" && mark.End != "" {
		Raw(w, "<TimeSpan>")
		Element(w, "begin", mark.Begin)
		Element(w, "end", mark.End)
		Raw(w, "</TimeSpan>")
	}
	Raw(w, "<ExtendedData>")
	for i, cell := range mark.Cells {
		if cell != "" {
			Tag(w, "Data", "name", columns[i].Name)
			Raw(w, ">")
			if columns[i].Unit != "" {
				Element(w, "displayName", asMarkup(columns[i].heading()))
			}
			Element(w, "value", cell)
			Raw(w, "</Data>")
		}
	}
	Raw(w, "</ExtendedData>")
	if mark.Box != nil {
		writeGeometry(w, *mark.Box)
	}
	Raw(w, "</Placemark>\n")
}

// writeGeometry cuts a box at every 90 degrees of longitude. KML's longitudes
// end at 180, and a viewer joins two corners by the shorter way round.
func writeGeometry(w *bufio.Writer, box Box) {
	if box.West == box.East {
		west := signed(box.West)
		if box.South == box.North {
			Raw(w, "<Point><coordinates>", corner(west, box.South), "</coordinates></Point>")
		} else {
			Raw(w, "<LineString><coordinates>", corner(west, box.South), " ", corner(west, box.North), "</coordinates></LineString>")
		}
		return
	}
	Raw(w, "<MultiGeometry>")
	for from, pieces := box.West, 0; from < box.East && pieces < 5; pieces++ {
		to := min(box.East, (math.Floor(from/90)+1)*90)
		west := signed(from)
		east := west + to - from
		Raw(w, "<Polygon><tessellate>1</tessellate><outerBoundaryIs><LinearRing><coordinates>",
			corner(west, box.South), " ", corner(east, box.South), " ", corner(east, box.North), " ",
			corner(west, box.North), " ", corner(west, box.South),
			"</coordinates></LinearRing></outerBoundaryIs></Polygon>")
		from = to
	}
	Raw(w, "</MultiGeometry>")
}

func signed(longitude float64) float64 {
	return math.Mod(longitude+180, 360) - 180
}

func corner(longitude, latitude float64) string {
	return Degrees(longitude) + "," + Degrees(latitude)
}

// Degrees formats an angle without the noise that adding 360 leaves in it.
func Degrees(angle float64) string {
	angle = math.Round(angle*1e10) / 1e10
	if angle == 0 {
		return "0"
	}
	return strconv.FormatFloat(angle, 'f', -1, 64)
}
