package index

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// BM25's usual constants: how soon repeats stop counting, and how much length does.
const (
	saturation   = 1.2
	lengthEffect = 0.75
)

// titleWeight lets a short title that is just the word beat a long one whose text repeats it.
const titleWeight = 4

// term is one word of a query: a stem, or all that a wildcard stands for.
type term struct {
	offset  int
	stems   []string
	pattern *text.Pattern // nil without wildcards
}

func isEmptyText(source string) bool {
	return !text.HasWords(source) && !isAnyWord(source)
}

func isAnyWord(source string) bool {
	return source != "" && strings.Trim(source, "*") == ""
}

func (ix *Index) planWords(source string) []*lookup {
	words := text.Words(source)
	lookups := ix.planStems(words, func(stem string) []*lookup { return ix.lookups(shard.Words, shard.Prefix(stem+"\t")) })
	if len(words) > 1 {
		lookups = append(lookups, ix.planPhrase(words, "")...)
	}
	return lookups
}

func (ix *Index) planPhrase(words []text.Word, name string) []*lookup {
	return ix.planStems(words, func(stem string) []*lookup { return ix.positions([]string{stem}, name) })
}

func (ix *Index) planStems(words []text.Word, ofStem func(string) []*lookup) (lookups []*lookup) {
	for _, word := range words {
		if word.Stem != "" {
			lookups = append(lookups, ofStem(word.Stem)...)
		} else {
			lookups = append(lookups, ix.spellings(word.Text)...)
		}
	}
	return lookups
}

// spellings returns the lookups of the words that start as a pattern does.
func (ix *Index) spellings(pattern string) []*lookup {
	if wildcard := strings.IndexAny(pattern, "*?"); wildcard >= 0 {
		pattern = pattern[:wildcard]
	}
	return ix.lookups(shard.Spellings, shard.Prefix(pattern))
}

// expand finds the stems of each word. Wildcards are tried on words as they were
// written, since "calibrati*" would match no stem.
func (ix *Index) expand(ctx context.Context, words []text.Word) ([]term, error) {
	terms := make([]term, len(words))
	for i, word := range words {
		terms[i].offset = word.Offset
		if word.Stem != "" {
			terms[i].stems = []string{word.Stem}
			continue
		}
		pattern, ok := text.ParsePattern(word.Text)
		if !ok {
			continue
		}
		var stems []string
		err := ix.scan(ctx, ix.spellings(word.Text), func(_ *lookup, entry *shard.Entry) {
			if pattern.Match(entry.Key) {
				stems = append(stems, text.Stem(entry.Key))
			}
		})
		if err != nil {
			return nil, err
		}
		small.Sort(stems, strings.Compare)
		terms[i].stems, terms[i].pattern = slices.Compact(stems), &pattern
	}
	return terms, nil
}

func (e *evaluation) matchWords(ctx context.Context, source string, factor float32) (set, error) {
	if isAnyWord(source) {
		return e.fullSet(), nil
	}
	terms, err := e.expand(ctx, text.Words(source))
	if err != nil {
		return nil, err
	}
	var phrase set
	if len(terms) > 1 {
		if phrase, err = e.matchTerms(ctx, terms, ""); err != nil || factor <= 0 || phrase.count() == 0 {
			return phrase, err
		}
	}
	for _, each := range terms {
		found, err := e.rank(ctx, each, phrase, factor)
		if err != nil || phrase == nil {
			return found, err
		}
	}
	return phrase, nil
}

// rank returns the records that have a term, and adds to the scores of those of
// them that are within a set; a nil set is no limit.
func (e *evaluation) rank(ctx context.Context, t term, within set, factor float32) (set, error) {
	var lookups []*lookup
	for _, stem := range t.stems {
		lookups = append(lookups, e.lookups(shard.Words, shard.Prefix(stem+"\t"))...)
	}
	found := e.emptySet()
	err := e.scan(ctx, lookups, found.addEntry)
	if err != nil || factor <= 0 {
		return found, err
	}
	having := float64(found.count())
	rarity := math.Log(1 + (float64(e.records)-having+0.5)/(having+0.5))
	// A wildcard scores once in a record, however many of its words are there.
	unscored := found.clone()
	if within != nil {
		unscored.intersect(within)
	}
	scores := e.scoreTable()
	var numbers []int
	length, titleLength := e.averageLengths()
	return found, e.scanLocated(ctx, lookups, func(l *lookup, entry *shard.Entry) {
		score := factor * float32(rarity*relevance(entry.Impact(), length, titleLength))
		numbers = unscored.take(numbers[:0], l.segment, entry.Runs)
		scores.add(score, numbers...)
	})
}

// relevance is BM25 on the text, plus BM25 on the title raised by the most that
// the text can give: a word in the title always beats one that is not.
func relevance(impact shard.Impact, averageLength, averageTitleLength float64) float64 {
	score := bm25(impact.Count, impact.Length, averageLength)
	if impact.TitleCount > 0 {
		score += saturation + 1 + titleWeight*bm25(impact.TitleCount, impact.TitleLength, averageTitleLength)
	}
	return score
}

func bm25(count, length int, averageLength float64) float64 {
	// The conversion forbids a fused multiply-add, so all processors rank alike.
	damping := float64(saturation * (1 - lengthEffect + lengthEffect*float64(length)/averageLength))
	return float64(count) * (saturation + 1) / (float64(count) + damping)
}

func (ix *Index) averageLengths() (text, title float64) {
	for _, segment := range ix.segments {
		text, title = text+float64(segment.Words), title+float64(segment.TitleWords)
	}
	records := float64(max(ix.records, 1))
	return max(text/records, 1), max(title/records, 1)
}
