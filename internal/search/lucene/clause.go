package lucene

import (
	"errors"
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// AllText is the field that a Vocabulary gives for a name that stands for all
// of a record's text, as "term" does.
const AllText = ""

func (p *parser) clause(name string) (query.Node, error) {
	for _, operator := range [...]string{"AND", "OR", "&&", "||"} {
		if p.atOperator(operator) {
			return nil, p.fault(operator+" needs a clause on each side", "add one, or quote the word to search for it")
		}
	}
	if p.atEnd() || p.peek() == ')' {
		return nil, p.fault("a clause is missing after the last operator", "add one, or remove the operator")
	}
	start := p.at
	written, found := p.fieldName()
	if !found {
		return p.value(name)
	}
	if written == "*" {
		return p.value(AllText)
	}
	canonical, err := p.Field(written)
	fault, unknown := errors.AsType[*query.Error](err)
	// A pasted title, as in "InSight: raw data", is no misspelled field.
	if unknown && unicode.IsSpace(p.peek()) && (written != strings.ToLower(written) || !strings.HasPrefix(fault.Fix, "did you mean")) {
		p.at = start
		return p.value(name)
	}
	if err != nil {
		return nil, query.At(start+1, err)
	}
	p.skipSpace()
	if p.atEnd() || p.peek() == ')' || p.atOperator("AND") || p.atOperator("OR") {
		return nil, p.fault("the field "+exchange.Quote(written)+" has no value", "write "+written+":VALUE, or "+written+":* for any value")
	}
	return p.value(canonical)
}

// fieldName reads a name and its colon, if a clause starts with them.
func (p *parser) fieldName() (name string, found bool) {
	start := p.at
	name = p.word(":")
	found = p.peek() == ':' && (name == "*" || name != "" && unicode.IsLetter(p.text[start])) &&
		!strings.EqualFold(name, "urn") && (p.ahead(1) != '/' || p.ahead(2) != '/')
	if !found {
		p.at = start
		return "", false
	}
	p.at++
	if !strings.ContainsAny(name, `./\`) {
		name += p.restOfAttribute()
	}
	return unescape(name, ""), true
}

// restOfAttribute reads what follows "pds:" in pds:Class.pds:leaf:value, if
// the text has that form, so that "title:v1.0" still is a field and a value.
func (p *parser) restOfAttribute() string {
	start := p.at
	class := p.word(":")
	if dot := strings.IndexAny(class, "./"); dot > 0 && p.peek() == ':' && unicode.IsUpper(p.text[start]) {
		p.at++
		afterClass := p.at
		// A prefix is followed by a name, which a time or a LID does not resemble.
		if leaf := p.word(":[{<>"); leaf != "" && p.peek() == ':' && unicode.IsLetter(p.text[afterClass]) && leaf != "urn" {
			p.at++
			return ":" + class + ":" + leaf
		}
		p.at = afterClass
		return ":" + class
	}
	p.at = start
	return ""
}

func (p *parser) value(name string) (query.Node, error) {
	start, first := p.at, p.peek()
	if first == '(' {
		return p.group(name)
	}
	if err := p.CountClause(); err != nil {
		return nil, query.At(start+1, err)
	}
	p.searchable = p.searchable || name != AllText
	switch {
	case name != AllText && (first == '[' || first == '{'):
		return p.bracketRange(name)
	case name != AllText && (first == '<' || first == '>'):
		return p.comparison(name)
	}
	text, err := p.wordOrPhrase("")
	switch {
	case err != nil:
		return nil, err
	case p.at == start:
		return nil, p.fault(exchange.Quote(string(first))+" follows no clause", `write \`+string(first)+" to search for it")
	case name == AllText && !isQuote(first) && p.comparesFrom(start):
		const fix = "write FIELD:<40 without spaces, or put a backslash before the sign to search for it"
		return nil, faultAt(start, "a comparison needs a field", fix)
	case name == AllText:
		if p.OnWord != nil && !isQuote(first) {
			p.OnWord(text, start+1)
		}
		node := Words(pattern(text))
		p.searchable = p.searchable || isSearchable(node)
		return node, nil
	case text == "*":
		return query.Exists{Field: name}, nil
	}
	return query.Equal{Field: name, Pattern: pattern(text), Quoted: isQuote(first), Position: start + 1}, nil
}

// comparesFrom reports whether the word just read has a sign such as < that a number follows.
// Words would leave the sign out, and so answer another question.
func (p *parser) comparesFrom(start int) bool {
	if strings.Contains(string(p.text[start:p.at]), "://") {
		return false
	}
	for at := start; at < p.at; at++ {
		if p.text[at] == '\\' {
			at++
		} else if strings.ContainsRune("<>=≤≥", p.text[at]) && startsWithNumber(p.text[at+1:]) {
			return true
		}
	}
	return false
}

func startsWithNumber(text []rune) bool {
	const lead = 8
	rest := strings.TrimLeft(string(text[:min(len(text), lead)]), " +-.")
	return rest != "" && rest[0] >= '0' && rest[0] <= '9'
}

func (p *parser) wordOrPhrase(stops string) (string, error) {
	if isQuote(p.peek()) {
		return p.phrase()
	}
	return p.word(stops), nil
}

// Words matches a word or phrase in all text. A LID or LIDVID, even with the
// punctuation of the sentence that it was copied from, finds its product.
func Words(pattern string) query.Node {
	id := strings.Trim(pattern, " .,;<>[]'`")
	switch {
	case pattern == "*":
		return query.And{}
	case len(id) < len("urn:x") || !strings.EqualFold(id[:4], "urn:") || strings.Contains(id, " "):
		return query.Words{Text: pattern}
	case strings.Contains(id, "::"):
		return query.Equal{Field: field.LIDVID, Pattern: id}
	}
	return query.Equal{Field: field.LID, Pattern: id}
}

func isSearchable(node query.Node) bool {
	words, ok := node.(query.Words)
	return !ok || text.HasWords(words.Text)
}

// Terms reads plain words and quoted phrases, which have no operators and so
// no faults of syntax. It returns a clause for each that is more than stop words.
func Terms(text string, vocabulary query.Vocabulary) ([]query.Node, error) {
	var nodes []query.Node
	for i, part := range strings.Split(small.Replace(text, "“", `"`, "”", `"`), `"`) {
		terms := strings.Fields(part)
		if quoted := i%2 == 1; quoted && len(terms) > 0 {
			terms = []string{part}
		}
		for _, term := range terms {
			if err := vocabulary.CountClause(); err != nil {
				return nil, err
			}
			if node := Words(pattern(term)); isSearchable(node) {
				nodes = append(nodes, node)
			}
		}
	}
	return nodes, nil
}

func (p *parser) bracketRange(name string) (query.Node, error) {
	const fix = "write [LOW TO HIGH], with * for an open end and { } to leave an end out"
	opening := p.at
	p.at++
	low, err := p.bound(fix)
	if err != nil {
		return nil, err
	}
	keyword := p.at
	if !strings.EqualFold(p.word("]}"), "TO") {
		return nil, faultAt(keyword, "a range needs TO between its ends", fix)
	}
	high, err := p.bound(fix)
	if err != nil {
		return nil, err
	}
	if p.peek() != ']' && p.peek() != '}' {
		return nil, p.fault("the range is not closed", fix)
	}
	low.Exclusive, high.Exclusive = p.text[opening] == '{', p.peek() == '}'
	p.at++
	if low.Value == "" && high.Value == "" {
		return query.Exists{Field: name}, nil
	}
	return query.Range{Field: name, Low: low, High: high, Position: opening + 2}, nil
}

func (p *parser) bound(fix string) (query.Bound, error) {
	p.skipSpace()
	start := p.at
	text, err := p.wordOrPhrase("]}")
	if err == nil && text == "" {
		err = faultAt(start, "an end of the range is missing", fix)
	}
	p.skipSpace()
	if text == "*" {
		text = ""
	}
	return query.Bound{Value: unescape(text, "")}, err
}

func (p *parser) comparison(name string) (query.Node, error) {
	below := p.peek() == '<'
	p.at++
	inclusive := p.skipOperator("=")
	start := p.at
	text, err := p.wordOrPhrase("")
	if err == nil && text == "" {
		err = p.fault("the comparison has no value", "write, for example, >=2019 without a space")
	}
	bound := query.Bound{Value: unescape(text, ""), Exclusive: !inclusive}
	if below {
		return query.Range{Field: name, High: bound, Position: start + 1}, err
	}
	return query.Range{Field: name, Low: bound, Position: start + 1}, err
}

// CutField parts a clause into the name of its field and the rest.
func CutField(clause string) (name, rest string, found bool) {
	p := &parser{scanner: scanner{text: []rune(clause)}}
	name, found = p.fieldName()
	return name, string(p.text[p.at:]), found
}
