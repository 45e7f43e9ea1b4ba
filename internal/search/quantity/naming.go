package quantity

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// Offer is an attribute that some words may mean.
type Offer struct {
	*index.FieldInfo
	// Filter is the words' comparison as a range, and Rest what they say besides.
	Filter, Rest string

	// named counts the reader's words that the attribute accounts for, and unsaid those of its own that the reader left out.
	named, unsaid int
}

// otherWords are what scientists say for a word of an attribute's name, and beside it.
var otherWords = []struct{ word, instead, beside string }{
	{"incidence", "", "solar sun angle"}, {"phase", "", "solar angle"}, {"emission", "emergence", "angle"},
	{"exposure", "integration", "time"}, {"integration", "exposure", "time"}, {"duration", "", "time length"},
	{"altitude", "height", ""}, {"distance", "range", ""}, {"solar", "sun", ""},
	{"latitude", "lat", ""}, {"longitude", "lon", ""}, {"temperature", "temp", ""},
	{"minimum", "min", ""}, {"maximum", "max", ""}, {"center", "centre", ""},
}

// vocabulary is the stems that name an attribute, and those that may only come with them.
type vocabulary struct {
	leaf, naming, beside []string
}

func stemsOf(source string) (stems []string) {
	for _, word := range text.Words(source) {
		stems = append(stems, word.Stem)
	}
	return stems
}

func vocabularyOf(name string) vocabulary {
	at := strings.LastIndexByte(name, ':') + 1
	naming, beside := name[at:], name[:at]
	for _, other := range otherWords {
		if strings.Contains("_"+name[at:]+"_", "_"+other.word+"_") {
			naming, beside = naming+" "+other.instead, beside+" "+other.beside
		}
	}
	return vocabulary{stemsOf(name[at:]), stemsOf(naming), stemsOf(beside)}
}

// offer counts the last tokens that name an attribute. It has none unless one is of its own name.
func (v vocabulary) offer(info *index.FieldInfo, tokens [][]string) Offer {
	made := Offer{FieldInfo: info}
	var said []string
	isForeign := func(stem string) bool { return !slices.Contains(v.naming, stem) && !slices.Contains(v.beside, stem) }
	for i := len(tokens) - 1; i >= 0 && !slices.ContainsFunc(tokens[i], isForeign); i-- {
		if tokens[i] != nil { // a stop word counts only between others
			made.named, said = len(tokens)-i, append(said, tokens[i]...)
		}
	}
	if !slices.ContainsFunc(said, func(stem string) bool { return slices.Contains(v.naming, stem) }) {
		return Offer{}
	}
	for _, stem := range v.leaf {
		if !slices.Contains(said, stem) {
			made.unsaid++
		}
	}
	return made
}

func stemmed(tokens []string) [][]string {
	stems := make([][]string, len(tokens))
	for i, token := range tokens {
		stems[i] = stemsOf(token)
		if token == "NOT" || token == "OR" || strings.ContainsAny(token, `:"()`) || strings.ContainsAny(token[:1], "-!") {
			stems[i] = []string{""} // syntax is part of no name
		}
	}
	return stems
}

// mostTokens is more than a question has, and bounds the work on a pasted text.
const mostTokens = 40

// Read returns the attributes that a text names, the likeliest first. Where it
// compares, they are those that account for most of the words before the comparison.
func Read(typed string, fields []index.FieldInfo) (offers []Offer, compares bool) {
	tokens := tokensOf(typed)
	if len(tokens) > mostTokens {
		return nil, false
	}
	c, compares := findComparison(tokens)
	if compares {
		tokens = c.before
	}
	stems, most := stemmed(tokens), 1
	if !compares {
		most = max(len(tokens), 1)
	}
	for i := range fields {
		info := &fields[i]
		if compares && info.Type != "integer" && info.Type != "float" || !field.IsAttribute(info.Name) && info.Unit == "" {
			continue
		}
		offer := vocabularyOf(info.Name).offer(info, stems)
		if offer.named > most {
			offers, most = nil, offer.named
		}
		if offer.named == most && (!compares || offer.apply(c)) {
			offers = append(offers, offer)
		}
	}
	return sorted(offers), compares
}

func (o *Offer) apply(c comparison) (fits bool) {
	o.Filter = c.filter(o.Name, o.Unit)
	o.Rest, fits = c.rest(o.named)
	return fits && o.Filter != ""
}

// Find returns the attributes that have all of some words in their names or definitions,
// or else those whose names have any, the likeliest first.
func Find(typed string, fields []index.FieldInfo, definitions index.Definitions) []Offer {
	words := text.Words(typed)
	words = words[:min(len(words), mostTokens)]
	var whole, partial []Offer
	for i := range fields {
		info := &fields[i]
		if info.Name == typed {
			return []Offer{{FieldInfo: info}}
		}
		v, definition := vocabularyOf(info.Name), strings.ToLower(definitions.Of(info.Name))
		offer, defined := Offer{FieldInfo: info, unsaid: len(v.leaf)}, 0
		for _, word := range words {
			switch {
			case slices.Contains(v.naming, word.Stem):
				offer.named++
				offer.unsaid--
			case slices.Contains(v.beside, word.Stem) || strings.Contains(definition, " "+word.Text):
				defined++
			}
		}
		if offer.named+defined == max(len(words), 1) {
			whole = append(whole, offer)
		} else if offer.named > 0 {
			partial = append(partial, offer)
		}
	}
	if whole == nil {
		return sorted(partial)
	}
	return sorted(whole)
}

func sorted(offers []Offer) []Offer {
	small.Sort(offers, func(a, b Offer) int {
		return cmp.Or(b.named-a.named, a.unsaid-b.unsaid, b.Count-a.Count, strings.Compare(a.Name, b.Name))
	})
	return offers
}
