// Package hint words the parts of messages that schema checks share.
package hint

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

const (
	maxListed = 12
	maxQuoted = 160
)

// Nearest returns the candidate that the text is most likely a slip for.
func Nearest(text string, candidates []string) (nearest string, ok bool) {
	folded := strings.ToLower(label.Collapse(text))
	best := min(len(folded)/3, 4) + 1
	for _, candidate := range candidates {
		if max(len(candidate)-len(folded), len(folded)-len(candidate)) >= best || candidate == text {
			continue
		}
		if edits := distance(folded, strings.ToLower(candidate)); edits < best {
			best, nearest, ok = edits, candidate, true
		}
	}
	return nearest, ok
}

// distance counts the bytes to add, drop or change to turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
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
	if nearest, ok := Nearest(value, permitted); ok {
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
func Quote(text string) string { return strconv.Quote(Clip(text)) }

// Clip returns a copy of the start of the text, so that a finding does not keep
// its whole label in memory.
func Clip(text string) string {
	if len(text) <= maxQuoted {
		return strings.Clone(text)
	}
	return strings.ToValidUTF8(text[:maxQuoted], "") + "…"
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
