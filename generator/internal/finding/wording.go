package finding

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/text"
)

const (
	maxListed = 12
	maxQuoted = 160
)

// Slip returns the candidate that a word is a slip of the pen for. It is stricter than
// a search's suggestions, since "mm" is no slip for "km" but another unit.
func Slip(word string, candidates []string) (meant string, ok bool) {
	folded := text.Fold(word)
	limit := min(len(folded)/3, 4)
	others := slices.DeleteFunc(slices.Clone(candidates), func(candidate string) bool {
		return candidate == word || text.Distance(folded, text.Fold(candidate), limit) > limit
	})
	if nearest := text.Nearest(word, others); nearest != nil {
		return nearest[0], true
	}
	return "", false
}

// Either lists alternatives as "a, b or c", leaving out the end of a long list.
func Either(words []string) string {
	switch last := len(words) - 1; {
	case last < 1:
		return strings.Join(words, "")
	case last > maxListed:
		return strings.Join(words[:maxListed], ", ") + " or " + strconv.Itoa(len(words)-maxListed) + " others"
	default:
		return strings.Join(words[:last], ", ") + " or " + words[last]
	}
}

// Choose tells what to write in place of a value that is not permitted.
func Choose(value string, permitted []string) string {
	if nearest, ok := Slip(value, permitted); ok {
		if nearest == label.Collapse(value) {
			return "write " + Quote(nearest) + " without the extra white space"
		}
		return "did you mean " + Quote(nearest) + "?"
	}
	quoted := make([]string, len(permitted))
	for i, each := range permitted {
		quoted[i] = Quote(each)
	}
	return "use " + Either(quoted)
}

// Quote returns the start of a value in quotes.
func Quote(value string) string { return strconv.Quote(Clip(value)) }

// Clip returns a copy of the start of a value, so that a finding does not keep
// its whole label in memory.
func Clip(value string) string {
	if len(value) <= maxQuoted {
		return strings.Clone(value)
	}
	return strings.ToValidUTF8(value[:maxQuoted], "") + "…"
}

// Tag returns an element's name in angle brackets.
func Tag(node *label.Node) string { return "<" + Clip(node.Tag()) + ">" }

// Element shows an element on one line, with its value if it has no children.
func Element(node *label.Node) string {
	tag := Clip(node.Tag())
	start := "<" + tag
	for i := range node.Attrs {
		if attr := &node.Attrs[i]; attr.Space != label.XMLNS && attr.Name != "schemaLocation" && len(start) < maxQuoted {
			start += " " + Clip(attr.Tag()) + "=" + Quote(attr.Value)
		}
	}
	if len(node.Children) > 0 {
		return start + ">"
	}
	return start + ">" + Clip(node.Value()) + "</" + tag + ">"
}
