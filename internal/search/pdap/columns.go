package pdap

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

// column is a column with the way to its cell.
type column struct {
	render.Column
	cell      cellFunc
	beyondRow bool
}

type cellFunc func(*dialect.Call, field.Record) string

// textColumn has the utype that its name implies. The documents' own UCDs are
// in no IVOA vocabulary, so ucd is a UCD1+ word or empty.
func textColumn(name, ucd string, cell cellFunc) column {
	return column{Column: render.Column{Name: name, UCD: ucd, Utype: "pdap:" + name}, cell: cell}
}

func linkColumn(name string, cell cellFunc) column {
	c := textColumn(name, "meta.ref.url", cell)
	c.Link = true
	return c
}

func (c column) utype(name string) column {
	c.Utype = "pdap:" + name
	return c
}

func (c column) unit(unit string) column {
	c.Unit = unit
	return c
}

func joined(name string) cellFunc {
	return func(call *dialect.Call, record field.Record) string {
		return strings.Join(dialect.Values(call.Request, record, name), ", ")
	}
}

// firstOf gives the first of some fields that a record has.
func firstOf(name, fallback string) cellFunc {
	return func(_ *dialect.Call, record field.Record) string {
		return cmp.Or(record.First(name), record.First(fallback))
	}
}

func publisher(call *dialect.Call, _ field.Record) string { return call.Index.Site.Publisher }

func rights(call *dialect.Call, _ field.Record) string { return call.Index.Site.Rights }

// native returns a PDS3 product's own identifiers, which its key holds.
func native(record field.Record) (dataSet, product string) {
	return lidvid.ID{LID: record.First(field.LID)}.Native()
}

func productName(_ *dialect.Call, record field.Record) string {
	_, product := native(record)
	return cmp.Or(product, record.First(field.LID))
}

func dataSetOf(_ *dialect.Call, record field.Record) string {
	dataSet, _ := native(record)
	return cmp.Or(dataSet, record.First(field.Collection))
}

func lidvidOf(_ *dialect.Call, record field.Record) string {
	if id := record.First(field.LIDVID); !(lidvid.ID{LID: id}).IsPDS3() {
		return id
	}
	return ""
}

// dataSetColumns returns NASA's 21 columns in NASA's order.
func dataSetColumns() []column {
	return append([]column{
		textColumn("DATA_SET.DATA_SET_ID", "meta.id;meta.main", firstOf(field.PDS3ID, field.LID)),
		linkColumn("DATA_ACCESS_REFERENCE", accessReference),
		textColumn("DATA_SET.DATA_SET_NAME", "meta.title", firstOf(field.PDS3Name, field.Title)),
		textColumn("DATA_SET.INSTRUMENT_ID", "meta.id;instr", joined(field.InstrumentID)),
		textColumn("DATA_SET.INSTRUMENT_HOST_NAME", "meta.id;instr.obsty", joined(field.Host)),
		textColumn("DATA_SET.INSTRUMENT_TYPE", "meta.code.class;instr", joined(field.InstrumentType)),
		textColumn("DATA_SET.INSTRUMENT_NAME", "meta.id;instr", joined(field.Instrument)),
		textColumn("DATA_SET.PRODUCER.INSTITUTION_NAME", "", agency).utype("DATA_SET.INSTITUTION_NAME"),
		textColumn("DATA_SET.PRODUCER.NODE_NAME", "", publisher).utype("DATA_SET.NODE_NAME"),
		textColumn("DATA_SET.PRODUCER.FULL_NAME", "meta.bib.author", people),
		textColumn("DATA_SET.MISSION_NAME", "", joined(field.Investigation)),
		textColumn("DATA_SET.START_TIME", "time.start", joined(field.StartTime)),
		textColumn("DATA_SET.STOP_TIME", "time.end", joined(field.StopTime)),
		textColumn("DATA_SET.TARGET_TYPE", "src.class", joined(field.TargetType)),
		textColumn("DATA_SET.TARGET_NAME", "meta.id;src", joined(field.Target)),
		textColumn("RESOURCE_CLASS", "meta.code.class", joined(field.ResourceClass)),
	}, referenceColumns(DataSet)...)
}

func referenceColumns(class string) []column {
	return []column{
		textColumn(class+".REFERENCE_FORMAT", "meta.code.mime", referenceFormat),
		textColumn(class+".PUBLISHER", "meta.curation", publisher),
		textColumn(class+".CONTRIBUTOR", "meta.bib.author", people),
		textColumn(class+".PUBLISHING_DATE", "time.release", joined(field.PublicationDate)),
		textColumn(class+".RIGHTS", "", rights),
	}
}

