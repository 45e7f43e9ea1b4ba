package protocol

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/lucene"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// suggestion is one way to finish the last clause of a query.
type suggestion struct {
	kind, text string
	clause     string // what takes the place of the unfinished one
	count      int
}

// suggest answers search/suggest?q=…, for a query that is still being typed:
//
//	{"suggestions": [{"kind": "value", "text": "Mars", "count": 21, "q": "target:Mars"}],
//	 "didYouMean": "radiometer"}
//
// The kinds are word, field and value. Each q is the whole query, finished.
// didYouMean is there if no label has a word or a value, and a similar one finds more.
func suggest(ctx context.Context, call *dialect.Call) error {
	const defaultLimit, most = 8, 100
	limit, err := call.Params.Number("rows", defaultLimit, 0)
	if err != nil {
		return err
	}
	typed := strings.Join(call.Params.All("q"), " ")
	before, unfinished := cutLastClause(typed)
	suggestions, err := complete(ctx, call, unfinished, min(limit, most))
	if err != nil {
		return err
	}
	corrected, err := correct(ctx, call, typed)
	if err == nil {
		corrected, err = correctValues(ctx, call, corrected)
	}
	if err != nil {
		return err
	}
	tree := render.NewTree(call.Response.Begin(exchange.StatusOK, render.TypeJSON), render.JSON)
	tree.Object("")
	tree.List("suggestions")
	for _, each := range suggestions {
		tree.Object("")
		tree.String("kind", each.kind)
		tree.String("text", each.text)
		if each.count > 0 {
			tree.Int("count", each.count)
		}
		tree.String("q", before+each.clause)
		tree.End()
	}
	tree.End()
	if corrected != typed {
		tree.String("didYouMean", corrected)
	}
	tree.End()
	return nil
}

func cutLastClause(typed string) (before, last string) {
	start, quoted := 0, false
	for i := 0; i < len(typed); i++ {
		switch c := typed[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && (c == ' ' || c == '(' || c == ')' || i == start && (c == '+' || c == '-' || c == '!')):
			start = i + 1
		}
	}
	return typed[:start], typed[start:]
}

func complete(ctx context.Context, call *dialect.Call, unfinished string, limit int) ([]suggestion, error) {
	if unfinished == "" || limit == 0 || unfinished[0] == '"' {
		return nil, nil
	}
	if written, value, found := lucene.CutField(unfinished); found {
		name, err := call.Field(ctx, written, common)
		if err != nil && exchange.Describe(err).Status != exchange.StatusBadRequest {
			return nil, err
		}
		if err == nil {
			values, err := completeValue(ctx, call.Index, name, strings.Trim(value, `"`), limit)
			for i := range values {
				values[i].clause = unfinished[:len(unfinished)-len(value)] + lucene.Quote(values[i].text)
			}
			if err != nil || len(values) > 0 {
				return values, err
			}
		}
	}
	words, err := call.Index.Words(ctx, unfinished, limit)
	if err != nil {
		return nil, err
	}
	fields, err := completeField(ctx, call.Index, unfinished)
	var suggestions []suggestion
	// Words come first, but leave some room for fields.
	for _, word := range words[:min(len(words), limit-min(len(fields), limit/3))] {
		suggestions = append(suggestions, suggestion{"word", word.Value, word.Value, word.Count})
	}
	return append(suggestions, fields[:min(len(fields), limit-len(suggestions))]...), err
}

func completeValue(ctx context.Context, ix *index.Index, name, prefix string, limit int) ([]suggestion, error) {
	values, err := ix.Complete(ctx, name, prefix, limit)
	if err == nil && len(values) == 0 {
		values, err = similarValues(ctx, ix, name, prefix, limit)
	}
	suggestions := make([]suggestion, len(values))
	for i, value := range values {
		suggestions[i] = suggestion{kind: "value", text: value.Value, count: value.Count}
	}
	return suggestions, err
}

