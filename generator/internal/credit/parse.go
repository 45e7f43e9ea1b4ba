package credit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/memo"
)

var (
	etAl        = regexp.MustCompile(`(?i)[,;]?\s*\b(et\.? al\.?|and others)$`)
	editorMark  = regexp.MustCompile(`(?:\(\s*(?i:eds?\.?|editors?)\s*\)|\b(?:Ed\.|ed\b\.?|[Ee]ds\b\.?|[Ee]ditors?\b\.?))\s*(?:[,;]|$)`)
	conjunction = regexp.MustCompile(`,?\s+(?:and|&)\s+`)
	// initials are "A.", "A.B.", "A. B", "J.-P." and the like.
	initials     = regexp.MustCompile(`^((\p{Lu}|Ch|Ph|Th|Yu)\.[ -]*)*(\p{Lu}\.?|(Ch|Ph|Th|Yu)\.)$`)
	suffix       = regexp.MustCompile(`^(Jr|Sr|II|III|IV)\.?$`)
	organisation = regexp.MustCompile(`(?i)\b(teams?|node|office|project|group|federation|laborator(y|ies)|institut[eo]?|` +
		`universit\w+|cent(er|re)|agency|administration|consortium|facility|mission|system|archive|observatory|survey|society|` +
		`department|collaboration|network|inc|ltd|pds|nasa|esa|jpl)\b`)
)

// Parse reads an author_list or editor_list. The standard has "Family, G.; Family, G.",
// but labels also part names with commas and "and", and put given names first.
func Parse(text string) List {
	list := parsed(text)
	list.Names = slices.Clone(list.Names)
	return list
}

var parsed = memo.Of(parseList)

func parseList(text string) (list List) {
	from := 0
	for _, mark := range editorMark.FindAllStringIndex(text, -1) {
		before, word := text[from:mark[0]], strings.ToLower(text[mark[0]:mark[1]])
		if last := strings.Trim(before[strings.LastIndexByte(before, ';')+1:], " ,"); text[mark[0]] == 'E' && strings.HasPrefix(word, "ed.") &&
			last != "" && !strings.ContainsAny(last, " ,") {
			continue // "Stone, Ed." has a given name
		}
		marked := parseNames(before)
		for i := range marked.Names {
			marked.Names[i].isEditor = i == len(marked.Names)-1 || strings.Contains(word, "s")
		}
		list, from = List{append(list.Names, marked.Names...), list.Others || marked.Others}, mark[1]
	}
	rest := parseNames(text[from:])
	return List{append(list.Names, rest.Names...), list.Others || rest.Others}
}

func parseNames(text string) (list List) {
	text = strings.TrimRight(text, " ,")
	rest := etAl.ReplaceAllString(text, "")
	list.Others = rest != text
	for part := range strings.SplitSeq(rest, ";") {
		part = strings.TrimPrefix(strings.Trim(part, " ,"), "and ")
		if part != "" {
			list.Names = append(list.Names, namesIn(part)...)
		}
	}
	return list
}

// namesIn keeps an organisation's name whole, whatever commas and "and" it has.
func namesIn(text string) (names []Name) {
	groups := conjunction.Split(text, -1)
	for i, group := range groups {
		var pieces []string
		for piece := range strings.SplitSeq(group, ",") {
			piece = strings.Join(strings.Fields(piece), " ")
			if suffix.MatchString(piece) && len(pieces) > 0 {
				pieces[len(pieces)-1] += " " + piece
			} else if piece != "" {
				pieces = append(pieces, piece)
			}
		}
		isInitials := func(piece string) bool { return slices.ContainsFunc(strings.Fields(piece), initials.MatchString) }
		if rest := strings.Join(groups[i:], " and "); !slices.ContainsFunc(pieces, isInitials) && organisation.MatchString(rest) {
			if i == 0 {
				rest = text
			}
			return append(names, Name{Text: rest, IsOrganisation: true})
		}
		for len(pieces) > 0 {
			if len(pieces) > 1 && isInverted(pieces) {
				names, pieces = append(names, Name{Text: pieces[0] + ", " + pieces[1], Family: pieces[0], Given: pieces[1]}), pieces[2:]
			} else {
				names, pieces = append(names, uninverted(pieces[0])), pieces[1:]
			}
		}
	}
	return names
}

// isInverted reports whether the first two pieces are one "Family, Given".
func isInverted(pieces []string) bool {
	family, given := strings.Fields(pieces[0]), strings.Fields(pieces[1])
	switch {
	case slices.ContainsFunc(family, initials.MatchString) || organisation.MatchString(pieces[0]) || organisation.MatchString(pieces[1]):
		return false
	case len(family) == 1 || len(given) == 1 || initials.MatchString(pieces[1]):
		return true
	}
	// "De Pra, Mario N." is one person, and "Ann Lee, Bob Ray" two.
	return initials.MatchString(given[len(given)-1])
}

// uninverted reads "G. Family", "Given Family" and "Family G.".
func uninverted(text string) Name {
	words := strings.Fields(text)
	if len(words) < 2 || organisation.MatchString(text) {
		return Name{Text: text, IsOrganisation: true}
	}
	first := slices.IndexFunc(words, initials.MatchString)
	if first > 0 && initials.MatchString(words[len(words)-1]) {
		return Name{Text: text, Family: strings.Join(words[:first], " "), Given: strings.Join(words[first:], " ")}
	}
	// The family name follows the last initial, or else is the last word with any "van" or "de" before it.
	at := len(words) - 1
	if suffix.MatchString(words[at]) && at > 1 {
		at--
	}
	for at > 1 && !initials.MatchString(words[at-1]) && (first >= 0 || strings.ToLower(words[at-1]) == words[at-1]) {
		at--
	}
	return Name{Text: text, Family: strings.Join(words[at:], " "), Given: strings.Join(words[:at], " ")}
}
