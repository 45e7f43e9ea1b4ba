package catalog

import (
	"bufio"
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

const epnDir = layout.TablesDir + "/epncore/"

// epnColumn is a column of EPN-TAP 2.0. Its cell is empty where labels do not say.
type epnColumn struct {
	name, datatype, unit, ucd, xtype string
	cell                             func(*granule) string
}

func epnText(name, ucd string, cell func(*granule) string) []epnColumn {
	return []epnColumn{{name: name, datatype: "char", ucd: ucd, cell: cell}}
}

func epnTime(name, ucd string, cell func(*granule) string) []epnColumn {
	return []epnColumn{{name, "char", "", ucd, "timestamp", cell}}
}

// epnRange is the columns NAMEmin and NAMEmax.
func epnRange(name, unit, ucd string, of func(*granule) *span) []epnColumn {
	end := func(i int) func(*granule) string {
		return func(g *granule) string {
			if of == nil || !of(g).known {
				return ""
			}
			return strconv.FormatFloat(of(g).ends[i], 'g', 15, 64)
		}
	}
	return []epnColumn{
		{name + "min", "double", unit, ucd + ";stat.min", "", end(0)}, {name + "max", "double", unit, ucd + ";stat.max", "", end(1)},
	}
}

func first(name string) func(*granule) string {
	return func(g *granule) string { return g.First(name) }
}

func hashList(name string) func(*granule) string {
	return func(g *granule) string { return strings.Join(g.Values(name), "#") }
}

func link(name string) func(*granule) string {
	return func(g *granule) string { return g.links.Link(g.First(name)) }
}

// epnColumns has the mandatory columns, and then those that lead to the files.
var epnColumns = slices.Concat(
	epnText("granule_uid", "meta.id", first(field.LIDVID)),
	epnText("granule_gid", "meta.id", func(g *granule) string { return cmp.Or(g.First(field.Collection), g.First(field.ProductClass)) }),
	epnText("obs_id", "meta.id;obs", first(field.LID)),
	epnText("dataproduct_type", "meta.code.class", (*granule).productType),
	epnText("measurement_type", "meta.ucd", func(*granule) string { return "" }),
	[]epnColumn{{name: "processing_level", datatype: "int", ucd: "meta.calibLevel", cell: (*granule).processingLevel}},
	epnText("target_name", "meta.id;src", func(g *granule) string { return g.targetName }),
	epnText("target_class", "src.class", func(g *granule) string { return g.targetClass }),
	[]epnColumn{
		{"time_min", "double", "d", "time.start;obs", "", func(g *granule) string { return julianDay(g.First(field.StartTime)) }},
		{"time_max", "double", "d", "time.end;obs", "", func(g *granule) string { return julianDay(g.First(field.StopTime)) }},
	},
	epnRange("time_sampling_step_", "s", "time.resolution", nil),
	epnRange("time_exp_", "s", "time.duration;obs.exposure", func(g *granule) *span { return &g.measures[exposure] }),
	epnRange("spectral_range_", "Hz", "em.freq", func(g *granule) *span { return &g.frequency }),
	epnRange("spectral_sampling_step_", "Hz", "em.freq;spect.binSize", nil),
	epnRange("spectral_resolution_", "", "spect.resolution", nil),
	epnRange("c1", "deg", "pos.bodyrc.lon", func(g *granule) *span { return &g.longitude }),
	epnRange("c2", "deg", "pos.bodyrc.lat", func(g *granule) *span { return &g.latitude }),
	epnRange("c3", "km", "pos.bodyrc.alt", nil),
	[]epnColumn{{"s_region", "char", "", "pos.outline;obs.field", "adql:REGION", (*granule).region}},
	epnRange("c1_resol_", "deg", "pos.angResolution", func(g *granule) *span { return &g.measures[stepAcross] }),
	epnRange("c2_resol_", "deg", "pos.angResolution", func(g *granule) *span { return &g.measures[stepDown] }),
	epnRange("c3_resol_", "km", "pos.resolution", nil),
	epnText("spatial_frame_type", "meta.code.class;pos.frame", (*granule).frameType),
	epnRange("incidence_", "deg", "pos.incidenceAng", func(g *granule) *span { return &g.measures[incidence] }),
	epnRange("emergence_", "deg", "pos.emergenceAng", func(g *granule) *span { return &g.measures[emergence] }),
	epnRange("phase_", "deg", "pos.phaseAng", func(g *granule) *span { return &g.measures[phase] }),
	epnText("instrument_host_name", "meta.id;instr.obsty", hashList(field.Host)),
	epnText("instrument_name", "meta.id;instr", hashList(field.Instrument)),
	epnText("service_title", "meta.title", (*granule).bundleName),
	epnTime("creation_date", "time.creation", func(g *granule) string { return g.created }),
	epnTime("modification_date", "time.processing", func(g *granule) string { return g.modified }),
	epnTime("release_date", "time.release", func(g *granule) string { return g.released }),

	epnText("access_url", "meta.ref.url;meta.file", link(field.AccessURL)),
	epnText("access_format", "meta.code.mime", first(field.AccessFormat)),
	[]epnColumn{{"access_estsize", "long", "kbyte", "phys.size;meta.file", "", (*granule).kilobytes}},
	epnText("thumbnail_url", "meta.ref.url;meta.preview", link(field.ThumbnailURL)),
	epnText("external_link", "meta.ref.url", link(field.PageURL)),
)

// epnTable gathers the latest version of each product that is no data set.
type epnTable struct {
	*schema
	links exchange.Request
	above inherited
	rows  int
	// unclassed counts the products that are left out: EPN-TAP demands a class for a named target, and has none for "unknown".
	unclassed int
	// full has the rows before those in data. One growing buffer would be copied again and again.
	full [][]byte
	data []byte
	// wide marks the columns that need more than ASCII.
	wide     []bool
	meanings map[string]meaning
	// recent has the meanings of the last row's fields, which the next most likely has too.
	recent []meaning
}

func newEPNTable(columns *schema, site *shard.Manifest, above inherited) *epnTable {
	return &epnTable{
		schema: columns, above: above, links: exchange.Request{BaseURL: cmp.Or(site.BaseURL, "../../")},
		wide: make([]bool, len(epnColumns)), meanings: map[string]meaning{},
	}
}

func (t *epnTable) add(record field.Record) {
	if !isLatest(record) || record.First(field.ResourceClass) != "PRODUCT" {
		return
	}
	g := t.granuleOf(record)
	if g.targetClass == "" {
		t.unclassed++
		return
	}
	if cap(t.data)-len(t.data) < 4<<10 {
		t.full, t.data = append(t.full, t.data), make([]byte, 0, 64<<10)
	}
	row := append(t.data, "<TR>"...)
	for i := range epnColumns {
		if cell := epnColumns[i].cell(g); cell == "" {
			row = append(row, "<TD/>"...)
		} else {
			row = render.AppendCell(row, cell, &t.wide[i])
		}
	}
	t.data = append(row, "</TR>\n"...)
	t.rows++
}

func (t *epnTable) encode(title string) []byte {
	var out bytes.Buffer
	w := bufio.NewWriter(&out)
	render.Raw(w, render.XMLDeclaration, `<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">`, "\n",
		`<RESOURCE type="results">`, "\n")
	if t.unclassed > 0 {
		render.Raw(w, `<INFO name="LEFT_OUT" value="`, strconv.Itoa(t.unclassed), `">Products whose target has no known class</INFO>`, "\n")
	}
	render.Raw(w, `<TABLE name="epn_core" utype="ivo://ivoa.net/std/epntap#table-2.0" nrows="`, strconv.Itoa(t.rows), `">`, "\n")
	render.Element(w, "DESCRIPTION", title)
	for i, c := range epnColumns {
		if t.wide[i] {
			c.datatype = "unicodeChar"
		}
		render.Raw(w, "\n")
		render.Tag(w, "FIELD", "ID", c.name, "name", c.name, "datatype", c.datatype, "ucd", c.ucd)
		if c.datatype == "char" || t.wide[i] {
			render.Attribute(w, "arraysize", "*")
		}
		for _, optional := range [][2]string{{"unit", c.unit}, {"xtype", c.xtype}} {
			if optional[1] != "" {
				render.Attribute(w, optional[0], optional[1])
			}
		}
		render.Raw(w, "/>")
	}
	render.Raw(w, "\n<DATA><TABLEDATA>\n")
	_ = w.Flush() // writes to memory cannot fail
	return bytes.Join(slices.Concat([][]byte{out.Bytes()}, t.full, [][]byte{
		t.data, []byte("</TABLEDATA></DATA>\n</TABLE>\n</RESOURCE>\n</VOTABLE>\n"),
	}), nil)
}
