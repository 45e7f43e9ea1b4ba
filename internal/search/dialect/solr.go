package dialect

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
)

// Members of a Solr document that are no fields of the record.
const (
	Score       = field.Score
	resLocation = "resLocation"
	objectType  = "objectType"
	// AllFields selects every field of a record.
	AllFields = "*"
)

// SolrExtras lists them.
var SolrExtras = []string{Score, resLocation, objectType, AllFields}

// Selection is a field that a request asks for, under the name that it used.
type Selection struct {
	Name, Field string
}

// BeginSolr starts an answer in Solr's shape, which NASA's two older protocols
// share, and leaves its root open.
func (c *Call) BeginSolr(status int, syntax render.Syntax) *render.Tree {
	contentType := render.TypeJSON
	if syntax != render.JSON {
		contentType = render.TypeXML
	}
	w := c.Response.Begin(status, contentType)
	if syntax != render.JSON {
		render.Raw(w, render.XMLDeclaration)
	}
	if status == exchange.StatusOK {
		status = 0
	}
	tree := render.NewTree(w, syntax)
	tree.Element("response", "", false)
	tree.Object("responseHeader")
	tree.Int("status", status)
	tree.Int("QTime", c.Milliseconds())
	tree.Object("params")
	for _, group := range c.Params.Groups() {
		if len(group.Values) == 1 {
			tree.String(group.Name, group.Values[0])
		} else {
			tree.Strings(group.Name, group.Values)
		}
	}
	tree.End()
	tree.End()
	return tree
}

// RefuseSolr answers with Solr's form of an error.
func (c *Call) RefuseSolr(syntax render.Syntax, fault *exchange.Error) {
	tree := c.BeginSolr(fault.Status, syntax)
	tree.Object("error")
	tree.String("msg", fault.Error())
	tree.Int("code", fault.Status)
	Locate(tree, fault)
	tree.End()
	tree.End()
}

// Locate adds the parts of an error that a program can act on.
func Locate(tree *render.Tree, fault *exchange.Error) {
	tree.Optional("parameter", fault.Parameter)
	if fault.Position > 0 {
		tree.Int("position", fault.Position)
	}
	tree.Optional("fix", fault.Fix)
}

// RefuseHTML answers with an error for people.
func (c *Call) RefuseHTML(fault *exchange.Error) {
	page := render.Page{Title: "The request failed (" + strconv.Itoa(fault.Status) + ")", Notes: []string{fault.Error()}}
	_ = render.HTML(c.Response.Begin(fault.Status, render.TypeHTML), page, render.Table{})
}

// RefuseText answers with an error as one line.
func (c *Call) RefuseText(fault *exchange.Error) {
	render.Raw(c.Response.Begin(fault.Status, render.TypeText), render.OneLine(fault.Error()), "\n")
}

// WriteSolrResults adds the result set. Without a selection, each document has
// every field that its record was read with.
func (c *Call) WriteSolrResults(ctx context.Context, tree *render.Tree, results *Results, maxScore float64, selection []Selection) error {
	if tree.Syntax() == render.JSON {
		tree.Object("response")
		tree.Int("numFound", results.Total)
		tree.Int("start", results.Start)
		tree.Score("maxScore", maxScore)
		tree.List("docs")
	} else {
		tree.Element("result", "response", true,
			"numFound", strconv.Itoa(results.Total), "start", strconv.Itoa(results.Start), "maxScore", render.Score(maxScore))
	}
	shown := selection
	showsAll := len(selection) == 0 || slices.Contains(selection, Selection{AllFields, AllFields})
	if showsAll {
		selection = beforeAllFields
	}
	var names namesSeen
	err := results.Each(ctx, func(hit index.Hit, record field.Record) error {
		tree.Element("doc", "", false)
		for _, selected := range selection {
			if selected.Field == Score {
				tree.Score(selected.Name, hit.Score)
			} else {
				writeSolrField(tree, selected, c.SolrValues(record, selected.Field))
			}
		}
		for i := 0; showsAll && i < len(record); i++ {
			if name := record[i].Name; name != field.Identifier {
				writeSolrField(tree, Selection{name, name}, linked(c.Request, name, record[i].Values))
			}
		}
		if showsAll {
			names.add(record, results.full)
		}
		tree.End()
		return tree.Err()
	})
	if err != nil {
		return err
	}
	tree.End()
	if tree.Syntax() == render.JSON {
		tree.End()
	}
	if len(results.Hits) == 0 {
		return nil
	} else if showsAll {
		shown = names.list
	}
	return c.writeUnits(ctx, tree, shown)
}

