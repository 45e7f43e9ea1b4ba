package pdap

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

// WriteMetadata writes the VOTable that describes the service: what a registry
// needs, the parameters, and the columns of a table of products.
func WriteMetadata(w *bufio.Writer, call *dialect.Call) error {
	return render.VOTable(w, metadata(call), outputTable())
}

func metadata(call *dialect.Call) render.Resource {
	resource := render.Resource{Description: describe(call.Index), Infos: statusInfos("OK", "")}
	site := call.Index.Site
	contactName, contactEmail := splitContact(site.Contact)
	resource.Params = []render.Param{
		{Name: "Title", Value: site.Title, Description: "The name of this service"},
		{Name: "Publisher", Value: site.Publisher, Description: "Who makes this service available"},
		{Name: "Contact.Name", Value: contactName, Description: "Whom to ask about this service"},
		{Name: "Contact.Email", Value: contactEmail, Description: "Where to write about this service"},
		{Name: "ReferenceURL", Value: call.Request.Link("index.html"), Description: "The archive's home page"},
		{Name: "INPUT:" + resourceClass, Value: Metadata, Options: classes, Description: "What a row is"},
		{Name: "INPUT:" + returnType, Value: returnTypes[0], Options: returnTypes, Description: "The format of the answer"},
		{Name: "INPUT:" + pageSize, Value: strconv.Itoa(defaultPageSize), Integer: true, Description: "The most rows in a page"},
		{Name: "INPUT:" + pageNumber, Value: "1", Integer: true, Description: "The page to return, from 1"},
		{Name: "INPUT:" + selectedFields, Description: "The columns to return: their IDs, or attributes of the labels as Class.attribute"},
	}
	for _, each := range parameters {
		resource.Params = append(resource.Params, render.Param{Name: "INPUT:" + each.name, Unit: each.unit, Description: each.description})
	}
	return resource
}

// splitContact reads "Name <address>", or either part alone.
func splitContact(contact string) (name, email string) {
	var words []string
	for word := range strings.FieldsSeq(contact) {
		if email == "" && strings.Contains(word, "@") {
			email = strings.TrimPrefix(strings.Trim(word, "<>(),;"), "mailto:")
		} else {
			words = append(words, word)
		}
	}
	return strings.TrimRight(strings.Join(words, " "), ",;:"), email
}

func outputTable() render.Table {
	table := render.TableOf(nil, nil)
	for _, each := range productColumns(MapProjected) {
		table.Columns = append(table.Columns, each.Column)
	}
	return table
}

func (r *request) writeMetadata() error {
	resource := metadata(r.Call)
	switch r.format {
	case "VOTABLE", "KML":
		return r.writeTable(resource, render.Page{}, outputTable())
	case "XML":
		tree := r.BeginSolr(exchange.StatusOK, render.SolrXML)
		tree.Object("metadata")
		for _, param := range resource.Params {
			tree.Object(param.Name)
			tree.String("value", param.Value)
			tree.Optional("unit", param.Unit)
			tree.String("description", param.Description)
			tree.End()
		}
		tree.End()
		tree.End()
		return nil
	}
	var rows [][]string
	for _, param := range resource.Params {
		rows = append(rows, []string{param.Name, param.Value, param.Unit, param.Description})
	}
	table := render.TableOf([]string{"NAME", "VALUE", "UNIT", "DESCRIPTION"}, rows)
	return r.writeTable(resource, render.Page{Title: resource.Description, Notes: r.warnings()}, table)
}
