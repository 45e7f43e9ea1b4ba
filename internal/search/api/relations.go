package api

import (
	"context"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

const (
	bundleClass     = "Product_Bundle"
	collectionClass = "Product_Collection"
)

var relations = []string{
	"latest", "all", "members", "members/members", "member-of", "member-of/member-of", "bundles", "collections", "products",
}

// find returns the product that a LIDVID names, or the latest version of a LID
// or alias.
func find(ctx context.Context, call *dialect.Call, ofClass query.Node, id string) (field.Record, error) {
	for _, name := range [...]string{field.LIDVID, field.LID, field.Identifier} {
		if (name == field.LIDVID) != strings.Contains(id, "::") && name != field.Identifier {
			continue
		}
		matches, err := call.Index.Match(ctx, query.And{ofClass, dialect.Is(name, id)})
		if err != nil {
			return nil, err
		}
		if matches.Count() == 0 {
			continue
		}
		hits, err := matches.Page(ctx, index.Page{Sort: dialect.LIDVIDOrder(), Start: matches.Count() - 1, Limit: 1})
		if err != nil {
			return nil, err
		}
		records, err := call.Index.Properties(ctx, hits)
		if err != nil {
			return nil, err
		}
		return records[0].Shown(true), nil
	}
	fix := "check the identifier, or search for it"
	if strings.Contains(id, "::") {
		fix = "leave out the version to get the latest one"
	}
	return nil, notFound("there is no such product as "+exchange.Quote(id), fix)
}

func (r *request) routeProduct(ctx context.Context, ofClass query.Node, id, relation string) error {
	if relation == "latest" || relation == "all" {
		id = lidvid.Split(id).LID
	}
	record, err := find(ctx, r.Call, ofClass, id)
	switch {
	case err != nil:
		return err
	case relation == "" || relation == "latest":
		return r.writeOne(ctx, record)
	case relation == "all":
		return r.list(ctx, dialect.Is(field.LID, record.First(field.LID)), false)
	}
	relation, onlyLatest := strings.CutSuffix(strings.TrimSuffix(relation, "/all"), "/latest")
	related, err := relatedTo(record, relation)
	if err != nil {
		return err
	}
	if onlyLatest {
		related = query.And{related, query.Exists{Field: field.Latest}}
	}
	return r.list(ctx, related, false)
}

// relatedTo matches exactly the versions that a membership names, whether or
// not they are the latest.
func relatedTo(record field.Record, relation string) (query.Node, error) {
	id, class := record.First(field.LIDVID), record.First(field.ProductClass)
	inCollection := query.Exists{Field: field.ParentCollection}
	switch kindOf(class) + " " + relation {
	case "bundle members", "bundle collections":
		return query.And{
			dialect.Is(field.ParentBundle, id), query.Or{dialect.Is(field.ProductClass, collectionClass), query.Not{Node: inCollection}},
		}, nil
	case "bundle members/members", "bundle products":
		return query.And{dialect.Is(field.ParentBundle, id), inCollection}, nil
	case "collection members", "collection products":
		return dialect.Is(field.ParentCollection, id), nil
	case "product member-of", "product collections":
		return anyOf(record.Values(field.ParentCollection)), nil
	case "collection member-of", "collection bundles", "product member-of/member-of", "product bundles":
		return anyOf(record.Values(field.ParentBundle)), nil
	}
	for _, known := range relations {
		if known == relation {
			return nil, exchange.BadParameter("", "a "+class+" has no "+relation,
				"bundles have members and members/members, collections members and member-of, others member-of and member-of/member-of")
		}
	}
	return nil, notFound("a product has no route "+exchange.Quote(relation), dialect.SuggestOrList(relation, relations))
}

func kindOf(class string) string {
	switch class {
	case bundleClass:
		return "bundle"
	case collectionClass:
		return "collection"
	}
	return "product"
}

func anyOf(lidvids []string) query.Node {
	alternatives := make(query.Or, len(lidvids))
	for i, id := range lidvids {
		alternatives[i] = dialect.Is(field.LIDVID, id)
	}
	return alternatives
}