// beforeAllFields starts a document that has every field of its record.
var beforeAllFields = []Selection{
	{Score, Score}, {field.Identifier, field.Identifier}, {resLocation, resLocation}, {objectType, objectType},
}

// namesSeen lists the fields of some records that may have a unit, in the order of their first appearance.
type namesSeen struct {
	list []Selection
	seen map[string]bool
}

func (n *namesSeen) add(record field.Record, full bool) {
	for i := range record {
		if name := record[i].Name; (full && !field.InRow(name) || field.UnitOf(name) != "") && !n.seen[name] {
			if n.seen == nil {
				n.seen = map[string]bool{}
			}
			n.list, n.seen[name] = append(n.list, Selection{name, name}), true
		}
	}
}

// Units returns the fixed unit of each selected field, or "".
func (c *Call) Units(ctx context.Context, selection []Selection) ([]string, error) {
	names := make([]string, 0, len(selection))
	for _, selected := range selection {
		if slices.Contains(SolrExtras, selected.Field) || selected.Field == field.Identifier {
			selected.Field = field.LID
		}
		names = append(names, selected.Field)
	}
	return c.Index.Units(ctx, names)
}

func (c *Call) writeUnits(ctx context.Context, tree *render.Tree, shown []Selection) error {
	units, err := c.Units(ctx, shown)
	if err == nil && cmp.Or(units...) != "" {
		tree.Map("units")
		for i, selected := range shown {
			tree.Optional(selected.Name, units[i])
		}
		tree.End()
	}
	return err
}

// SolrValues returns a member of a record's document.
func (c *Call) SolrValues(record field.Record, name string) []string {
	switch name {
	case field.Identifier:
		name = field.LID
	case resLocation:
		name = field.PageURL
	case objectType:
		name = field.ProductClass
	}
	values := Values(c.Request, record, name)
	if name == field.Title && len(values) == 0 {
		return record.Values(field.LID)
	}
	return values
}

func writeSolrField(tree *render.Tree, selected Selection, values []string) {
	if len(values) == 0 {
		return
	}
	switch selected.Field {
	case field.StartTime, field.StopTime:
		if tree.Syntax() != render.JSON && field.KindOf(selected.Field, values[0]) == field.Time {
			tree.Date(selected.Name, values[0])
		} else {
			tree.String(selected.Name, values[0])
		}
	case field.LID, field.VID, field.LIDVID, field.Identifier, field.Title, field.ProductClass, objectType,
		field.Latest, field.External, field.ResourceClass, field.Description, field.PublicationDate,
		field.Collection, field.CollectionTitle, field.West, field.East, field.South, field.North,
		field.PageURL, field.ThumbnailURL, resLocation, field.AccessURL, field.AccessFormat:
		tree.String(selected.Name, values[0])
	default:
		tree.Strings(selected.Name, values)
	}
}

// Caption says which results a page shows.
func (r *Results) Caption() string {
	total := strconv.Itoa(r.Total)
	switch {
	case r.Total == 0:
		return "No product matches."
	case len(r.Hits) == 0:
		return "Results: " + total + ". None is on this page."
	}
	return "Results " + strconv.Itoa(r.Start+1) + " to " + strconv.Itoa(r.Start+len(r.Hits)) + " of " + total + "."
}

// Link returns the address at which a route answers these parameters: the
// route itself where it is served, and otherwise the page that stands in for it.
func (c *Call) Link(route string, params exchange.Params) string {
	if !c.Request.Served {
		route += "/index.html"
	}
	return c.Request.BaseURL + route + "?" + params.Encode()
}
