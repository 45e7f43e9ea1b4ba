package record

import (
	"strings"

	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

// entry is one value on its way into a field. It depends on nothing else in the record.
type entry struct {
	name, value string
	// isDerived says that it has no type or unit, and none of what follows.
	isDerived bool
	declared  field.Type
	// unit is the fixed one, and written and writtenUnit are the label's.
	unit, written, writtenUnit string
	// date is set where the value is an instant that stands for a day, month or year.
	date string
}

func derived(name, value string) entry {
	return entry{name: name, value: value, isDerived: true}
}

// typedTwin tells apart the twins of labels that name different schemas.
type typedTwin struct {
	twin  label.Twin
	types string
}

var twinEntries memo.Table[typedTwin, []entry]

// entriesOfTwin returns those of an element and of all within it.
func (b *builder) entriesOfTwin(twin *label.Node, types string) []entry {
	key := typedTwin{twin.Twin, types[min(twin.Order, len(types)):min(twin.Last().Order+1, len(types))]}
	entries, known := twinEntries.Get(key)
	if known {
		return entries
	}
	twin.Walk(func(node *label.Node) bool {
		entries = b.appendEntries(entries, node, types)
		return true
	})
	const entryBytes = 104
	bytes := entryBytes * cap(entries)
	for i := range entries {
		e := &entries[i]
		// Copies, or each would keep a whole label in memory.
		for _, text := range [...]*string{&e.value, &e.unit, &e.written, &e.writtenUnit} {
			*text, bytes = strings.Clone(*text), bytes+len(*text)
		}
	}
	twinEntries.Put(typedTwin{key.twin, strings.Clone(key.types)}, entries, bytes)
	return entries
}
