package api

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

// absent is what NASA's registry gives for a field that was asked for in vain.
const absent = "null"

func (r *request) writeOne(ctx context.Context, record field.Record) error {
	fields, err := r.wantedFields(ctx)
	if err != nil {
		return err
	}
	if r.format.tabular {
		only := func(visit func(field.Record) error) error { return visit(record) }
		return r.writeTable(render.Page{}, r.tabulate(namesOf(record, fields), only))
	}
	return r.writeProduct(ctx, r.beginTree(), record, fields)
}

func namesOf(record field.Record, wanted []string) []string {
	if len(wanted) > 0 {
		return wanted
	}
	names := make([]string, len(record))
	for i, each := range record {
		names[i] = each.Name
	}
	return names
}

func (r *request) joined(record field.Record, name string) string {
	return strings.Join(dialect.Values(r.Request, record, name), "|")
}

func (r *request) tabulate(names []string, each func(visit func(field.Record) error) error) render.Table {
	if len(names) == 0 {
		names = []string{field.LIDVID}
	}
	table := render.Table{Rows: func(visit func([]string) error) error {
		cells := make([]string, len(names))
		return each(func(record field.Record) error {
			for i, name := range names {
				cells[i] = r.joined(record, name)
			}
			return visit(cells)
		})
	}}
	for _, name := range names {
		table.Columns = append(table.Columns, render.Column{Name: name, Link: name == field.PageURL || name == field.LabelURL})
	}
	return table
}

func (r *request) writeProduct(ctx context.Context, tree *render.Tree, record field.Record, wanted []string) error {
	tree.Element("", "product", false, "xmlns", namespace)
	switch r.format.shape {
	case flat:
		for _, name := range namesOf(record, wanted) {
			tree.String(name, cmp.Or(r.joined(record, name), absent))
		}
	case labelled:
		if err := r.writeLabelled(ctx, tree, record); err != nil {
			return err
		}
	case summarised:
		r.writeSummarised(tree, record)
		tree.Map("properties")
		for _, name := range namesOf(record, wanted) {
			values := dialect.Values(r.Request, record, name)
			switch {
			case len(values) > 0:
				tree.Strings(name, values)
			case !strings.Contains(name, "_File_Info.ops:"): // clients would take "null" for a file
				tree.Strings(name, []string{absent})
			}
		}
		tree.End()
	}
	tree.End()
	return tree.Err()
}

// writeSummarised may use only the fields of a row (see field.InRow).
func (r *request) writeSummarised(tree *render.Tree, record field.Record) {
	tree.String("id", record.First(field.LIDVID))
	tree.Optional("type", record.First(field.ProductClass))
	tree.Optional("title", record.First(field.Title))
	tree.Optional("description", record.First(field.Description))
	tree.Optional("start_date_time", record.First(field.StartTime))
	tree.Optional("stop_date_time", record.First(field.StopTime))
	r.writeReferences(tree, record, "investigations", "investigation")
	r.writeReferences(tree, record, "observing_system_components", "instrument_host", "instrument", "telescope", "facility", "airborne")
	r.writeReferences(tree, record, "targets", "target")
	tree.Object("metadata")
	// Clients require a label's URL, and a context product may have only its page.
	tree.String("label_url", r.Request.FileLink(cmp.Or(record.First(field.LabelURL), record.First(field.PageURL))))
	tree.Optional("version", record.First(field.VID))
	tree.Optional("archive_status", record.First(field.ArchiveStatus))
	tree.Optional("creation_date_time", record.First(field.LabelCreated))
	tree.Optional("node_name", r.Index.Site.Publisher)
	tree.End()
}

func (r *request) writeReferences(tree *render.Tree, record field.Record, name string, roles ...string) {
	var lids []string
	for _, role := range roles {
		lids = slices.Concat(lids, record.Values(field.RefLID+role))
	}
	tree.List(name)
	for _, lid := range dialect.Distinct(lids) {
		href := "resolve/index.html?id="
		if r.Request.Served {
			href = Root + "products/"
		}
		tree.Object("reference")
		tree.String("id", lid)
		tree.String("href", r.Request.BaseURL+href+exchange.Escape(lid))
		tree.End()
	}
	tree.End()
}
