// Package pdap answers the Planetary Data Access Protocol, as the IPDA defines
// it and as NASA, ESA and JAXA serve it.
//
// The route pdap follows the documents. The routes pdap/metadata and pdap/files
// follow ESA's clients, which never page and expect every version of a LID.
package pdap

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

// The resource classes.
const (
	Metadata     = "METADATA"
	DataSet      = "DATA_SET"
	Product      = "PRODUCT"
	MapProjected = "MAP_PROJECTED"
)

// The control parameters.
const (
	resourceClass  = "RESOURCE_CLASS"
	returnType     = "RETURN_TYPE"
	pageSize       = "PAGE_SIZE"
	pageNumber     = "PAGE_NUMBER"
	selectedFields = "SELECTED_FIELDS"
)

const defaultPageSize = 50

var (
	controls    = []string{resourceClass, returnType, pageSize, pageNumber, selectedFields}
	classes     = []string{Metadata, DataSet, Product, MapProjected}
	returnTypes = []string{"VOTABLE", "HTML", "CSV", "ASCII", "KML", "XML"}
)

// request is a call with its control parameters read.
type request struct {
	*dialect.Call
	route         string
	class, format string
	// size is 0 where the whole result is one page.
	size, number int
	// unknown describes each parameter that this service does not have.
	unknown []render.Info
}

func (r *request) followsESA() bool { return r.route != "pdap" }

func (r *request) listsFiles() bool { return r.route == "pdap/files" }

// Answer answers a request whose path follows "pdap".
func Answer(ctx context.Context, call *dialect.Call, path []string) error {
	r, err := readControls(call, path)
	if err != nil {
		return err
	}
	if r.class == Metadata {
		return r.writeMetadata()
	}
	condition, err := r.condition()
	if err != nil {
		return err
	}
	columns, err := r.columns(ctx)
	if err != nil {
		return err
	}
	versions := dialect.ByLIDVID
	if r.followsESA() && (len(r.Params.All(productID)) > 0 || len(r.Params.All(dataSetID)) > 0) {
		versions = dialect.AllVersions
	}
	matches, err := call.Index.Match(ctx, dialect.Visible(condition, versions))
	if err != nil {
		return err
	}
	if r.size == 0 {
		r.size = max(matches.Count(), 1)
	}
	page := index.Page{Sort: dialect.LIDVIDOrder(), Start: (r.number - 1) * r.size, Limit: r.size}
	full := r.listsFiles() || slices.ContainsFunc(columns, func(c column) bool { return c.beyondRow })
	results, err := dialect.Read(ctx, call.Index, matches, page, full)
	if err != nil {
		return err
	}
	return r.write(ctx, columns, results, matches.MaxScore())
}

func readControls(call *dialect.Call, path []string) (*request, error) {
	r := &request{Call: call, route: strings.Join(append([]string{"pdap"}, path...), "/")}
	r.route = strings.TrimSuffix(r.route, ".jsp")
	if r.followsESA() && !r.listsFiles() && r.route != "pdap/metadata" {
		return nil, &exchange.Error{
			Status: exchange.StatusNotFound, Message: "there is no route " + exchange.Quote(r.route),
			Fix: "use pdap, pdap/metadata or pdap/files",
		}
	}
	r.Params = tidy(r.Params, r.followsESA())
	if r.listsFiles() && r.Params.First(resourceClass) == "" {
		r.Params = r.Params.With(resourceClass, Product)
	}
	var err error
	if err = r.Params.Once(resourceClass, returnType); err != nil {
		return nil, err
	}
	if r.class, err = r.Params.Choice(resourceClass, classes...); err != nil {
		return nil, err
	}
	if r.format, err = r.Params.Choice(returnType, returnTypes...); err != nil {
		return nil, err
	}
	r.unknown = unknownParameters(r.Params)
	if r.class == Metadata {
		return r, nil
	}
	return r, r.readPaging()
}

