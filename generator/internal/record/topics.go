package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// gatherTopics adds the names that context pages and LIDs have for what a label mentions,
// so that a thing is counted once and found under any of them.
func (n naming) gatherTopics(into map[string][]string) {
	for role, names := range roleFields {
		var topics []string
		if n.own != nil && n.own.role == role {
			topics = append(topics, cmp.Or(n.topic, n.own.name))
			into[names.Alias] = append(into[names.Alias], n.topic)
		}
		for _, each := range n.mentions {
			if each.Role == role && each.topic != "" {
				topics = append(topics, each.topic)
				into[names.Alias] = append(append(into[names.Alias], each.topic), acronyms(each, n.mentions)...)
			}
		}
		if !slices.Equal(foldedSet(topics), foldedSet(into[names.Name])) {
			into[field.Topics(names.Name)] = topics
		}
	}
}

func foldedSet(names []string) (folded []string) {
	for _, name := range names {
		if name != "" {
			folded = append(folded, text.Fold(name))
		}
	}
	slices.Sort(folded)
	return slices.Compact(folded)
}

// partsOfLID splits the end of a LID, as "instrument.ldex__ladee".
func partsOfLID(product *archive.Name) []string {
	return strings.Split(strings.ReplaceAll(strings.ToLower(product.ID.Name()), "__", "."), ".")
}

// acronyms returns what a context product's LID calls it. An instrument's has its host
// too, before or after it, which is known by being in the label's other references.
func acronyms(mention Mention, all []Mention) []string {
	if mention.Product == nil || mention.Role == archive.Target || !strings.Contains(mention.Product.ID.LID, ":context:") {
		return nil
	}
	parts := partsOfLID(mention.Product)
	if mention.Role != archive.Instrument {
		return parts[len(parts)-1:]
	}
	others := []string{"instrument"}
	for _, each := range all {
		if each.Role == archive.Instrument {
			continue
		}
		others = append(others, text.Fold(each.Name))
		if each.Product != nil {
			others = append(others, partsOfLID(each.Product)...)
		}
	}
	return slices.DeleteFunc(parts, func(part string) bool { return slices.Contains(others, part) })
}
