package protocol

import (
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/lucene"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

// nameScore is more than words can earn.
const nameScore = 10000

// withNamed widens a parsed text by the products whose title, alias or file it names,
// and ranks those first. A text that was refused is no fault if it is such a name.
func (r *request) withNamed(ctx context.Context, typed string, parsed query.Node, refusal error) (query.Node, error) {
	if refusal != nil && exchange.Describe(refusal).Status != exchange.StatusBadRequest {
		return nil, refusal
	}
	sought := soughtWords(parsed)
	if _, _, hasField := lucene.CutField(typed); hasField && refusal == nil && sought == nil {
		return parsed, nil
	}
	named, err := namedBy(ctx, r.Call, typed)
	if err != nil {
		return nil, err
	}
	first := query.Boost{Node: named, Factor: nameScore}
	switch {
	case refusal != nil && r.translating:
		return unlessEmpty(ctx, r.Call, named, refusal)
	case refusal != nil:
		return unlessEmpty(ctx, r.Call, first, refusal)
	case r.translating:
		return r.widened(ctx, parsed, named)
	}
	ranked := query.Or{parsed, first}
	if sought == nil || slices.ContainsFunc(sought, asksForPictures) {
		return ranked, nil
	}
	// A picture's label repeats its product's words among fewer others, which BM25 favours.
	pictures := query.Or{dialect.Is(field.ProductClass, "Product_Browse"), dialect.Is(field.ProductClass, "Product_Thumbnail")}
	return query.And{ranked, query.Lowered{Node: pictures}}, nil
}

func asksForPictures(word text.Word) bool {
	return word.Stem == "brows" || word.Stem == "thumbnail"
}

// unlessEmpty returns a condition if it matches anything, and otherwise the error.
func unlessEmpty(ctx context.Context, call *dialect.Call, condition query.Node, otherwise error) (query.Node, error) {
	matches, err := call.Search(ctx, condition)
	if err != nil {
		return nil, err
	}
	if matches.Count() == 0 {
		return nil, otherwise
	}
	return condition, nil
}

// widened mentions the names only where they find more than the words do.
func (r *request) widened(ctx context.Context, parsed, named query.Node) (query.Node, error) {
	more, err := unlessEmpty(ctx, r.Call, query.And{named, query.Not{Node: parsed}}, nil)
	if more == nil {
		return parsed, err
	}
	return query.Or{parsed, named}, nil
}

// namedBy matches the products that have a text as their whole title, alias or file's name.
func namedBy(ctx context.Context, call *dialect.Call, typed string) (query.Node, error) {
	name := dialect.Unquote(typed)
	named := query.Or{dialect.Is(field.LabelTitle, name), dialect.Is(field.AlternateTitle, name), dialect.Is(field.AlternateID, name)}
	if !strings.HasPrefix(name, "urn:") && strings.Contains(name, ":") { // a PDS3 product's DATA_SET_ID:PRODUCT_ID, or its key
		named = append(named, dialect.Is(field.Identifier, name))
	}
	path := pathIn(name)
	if path == nil {
		return named, nil
	}
	owners, err := ownersOf(ctx, call, path)
	return append(named, dialect.Is(field.PDS3ID, name), owners), err
}

// pathIn returns the folders and name of a file, or nil if a text cannot be a file's path or URL.
func pathIn(typed string) []string {
	written, _, hasField := lucene.CutField(typed)
	isRooted := len(written) == 1 || strings.HasPrefix(typed, "/") // one letter is a drive
	if strings.Contains(typed, "://") {
		typed = exchange.UnescapePath(typed)
		isRooted = true
	}
	path := []string{typed}
	if isRooted || !hasField && !strings.ContainsAny(typed, " ()") && strings.IndexAny(typed, "+-!") != 0 {
		path = strings.Split(strings.ReplaceAll(typed, `\`, "/"), "/")
	}
	name := path[len(path)-1]
	if dot := strings.LastIndexByte(name, '.'); dot < 0 || strings.Contains(name[dot:], " ") || strings.Contains(name, ":") {
		return nil
	}
	return path
}

// ownersOf matches the products that have a file of some name. It matches twice those whose
// folders fit best, and names them by LIDVID, since the file may be an earlier version's.
func ownersOf(ctx context.Context, call *dialect.Call, path []string) (query.Node, error) {
	const mostCompared = 500
	name := path[len(path)-1]
	owners := query.Or{dialect.Is(field.LabelName, name), dialect.Is(field.DataName, name)}
	matches, err := call.Index.Match(ctx, owners)
	if err != nil {
		return nil, err
	}
	results, err := dialect.Read(ctx, call.Index, matches, index.Page{Limit: mostCompared}, true)
	if err != nil {
		return nil, err
	}
	var best query.Or
	bestFit := 0
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		// The latest version wins only among equal paths.
		fit := 2*sharedEnding(path, record) + len(record.Values(field.Latest))
		if fit > bestFit {
			best, bestFit = nil, fit
		}
		if fit == bestFit {
			best = append(best, dialect.Is(field.LIDVID, record.First(field.LIDVID)))
		}
		return nil
	})
	return append(owners, best...), err
}

// sharedEnding returns how many of a path's last parts one of a record's files has too.
func sharedEnding(path []string, record field.Record) (most int) {
	for _, url := range slices.Concat(record.Values(field.LabelURL), record.Values(field.DataURL)) {
		own, shared := strings.Split(exchange.UnescapePath(url), "/"), 0
		for shared < min(len(own), len(path)) && strings.EqualFold(own[len(own)-1-shared], path[len(path)-1-shared]) {
			shared++
		}
		most = max(most, shared)
	}
	return most
}