func (r *request) readPaging() (err error) {
	if err = r.Params.Once(pageSize, pageNumber); err != nil {
		return err
	}
	size := defaultPageSize
	if r.followsESA() && r.Params.First(pageNumber) == "" {
		size = 0
	}
	if r.size, err = r.Params.Number(pageSize, size, 1); err != nil {
		return err
	}
	if r.number, err = r.Params.Number(pageNumber, 1, 1); err != nil {
		return err
	}
	if r.format == "HTML" || r.format == "XML" {
		return dialect.CheckPageSize(pageSize, r.size, "RETURN_TYPE=VOTABLE or CSV")
	}
	return nil
}

// tidy mends what ESA's links and clients send.
func tidy(params exchange.Params, followsESA bool) exchange.Params {
	tidied := slices.Clone(params)
	for i, param := range tidied {
		if followsESA && param.Name == "RESOURE_CLASS" {
			tidied[i].Name = resourceClass
		}
		if slices.Contains(controls, tidied[i].Name) {
			tidied[i].Value = dialect.Unquote(param.Value)
		}
	}
	return tidied
}

func parameterNames() []string {
	names := slices.Clone(controls)
	for _, each := range parameters {
		names = append(names, each.name)
	}
	return names
}

func unknownParameters(params exchange.Params) []render.Info {
	const most = 10
	known := parameterNames()
	var infos []render.Info
	for _, group := range params.Groups() {
		if !slices.Contains(known, group.Name) && len(infos) < most {
			infos = append(infos, render.Info{
				Name: "UNKNOWN_PARAMETER", Value: group.Name,
				Text: "This service has no parameter " + exchange.Quote(group.Name) + "; " + dialect.SuggestOrList(group.Name, known),
			})
		}
	}
	return infos
}

func (r *request) condition() (query.Node, error) {
	conditions := query.And{dialect.Is(field.ResourceClass, Product)}
	switch {
	case r.class == DataSet && r.listsFiles():
		// A data set's files include those of everything within it.
		conditions = nil
	case r.class == DataSet:
		conditions[0] = dialect.Is(field.ResourceClass, DataSet)
	case r.class == MapProjected:
		conditions = append(conditions, query.Exists{Field: field.West})
	}
	var coverage query.And
	for _, parameter := range parameters {
		var alternatives []query.Node
		for _, value := range r.Params.All(parameter.name) {
			node, err := parameter.parse(r, value)
			if err != nil {
				return nil, exchange.Blame(parameter.name, err)
			}
			alternatives = append(alternatives, node)
		}
		switch {
		case len(alternatives) == 0:
		case r.class == DataSet && (parameter.name == wavelength || parameter.name == spacecraftAltitude):
			coverage = append(coverage, query.AnyOf(alternatives))
		default:
			conditions = append(conditions, query.AnyOf(alternatives))
		}
	}
	// A data set covers what some one member does, and not the gaps between members.
	if coverage != nil {
		conditions = append(conditions, query.Holding{Node: coverage})
	}
	if len(r.unknown) > 0 {
		return query.Or{}, nil
	}
	return conditions, nil
}

// Refuse answers with the protocol's form of an error.
func Refuse(call *dialect.Call, fault *exchange.Error) {
	switch strings.ToUpper(dialect.Unquote(call.Params.First(returnType))) {
	case "XML":
		call.RefuseSolr(render.SolrXML, fault)
	case "HTML":
		call.RefuseHTML(fault)
	default:
		RefuseVOTable(call, fault)
	}
}

// RefuseVOTable answers with a VOTable whose status is ERROR.
func RefuseVOTable(call *dialect.Call, fault *exchange.Error) {
	resource := render.Resource{Description: describe(call.Index), Infos: statusInfos("ERROR", fault.Error())}
	if fault.Position > 0 {
		resource.Infos = append(resource.Infos, render.Info{Name: "ERROR_POSITION", Value: strconv.Itoa(fault.Position)})
	}
	_ = render.VOTable(call.Response.Begin(fault.Status, render.TypeVOTable), resource, render.Table{})
}