// completeField offers the short names, and then the attributes, commonest
// first, whose name, class or leaf starts with the prefix.
func completeField(ctx context.Context, ix *index.Index, prefix string) ([]suggestion, error) {
	const shortest = 3
	prefix = strings.ToLower(prefix)
	var suggestions []suggestion
	for _, name := range small.Keys(common) {
		if strings.HasPrefix(name, prefix) {
			suggestions = append(suggestions, suggestion{kind: "field", text: name, clause: name + ":"})
		}
	}
	if len(prefix) < shortest {
		return suggestions, nil
	}
	fields, err := ix.Fields(ctx)
	small.Sort(fields, func(a, b index.FieldInfo) int { return cmp.Compare(b.Count, a.Count) })
	hasShortName := slices.Collect(maps.Values(common))
	for _, info := range fields {
		if strings.Contains(":"+strings.ToLower(info.Name), ":"+prefix) && !slices.Contains(hasShortName, info.Name) {
			suggestions = append(suggestions, suggestion{"field", info.Name, info.Name + ":", info.Count})
		}
	}
	return suggestions, err
}

// correct respells the bare words that no label has.
func correct(ctx context.Context, call *dialect.Call, typed string) (string, error) {
	const mostWords, shortest = 8, 3
	type bare struct {
		word   string
		offset int
	}
	var words []bare
	// A query that does not parse yet may still have words worth mending.
	_, _ = lucene.Parse(typed, lucene.Options{Vocabulary: luceneVocabulary(ctx, call), OnWord: func(word string, position int) {
		if len(words) < mostWords && len(word) >= shortest && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }) {
			words = append(words, bare{word, position - 1})
		}
	}})
	letters, corrected, done := []rune(typed), "", 0
	for _, each := range words {
		respelled, err := respell(ctx, call.Index, each.word)
		if err != nil {
			return "", err
		}
		corrected += string(letters[done:each.offset]) + respelled
		done = each.offset + len([]rune(each.word))
	}
	return corrected + string(letters[done:]), nil
}

// respell returns a word, or a near one that finds more if no label has it.
func respell(ctx context.Context, ix *index.Index, word string) (string, error) {
	folded := text.Fold(word)
	matches, err := ix.Match(ctx, query.Words{Text: word})
	if err != nil || !text.HasWords(word) || len([]rune(folded)) < 2 {
		return word, err
	}
	if matches.Count() > 0 {
		if sound, err := isWord(ctx, ix, folded); sound || err != nil {
			return word, err
		}
	}
	near, err := nearestWord(ctx, ix, folded)
	if near == "" || err != nil {
		return word, err
	}
	others, err := ix.Match(ctx, query.Words{Text: near})
	if err != nil || others.Count() <= matches.Count() {
		return word, err
	}
	return near, nil
}

// isWord tells a word that has matches from a slip that happens to be a stem, as
// "radiometr" is that of "radiometric".
func isWord(ctx context.Context, ix *index.Index, folded string) (bool, error) {
	if text.Stem(folded) != folded {
		return true, nil
	}
	known, err := ix.Words(ctx, folded, candidateWords)
	return slices.ContainsFunc(known, func(each index.Count) bool {
		return slices.Contains([]string{"", "s", "es", "ed", "ing"}, strings.TrimPrefix(each.Value, folded))
	}), err
}

const candidateWords = 5000

// nearestWord returns the commonest of the nearest words, or "". It looks among those
// with the same first letter, or with the first two swapped.
func nearestWord(ctx context.Context, ix *index.Index, folded string) (best string, err error) {
	letters := []rune(folded)
	least := min(1+len(letters)/6, 2) + 1
	for _, prefix := range [...]string{string(letters[:2]), string(letters[:1]), string([]rune{letters[1], letters[0]})} {
		known, err := ix.Words(ctx, prefix, candidateWords)
		if err != nil {
			return "", err
		}
		for _, candidate := range known {
			if distance := text.Distance(folded, candidate.Value, least); distance < least {
				best, least = candidate.Value, distance
			}
		}
		if least == 1 {
			break
		}
	}
	return best, nil
}
