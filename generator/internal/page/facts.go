package page

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/page/coverage"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/search/field"
)

// maxFactValues is the most values listed for one fact. The label has them all.
const maxFactValues = 24

// Fact is a named list of values.
type Fact struct {
	Name   string
	Values []Link
	More   int
}

type factList []Fact

func (l *factList) add(name string, values ...Link) {
	values = slices.DeleteFunc(values, func(value Link) bool { return value.Text == "" })
	if len(values) > 0 {
		shown := min(len(values), maxFactValues)
		for i := range values[:shown] {
			values[i].Text, values[i].Note = wording.Shorten(values[i].Text, maxTitle), wording.Shorten(values[i].Note, maxLinkText)
		}
		*l = append(*l, Fact{name, values[:shown], len(values) - shown})
	}
}

func (l *factList) addText(name string, values ...string) {
	links := make([]Link, len(values))
	for i, value := range values {
		links[i].Text = value
	}
	l.add(name, links...)
}

var roles = []archive.Role{archive.Target, archive.Instrument, archive.Host, archive.Investigation, archive.Other}

var roleNames = map[archive.Role]struct{ one, many string }{
	archive.Target:        {"Target", "Targets"},
	archive.Instrument:    {"Instrument", "Instruments"},
	archive.Host:          {"Instrument host", "Instrument hosts"},
	archive.Investigation: {"Investigation", "Investigations"},
	archive.Other:         {"Observing system", "Observing systems"},
}

func facts(f *Frame, c *Content) []Fact {
	product, root, rec := c.Product, c.Detail.Root(), c.Record
	var facts factList
	if product.ID.IsPDS3() && !product.IsDataSet() {
		facts.addText("DATA_SET_ID",
			slices.Compact(slices.Concat(rec.Values("pds3:LABEL.pds3:DATA_SET_ID"), rec.Values("pds3:INDEX.pds3:DATA_SET_ID")))...)
		facts.addText("PRODUCT_ID", cmp.Or(rec.First("pds3:LABEL.pds3:PRODUCT_ID"), rec.First("pds3:INDEX.pds3:PRODUCT_ID")))
	}
	facts.addText("Start (UTC)", wording.ReadableTime(rec.First(field.StartTime)))
	facts.addText("Stop (UTC)", wording.ReadableTime(rec.First(field.StopTime)))
	facts = append(facts, contextFacts(f, c.Inherited.Context, c.topics)...)
	if role, named := c.Inherited.Subject(); named {
		names := record.FieldsOf(role)
		facts.addText("Type", rec.Values(names.Type)...)
		facts.addText("Also known as", rec.Values(names.Alias)...)
	}
	facts.addText("Processing level", rec.Values(field.ProcessingLevel)...)
	facts.addText("Collection type", root.Get("Collection", "collection_type"))
	facts.addText("Latitude", measures(rec, field.South, field.North, "°"))
	facts.addText("Longitude (east)", longitudes(rec))
	facts.addText("Wavelength", measures(rec, field.MinWavelength, field.MaxWavelength, " µm"))
	facts.addText("Altitude", measures(rec, field.MinAltitude, field.MaxAltitude, " km"))
	facts.add("Member of", parentLinks(f, c.parents)...)
	facts.add("Licence", credit.Licences(root)...)
	if hasLanding(product) {
		facts.add("Permanent link", Link{Text: "Latest version of this identifier", URL: f.Root + landingPage(product)})
	} else if product.Searchable() && !product.ID.IsPDS3() && len(product.ID.LID) <= maxTitle {
		facts.add("Permanent link", Link{
			Text: "Latest version of this identifier", URL: f.Root + resolvePath + "?id=" + url.QueryEscape(product.ID.LID),
		})
	}
	return facts
}

// contextFacts links each topic once, however labels spell it. pages runs beside mentions.
func contextFacts(f *Frame, mentions []record.Mention, pages []string) (facts factList) {
	for _, role := range roles {
		var links []Link
		linked := map[string]bool{}
		for i, each := range mentions {
			if each.Role != role || linked[pages[i]] {
				continue
			}
			link := f.link(each.Name, each.Product)
			if link.Text == "" && each.Product != nil {
				link.Text = each.Product.Heading()
			}
			if pages[i] != "" {
				link.URL, linked[pages[i]] = f.Root+pages[i], true
			}
			links = append(links, link)
		}
		if len(links) == 1 {
			facts.add(roleNames[role].one, links...)
		} else {
			facts.add(roleNames[role].many, links...)
		}
	}
	return facts
}

func measures(rec field.Record, low, high, unit string) string {
	least, err := strconv.ParseFloat(rec.First(low), 64)
	if err != nil {
		return ""
	}
	most, _ := strconv.ParseFloat(rec.First(high), 64) // the two fields come together
	return measureRange(least, most, unit)
}

func measureRange(least, most float64, unit string) string {
	written := fmt.Sprintf("%.6g%s", least, unit)
	if most != least {
		written += fmt.Sprintf(" to %.6g%s", most, unit)
	}
	return strings.ReplaceAll(" "+written, " -", " −")[1:]
}

func longitudes(rec field.Record) string {
	area := coverage.FootprintOf(rec)
	if !area.Known {
		return ""
	}
	if area.East > 360 {
		area.East -= 360
	}
	return measureRange(area.West, area.East, "°")
}

func supplements(f *Frame, c *Content) (facts factList) {
	for _, row := range pds3.IndexRows(c.Detail.Root()) {
		for _, column := range row.Children[:min(len(row.Children), 200)] {
			facts.add(column.Name, Link{Text: column.Value(), Note: column.Attr("unit")})
		}
	}
	for _, source := range c.Inherited.SupplementedBy() {
		facts.add("From", f.linkTo(source))
	}
	// A table may have any number of columns, and searches have them all.
	const most, mostBytes = 100, 100_000
	used := 0
	for _, each := range c.Record {
		if name, supplemental := strings.CutPrefix(each.Name, field.Supplemental); supplemental && len(facts) < most && used < mostBytes {
			values := make([]Link, len(each.Values))
			for i, value := range each.Values {
				values[i] = (Link{Text: value, Note: each.Unit})
				if len(value) <= maxTitle {
					values[i].URL = f.search(each.Name, value)
				}
			}
			used += rowSize(Link{Text: name}, values[:min(len(values), maxFactValues)])
			facts.add(strings.TrimPrefix(name, "pds:"), values...)
		}
	}
	return facts
}