// optionalColumns are in every product table, and in one of data sets on request.
func optionalColumns(class string) []column {
	return []column{
		textColumn(class+".LIDVID", "meta.id", lidvidOf),
		linkColumn(class+".DATA_ACCESS_REFERENCE", accessReference),
		linkColumn(class+".LABEL_ACCESS_REFERENCE", joined(field.LabelURL)),
		linkColumn(class+".PAGE_REFERENCE", joined(field.PageURL)),
		textColumn(class+".MINIMUM_WAVELENGTH", "em.wl;stat.min", joined(field.MinWavelength)).unit("um"),
		textColumn(class+".MAXIMUM_WAVELENGTH", "em.wl;stat.max", joined(field.MaxWavelength)).unit("um"),
		textColumn(class+".SPACECRAFT_ALTITUDE", "pos.distance", altitude).unit("km"),
	}
}

func productColumns(class string) []column {
	rowClass := func(*dialect.Call, field.Record) string { return class }
	columns := []column{
		textColumn("PRODUCT.PRODUCT_ID", "meta.id;meta.main", productName),
		linkColumn("DATA_ACCESS_REFERENCE", accessReference),
		textColumn("PRODUCT.TITLE", "meta.title", joined(field.Title)),
	}
	if class == MapProjected {
		columns = append(columns, footprintColumns()...)
	}
	return slices.Concat(columns, []column{
		textColumn("DATA_SET.DATA_SET_ID", "meta.id.parent", dataSetOf),
		textColumn("DATA_SET.DATA_SET_NAME", "meta.title", joined(field.CollectionTitle)),
		textColumn("DATA_SET.MISSION_NAME", "", joined(field.Investigation)),
		textColumn("DATA_SET.INSTRUMENT_HOST_NAME", "meta.id;instr.obsty", joined(field.Host)),
		textColumn("PRODUCT.TARGET_NAME", "meta.id;src", joined(field.Target)),
		textColumn("PRODUCT.TARGET_TYPE", "src.class", joined(field.TargetType)),
		textColumn("PRODUCT.INSTRUMENT_ID", "meta.id;instr", joined(field.InstrumentID)),
		textColumn("PRODUCT.INSTRUMENT_NAME", "meta.id;instr", joined(field.Instrument)),
		textColumn("PRODUCT.INSTRUMENT_TYPE", "meta.code.class;instr", joined(field.InstrumentType)),
		textColumn("PRODUCT.START_TIME", "time.start", joined(field.StartTime)),
		textColumn("PRODUCT.STOP_TIME", "time.end", joined(field.StopTime)),
		textColumn("RESOURCE_CLASS", "meta.code.class", rowClass),
	}, optionalColumns(Product), referenceColumns(Product))
}

func footprintColumns() []column {
	center := func(name, ucd, utype string, degrees func(render.Box) float64) column {
		c := textColumn(name, ucd, func(_ *dialect.Call, record field.Record) string {
			if box := footprint(record); box != nil {
				return render.Degrees(degrees(*box))
			}
			return ""
		}).utype(utype).unit("deg")
		c.Numeric = true
		return c
	}
	return []column{
		textColumn("PRODUCT.FOOTPRINT", "", outline).utype("MAP_PROJECTED.FOOTPRINT"),
		center("CENTRAL_LONGITUDE", "pos.bodyrc.lon", "MAP_PROJECTED.CENTER_LONGITUDE",
			func(box render.Box) float64 { return wrap((box.West + box.East) / 2) }),
		center("CENTRAL_LATITUDE", "pos.bodyrc.lat", "MAP_PROJECTED.CENTER_LATITUDE",
			func(box render.Box) float64 { return (box.South + box.North) / 2 }),
		textColumn("MAP_PROJECTED.COORDINATE_SYSTEM_TYPE", "pos.frame",
			func(*dialect.Call, field.Record) string { return "BODY-FIXED ROTATING" }),
		textColumn("MAP_PROJECTED.COORDINATE_SYSTEM_NAME", "pos.frame",
			func(_ *dialect.Call, record field.Record) string {
				return strings.ToUpper(record.First(field.CoordinateSystem))
			}),
	}
}

