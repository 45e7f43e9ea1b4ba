//go:build !lean

package protocol

import (
	"context"
	"errors"

	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/search/query"
)

// tableMemory is about what waits between the readers of one table and its writer.
const tableMemory = 64 << 20

// writeTable gives the tables of all matches as one, or with table=columns what that may have.
func (r *request) writeTable(ctx context.Context, condition query.Node) error {
	format, err := r.Params.Choice(tableParameter, "csv", "votable", "columns")
	if err != nil {
		return err
	}
	release, err := exchange.Reserve(ctx, tableMemory)
	if err != nil {
		return err
	}
	defer release()
	found, err := r.find(ctx, condition)
	if err != nil {
		return err
	}
	if format == "columns" {
		return refusal(r.writeOffers(ctx, found))
	}
	table, err := stack.Plan(ctx, found.Products, found.Options)
	if err != nil {
		return refusal(err)
	}
	mediaType := render.TypeCSV
	if format == "votable" {
		mediaType, ctx = render.TypeVOTable, holding.Rereading(ctx)
	}
	w := r.Response.Begin(exchange.StatusOK, mediaType, exchange.Attachment("table"+transform.Extension(format)))
	_, err = table.Write(ctx, w, format)
	return refusal(err)
}

func (r *request) writeOffers(ctx context.Context, found *Found) error {
	table, offers, err := stack.Offers(ctx, found.Products, found.Options)
	if err != nil {
		return err
	}
	tree := render.NewTree(r.Response.Begin(exchange.StatusOK, render.TypeJSON), render.JSON)
	tree.Object("")
	tree.Int("tables", table.Products)
	tree.Int("without_table", table.WithoutTable)
	tree.Int("records", int(table.Records))
	tree.Int("bytes", int(table.Bytes))
	tree.Strings("notes", table.Notes)
	tree.List("columns")
	for _, offer := range offers {
		tree.Object("")
		tree.String("name", offer.Name)
		tree.String("unit", offer.Unit)
		tree.String("description", offer.Description)
		tree.String("clash", offer.Clash)
		tree.End()
	}
	tree.End()
	tree.End()
	return nil
}

// refusal tells the faults of a request for one table from those of the site.
func refusal(err error) error {
	if choice, ok := errors.AsType[stack.ChoiceError](err); ok {
		return &exchange.Error{Status: exchange.StatusBadRequest, Message: choice.Error()}
	}
	return outOfReach(err, "`pdssite transform SITE --query QUERY` makes the table")
}

// outOfReach refuses a request for files that lie elsewhere, and says how to get them.
func outOfReach(err error, command string) error {
	far, ok := errors.AsType[*holding.OutOfReach](err)
	if !ok {
		return err
	}
	fix := "return-type=sh gives a script that fetches the files"
	if far.Volume == 0 {
		fix += ", and " + command
	}
	return &exchange.Error{Status: exchange.StatusForbidden, Message: far.Error(), Fix: fix}
}
