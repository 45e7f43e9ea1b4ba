package protocol

import (
	"context"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/quantity"
)

// attributes answers search/attributes?q=…, for words that may name an attribute and
// compare it with a number, and ?find=…, for words that may only describe one:
//
//	{"kind": "comparison", "attributes": [{"property": "img:Exposure.img:exposure_duration",
//	  "definition": "…", "filter": "[* TO 0.01}", "rest": "mars"}]}
func attributes(ctx context.Context, call *dialect.Call) error {
	const defaultLimit = 20
	limit, err := call.Params.Number("rows", defaultLimit, 0)
	if err != nil {
		return err
	}
	offers, compares, err := offersFor(ctx, call)
	if err != nil {
		return err
	}
	var definitions index.Definitions
	if offers != nil {
		if definitions, err = call.Index.Definitions(ctx); err != nil {
			return err
		}
	}
	tree := render.NewTree(call.Response.Begin(exchange.StatusOK, render.TypeJSON), render.JSON)
	tree.Object("")
	if compares {
		tree.String("kind", "comparison")
	}
	tree.List("attributes")
	for _, each := range offers[:min(len(offers), limit)] {
		tree.Object("")
		tree.String("property", each.Name)
		tree.Optional("definition", definitions.Of(each.Name))
		tree.Optional("filter", each.Filter)
		tree.Optional("rest", each.Rest)
		tree.End()
	}
	tree.End()
	tree.End()
	return nil
}

func offersFor(ctx context.Context, call *dialect.Call) (offers []quantity.Offer, compares bool, err error) {
	fields, err := call.Index.Fields(ctx)
	if err != nil {
		return nil, false, err
	}
	if described := call.Params.First("find"); described != "" {
		definitions, err := call.Index.Definitions(ctx)
		return quantity.Find(described, fields, definitions), false, err
	}
	typed := call.Params.First("q")
	if offers, compares = quantity.Read(typed, fields); !compares {
		return offers, false, nil
	}
	// "Protons above 10 MeV" may be a title.
	named, err := namedBy(ctx, call, typed)
	if err == nil {
		named, err = unlessEmpty(ctx, call, named, nil)
	}
	if named != nil {
		return nil, false, err
	}
	return offers, true, err
}