// columns returns the class's own columns, or those that the request selects:
// by ID, by the last part of one, or as a field of the label.
func (r *request) columns(ctx context.Context) ([]column, error) {
	standard := productColumns(r.class)
	if r.class == DataSet {
		standard = dataSetColumns()
	}
	wanted := r.Params.List(selectedFields)
	if len(wanted) == 0 {
		return standard, nil
	}
	switch r.class {
	case DataSet:
		standard = append(standard, optionalColumns(DataSet)...)
	case Product:
		standard = append(standard, footprintColumns()...)
	}
	const most = 1000
	if len(wanted) > most {
		return nil, exchange.BadParameter(selectedFields, "it has more than "+strconv.Itoa(most)+" columns", "name fewer")
	}
	var selected []column
	for _, name := range wanted {
		chosen, err := r.column(ctx, name, standard)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(selected, func(c column) bool { return c.Name == chosen.Name }) {
			selected = append(selected, chosen)
		}
	}
	return selected, nil
}

func (r *request) column(ctx context.Context, name string, standard []column) (column, error) {
	at := slices.IndexFunc(standard, func(c column) bool { return c.Name == name || c.Utype == "pdap:"+name })
	if at < 0 {
		at = slices.IndexFunc(standard, func(c column) bool { return strings.HasSuffix(c.Name, "."+name) })
	}
	if at >= 0 {
		return standard[at], nil
	}
	if name == strings.ToUpper(name) && !strings.Contains(name, ":") {
		var names []string
		for _, each := range standard {
			names = append(names, each.Name)
		}
		return column{}, exchange.BadParameter(selectedFields, "there is no column "+exchange.Quote(name), dialect.SuggestOrList(name, names))
	}
	canonical, err := r.Fields(ctx, selectedFields, []string{name}, nil)
	if err != nil {
		return column{}, err
	}
	units, err := r.Index.Units(ctx, canonical)
	return column{Column: render.Column{Name: name, Unit: units[0]}, cell: joined(canonical[0]), beyondRow: !field.InRow(canonical[0])}, err
}

// isPackaged reports whether a record's access reference is a ZIP of a data
// set, which only a server that has the files can make.
func isPackaged(call *dialect.Call, record field.Record) bool {
	label := record.First(field.LabelURL)
	return call.Request.Served && record.First(field.ResourceClass) == DataSet && label != "" && !exchange.IsAbsolute(label)
}

// accessReference ends in the LIDVID, since ESA's clients read the version there.
func accessReference(call *dialect.Call, record field.Record) string {
	id := record.First(field.LIDVID)
	url := cmp.Or(record.First(field.AccessURL), record.First(field.LabelURL), record.First(field.PageURL))
	if isPackaged(call, record) {
		url = "search?package=zip&" + field.DataSet + "=" + exchange.Escape(id)
	}
	return call.Request.Link(url) + "#" + exchange.Escape(id)
}

func referenceFormat(call *dialect.Call, record field.Record) string {
	switch {
	case isPackaged(call, record):
		return "application/zip"
	case record.First(field.AccessURL) != "":
		return record.First(field.AccessFormat)
	case record.First(field.LabelURL) != "":
		return "application/xml"
	}
	return "text/html"
}

// agency is the second field of the LID, as NASA's own service gives it.
func agency(_ *dialect.Call, record field.Record) string {
	if parts := strings.SplitN(record.First(field.LID), ":", 3); len(parts) == 3 {
		return parts[1]
	}
	return ""
}

func people(_ *dialect.Call, record field.Record) string {
	return strings.Join(record.Values(field.Person), "; ")
}

func altitude(_ *dialect.Call, record field.Record) string {
	low, high := record.First(field.MinAltitude), record.First(field.MaxAltitude)
	if low == high {
		return low
	}
	return low + "/" + high
}

func footprint(record field.Record) *render.Box {
	var sides [4]float64
	for i, name := range [...]string{field.West, field.East, field.South, field.North} {
		var err error
		if sides[i], err = strconv.ParseFloat(record.First(name), 64); err != nil || math.IsInf(sides[i], 0) {
			return nil
		}
	}
	return &render.Box{West: sides[0], East: sides[1], South: sides[2], North: sides[3]}
}

// outline lists a box's corners anticlockwise from the south-west.
func outline(_ *dialect.Call, record field.Record) string {
	box := footprint(record)
	if box == nil {
		return ""
	}
	east := box.East
	if east > 360 {
		east -= 360
	}
	corner := func(longitude, latitude float64) string {
		return render.Degrees(longitude) + ":" + render.Degrees(latitude)
	}
	if box.West == box.East && box.South == box.North {
		return "POINT(" + corner(box.West, box.South) + ")"
	}
	corners := []string{corner(box.West, box.South), corner(east, box.South), corner(east, box.North), corner(box.West, box.North)}
	return "POLYGON(" + strings.Join(corners, ",") + ")"
}
