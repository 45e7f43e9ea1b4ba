// Package protocol answers the PDS Search Protocol: its simple syntax, its
// Lucene syntax and its packages. It also has the few parameters of Solr, on
// which the protocol was modelled, that a faceted search page needs.
package protocol

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/lucene"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
)

const (
	returnType  = "return-type"
	defaultRows = 10
	// tableParameter asks for the matches' data as one table, of the columns that columnParameter names.
	tableParameter, columnParameter = "table", "column"
	latitude                        = "latitude"
	longitude                       = "longitude"
)

var (
	// common maps the common parameters, except term, and a few short names to fields.
	common = map[string]string{
		"archive-status": field.ArchiveStatus, "identifier": field.Identifier,
		"instrument": field.Instrument, "instrument-type": field.InstrumentType,
		"instrument-host": field.Host, "instrument-host-type": field.HostType,
		"investigation": field.Investigation, "observing-system": field.ObservingSystem,
		"person": field.Person, "product-class": field.ProductClass,
		"start-time": field.StartTime, "stop-time": field.StopTime, "time": field.Period,
		"target": field.Target, "target-type": field.TargetType, "title": field.Title,

		"mission": field.Investigation, "processing-level": field.ProcessingLevel,
		"doi": "pds:Citation_Information.pds:doi", "keyword": "pds:Citation_Information.pds:keyword",
	}
	// singles may be given once, and lists any number of times.
	singles = []string{
		"q", "q.op", "term", "start", "rows", returnType, "package", "transform", "facet", "facet.limit", "facet.map", "hl", tableParameter,
	}
	lists = []string{"fq", "fl", "sort", "facet.field", "facet.query", columnParameter}

	returnTypes = []string{"html", "xml", "json", "votable", "csv", "urls", "sh"}

	sortNames, selectableNames = withNames(dialect.Score), withNames(dialect.SolrExtras...)
)

// withNames returns the common names, and more that stand for themselves.
func withNames(more ...string) map[string]string {
	names := maps.Clone(common)
	for _, name := range more {
		names[name] = name
	}
	return names
}

// request is a call with its control parameters read.
type request struct {
	*dialect.Call
	format string
	page   index.Page
	// translating asks for the conditions without what only ranks their matches.
	translating bool
}

// Answer answers a request whose path follows "search".
func Answer(ctx context.Context, call *dialect.Call, path []string) error {
	if slices.Equal(path, []string{"suggest"}) {
		return suggest(ctx, call)
	}
	if slices.Equal(path, []string{"attributes"}) {
		return attributes(ctx, call)
	}
	r := &request{Call: call}
	if slices.Equal(path, []string{"translate"}) {
		return r.translate(ctx)
	}
	if len(path) > 0 {
		return &exchange.Error{
			Status: exchange.StatusNotFound, Message: "there is no route " + exchange.Quote("search/"+strings.Join(path, "/")),
			Fix: "use search, search/suggest, search/attributes or search/translate",
		}
	}
	if err := r.readControls(ctx); err != nil {
		return err
	}
	condition, err := r.condition(ctx)
	if err != nil {
		return err
	}
	if r.Params.Has(tableParameter) {
		return r.writeTable(ctx, condition)
	}
	if r.Params.Has(columnParameter) {
		return exchange.BadParameter(columnParameter, "it chooses among the columns of one table",
			"add table=csv, or use fl for a list of products")
	}
	if r.wantsPackage() {
		return r.writePackage(ctx, condition)
	}
	if r.wantsFileList() {
		return r.writeFileList(ctx, condition)
	}
	if r.format == "csv" || r.format == "votable" {
		return r.writeExport(ctx, condition)
	}
	if err := dialect.CheckPageSize("rows", r.page.Limit, "return-type=csv or votable"); err != nil {
		return err
	}
	if r.format == "html" {
		return r.writeHTML(ctx, condition)
	}
	return r.writeSolr(ctx, condition)
}

func (r *request) wantsPackage() bool {
	return r.Params.Has("package") || r.Params.First("transform") != ""
}

func (r *request) readControls(ctx context.Context) (err error) {
	if err = r.Params.Once(singles...); err != nil {
		return err
	}
	if r.format, err = r.Params.Choice(returnType, returnTypes...); err != nil {
		return err
	}
	if r.page.Start, err = r.Params.Number("start", 0, 0); err != nil {
		return err
	}
	rows := defaultRows
	if r.wantsPackage() || r.wantsFileList() {
		rows = r.Index.Len()
	}
	if r.page.Limit, err = r.Params.Number("rows", rows, 0); err != nil {
		return err
	}
	r.page.Sort, err = r.Sort(ctx, "sort", sortNames)
	return err
}

