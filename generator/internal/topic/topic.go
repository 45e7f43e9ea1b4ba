// Package topic gathers what labels say was observed, with what, and for which
// investigation, so that each such thing has one page however they spell it.
//
// A reference with a LID belongs to that LID, even if its name is wrong. LIDs are one
// topic if labels mostly call them the same and the LIDs bear that out. A bare name joins
// the topic that has been called so. Two instruments of one name are one only on the same host.
package topic

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/layout"
)

// Topic is a target, instrument, host or investigation.
type Topic struct {
	Role archive.Role
	Name string
	// Page is the path of its page.
	Page string
	// Names has every spelling, the commonest first.
	Names []string
	// Context has the context products that stand for it. The first gives it its page.
	Context []*archive.Product

	// numbers are those of its Products among the archive's.
	numbers   []int32
	archive   *archive.Archive
	key       key
	spellings tally[string]
	lids      []*usage
}

// Products visits, for each LID that names the topic, the last version that does; and the
// latest versions of the collections and bundles that hold those. They are in order.
func (t *Topic) Products() iter.Seq[*archive.Product] {
	return func(yield func(*archive.Product) bool) {
		for i := 0; i < t.Count() && yield(t.Product(i)); {
			i++
		}
	}
}

// Count returns how many Products there are.
func (t *Topic) Count() int { return len(t.numbers) }

// Product returns one of the Products.
func (t *Topic) Product(i int) *archive.Product { return t.archive.Products[t.numbers[i]] }

type key struct {
	role        archive.Role
	name, scope string
}

// Stem starts the paths of the topic's own pages.
func (t *Topic) Stem() string {
	stem := layout.Stem(t.key.name, t.key.name+"\n"+t.key.scope)
	return layout.ContextDir + "/" + string(t.Role) + "/" + stem[len(stem)-1:] + "/" + stem
}

// Topics is those of one archive.
type Topics struct {
	// All is in the order of their names.
	All []*Topic

	byMention map[mention]*Topic
	byContext map[*archive.Product]*Topic
}

// mention is a reference without its pointer, as both labels and records have it.
type mention struct {
	role            archive.Role
	name, kind, lid string
}

func mentionOf(r *archive.Reference) mention { return mention{r.Role, r.Name, r.Type, r.LID} }

// Of returns the topic of a label's reference, or nil.
func (t *Topics) Of(role archive.Role, name, kind string, context *archive.Name) *Topic {
	if context != nil {
		return t.byMention[mention{role, name, kind, context.ID.LID}]
	}
	return t.byMention[mention{role, name, kind, ""}]
}

// StoodForBy returns the topic of a context product that some label refers to, or nil.
func (t *Topics) StoodForBy(product *archive.Product) *Topic { return t.byContext[product] }

// tally counts how often each of some values was met.
type tally[Value cmp.Ordered] map[Value]int

// ranked returns the values, the commonest first.
func (t tally[Value]) ranked() []Value {
	return slices.SortedFunc(maps.Keys(t), func(x, y Value) int { return cmp.Or(t[y]-t[x], cmp.Compare(x, y)) })
}

// commonest prefers any value to the zero one.
func (t tally[Value]) commonest() Value { return cmp.Or(t.ranked()...) }
