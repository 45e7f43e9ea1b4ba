package indexer

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// keyed is runs on their way to becoming an entry.
type keyed struct {
	key, label string
	runs       []run
}

// valueKey is a value's entry without the name of its field, and so serves all fields that give it one kind.
type valueKey struct {
	kind       field.Kind
	key, label string
}

// invert returns the draft as a part without leaves. It sorts field by field, which
// spares comparing the fields' long names.
func (d *draft) invert() *Part {
	part := &Part{Records: int(d.end), Families: d.families, Leaves: map[shard.TreeID][]Leaf{}}
	text, keys := newBatchText(d), make([]valueKey, len(d.values))
	var values packer
	var list []keyed
	for _, name := range slices.Sorted(maps.Keys(d.fields)) {
		f, inText, prose := d.fields[name], field.InText(name), field.MatchesWords(name)
		list = list[:0]
		for nth, slot := range f.slots {
			for runs := range byValue(slot) {
				value, known := d.values[runs[0].value], &keys[runs[0].value]
				if kind := runs[0].declared.KindOf(name, value); kind != known.kind {
					entry := shard.ValueEntry("", value, kind)
					*known = valueKey{kind, entry.Key, entry.Label}
				}
				list = append(list, keyed{known.key, known.label, runs})
				if inText := inText && known.kind == field.Text; inText || prose {
					inTitle := name == field.Title
					text.add(posting{field: f, nth: nth, runs: runs, ranked: inText || inTitle, inTitle: inTitle}, prose)
				}
			}
		}
		f.Distinct = values.gather(name, list)
		part.Fields = append(part.Fields, f.FieldUse)
	}
	part.Words, part.TitleWords, part.Entries = text.totalLength, text.totalTitleLength, text.pack()
	part.Entries[shard.Values] = values.data
	return part
}

// byValue sorts runs, and yields those of each value and type.
func byValue(runs []run) iter.Seq[[]run] {
	slices.SortFunc(runs, func(a, b run) int {
		return int(cmp.Or(a.value-b.value, int32(a.declared)-int32(b.declared), a.start-b.start))
	})
	return func(yield func([]run) bool) {
		for start, end := 0, 1; start < len(runs); end++ {
			if end == len(runs) || runs[end].value != runs[start].value || runs[end].declared != runs[start].declared {
				if !yield(runs[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

// gather sorts by key, adds an entry with the united runs of each, and returns how many that makes.
// Of several spellings of a value, the label keeps the earliest record's.
func (p *packer) gather(prefix string, list []keyed) (entries int) {
	slices.SortFunc(list, func(a, b keyed) int {
		if order := strings.Compare(a.key, b.key); order != 0 {
			return order
		} else if a.runs[0].start != b.runs[0].start {
			return int(a.runs[0].start - b.runs[0].start)
		}
		return strings.Compare(a.label, b.label)
	})
	for ; len(list) > 0; entries++ {
		first := list[0]
		for p.runs = p.runs[:0]; len(list) > 0 && list[0].key == first.key; list = list[1:] {
			p.runs = append(p.runs, list[0].runs...)
		}
		if len(p.runs) > len(first.runs) {
			slices.SortFunc(p.runs, func(a, b run) int { return int(a.start - b.start) })
		}
		for _, each := range p.runs {
			p.builder.Add(int(each.start), int(each.end))
		}
		p.add(prefix, shard.Entry{Key: first.key, Label: first.label, Runs: p.builder.Take()})
	}
	return entries
}