func (r *request) condition(ctx context.Context) (query.Node, error) {
	conditions := query.And{}
	for _, group := range r.Params.Groups() {
		node, err := r.parameter(ctx, group)
		if err != nil {
			return nil, exchange.Blame(group.Name, err)
		}
		if node != nil {
			conditions = append(conditions, node)
		}
	}
	return conditions, nil
}

// parameter returns the condition that a parameter sets, or nil for a control.
func (r *request) parameter(ctx context.Context, group exchange.Group) (query.Node, error) {
	switch group.Name {
	case "q":
		parsed, refusal := r.lucene(ctx, group.Values[0])
		return r.withNamed(ctx, group.Values[0], parsed, refusal)
	case "fq":
		filters := make(query.And, len(group.Values))
		for i, value := range group.Values {
			var err error
			if filters[i], err = r.lucene(ctx, value); err != nil {
				return nil, err
			}
		}
		return query.Boost{Node: filters, Factor: 0}, nil
	case "term":
		terms, refusal := lucene.Terms(group.Values[0], r.Vocabulary(ctx, nil))
		return r.withNamed(ctx, group.Values[0], query.AnyOf(terms), refusal)
	case latitude, longitude:
		return pdap.Region(r.Call, group.Name == longitude, strings.Join(group.Values, ","))
	}
	if slices.Contains(singles, group.Name) || slices.Contains(lists, group.Name) {
		return nil, nil
	}
	name, err := r.Vocabulary(ctx, common).Field(group.Name)
	if err != nil {
		return nil, unknownParameter(group.Name, err)
	}
	alternatives := make([]query.Node, len(group.Values))
	for i, value := range group.Values {
		if alternatives[i], err = r.value(ctx, name, strings.TrimSpace(value)); err != nil {
			return nil, err
		}
	}
	return query.Spread(query.AnyOf(alternatives)), nil
}

func unknownParameter(name string, err error) error {
	fault := exchange.Describe(err)
	if fault.Status != exchange.StatusBadRequest {
		return err
	}
	if fix := dialect.Suggest(name, slices.Concat(singles, lists, small.Keys(common))); fix != "" {
		fault.Fix = fix
	}
	fault.Message = "there is no parameter " + exchange.Quote(name)
	return fault
}

func (r *request) value(ctx context.Context, name, value string) (query.Node, error) {
	isRange := strings.Contains(value, " TO ") && strings.ContainsAny(value[:1], "[{") && strings.ContainsAny(value[len(value)-1:], "]}")
	switch {
	case isRange:
		return lucene.Parse(value, lucene.Options{Vocabulary: r.Vocabulary(ctx, common), DefaultField: name})
	case isTime(name) && !strings.ContainsAny(value, "*?"):
		return r.Times(name, value)
	}
	pattern := dialect.Unquote(value)
	return query.Equal{Field: name, Pattern: pattern, Quoted: pattern != value}, r.CountClause()
}

func isTime(name string) bool {
	return name == field.StartTime || name == field.StopTime || name == field.Period
}

func (r *request) lucene(ctx context.Context, text string) (query.Node, error) {
	operator, err := r.Params.Choice("q.op", "OR", "AND")
	if err != nil {
		return nil, err
	}
	return lucene.Parse(text, lucene.Options{Vocabulary: luceneVocabulary(ctx, r.Call), RequireAll: operator == "AND"})
}

func luceneVocabulary(ctx context.Context, call *dialect.Call) query.Vocabulary {
	vocabulary := call.Vocabulary(ctx, common)
	named := vocabulary.Field
	vocabulary.Field = func(name string) (string, error) {
		if name == "term" {
			return lucene.AllText, nil
		}
		return named(name)
	}
	return vocabulary
}

// Refuse answers with an error in the format that the request asked for.
func Refuse(call *dialect.Call, fault *exchange.Error) {
	format, _ := call.Params.Choice(returnType, returnTypes...)
	switch {
	case format == "json" || len(call.Request.Segments()) > 1:
		call.RefuseSolr(render.JSON, fault)
	case format == "xml":
		call.RefuseSolr(render.SolrXML, fault)
	case format == "votable":
		pdap.RefuseVOTable(call, fault)
	case format != "html" || call.Params.Has("package") || call.Params.Has("transform") || call.Params.Has(tableParameter):
		call.RefuseText(fault)
	default:
		call.RefuseHTML(fault)
	}
}
