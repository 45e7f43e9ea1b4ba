package indexer

import (
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/text"
)

// batchText is the words of a batch.
type batchText struct {
	// counts has each record's lengths, and room to count one stem at a time.
	counts                        []shard.Impact
	totalLength, totalTitleLength int
	stems                         map[string][]occurrence
	spellings                     map[string]int
	positions                     map[position][][]run
}

// occurrence is one use of a stem in a value.
type occurrence struct {
	posting *posting
	inTitle bool
}

type position struct {
	word text.Word
	name string
	nth  int
}

func analyse(b *Batch) *batchText {
	t := &batchText{
		counts: make([]shard.Impact, b.end),
		stems:  map[string][]occurrence{}, spellings: map[string]int{}, positions: map[position][][]run{},
	}
	analyzer := newAnalyzer()
	b.each(func(name string, nth int, p *posting) {
		inTitle, prose := name == field.Title, field.MatchesWords(name)
		inText := field.InText(name) && field.KindOf(name, p.value) == field.Text
		if !inText && !prose {
			return
		}
		list, records := words(analyzer, p.value), 0
		for _, each := range p.runs {
			records += int(each.end - each.start)
		}
		for _, word := range list {
			t.spellings[word.Text] += records
			if inText || inTitle {
				t.stems[word.Stem] = append(t.stems[word.Stem], occurrence{p, inTitle})
			}
			// A lone word is in no phrase, but prose is also searched field by field.
			if prose || len(list) > 1 {
				at := position{word, name, nth}
				t.positions[at] = append(t.positions[at], p.runs)
			}
		}
		if inText || inTitle {
			t.lengthen(p.runs, len(list), inTitle)
		}
	})
	return t
}

func (t *batchText) lengthen(runs []run, words int, inTitle bool) {
	for _, each := range runs {
		for number := each.start; number < each.end; number++ {
			if counts := &t.counts[number]; inTitle {
				counts.TitleLength += words
				t.totalTitleLength += words
			} else {
				counts.Length += words
				t.totalLength += words
			}
		}
	}
}

func (t *batchText) wordEntries() []shard.Entry {
	var entries []shard.Entry
	var having []int32
	builders := map[[4]byte]*shard.RunsBuilder{}
	for _, stem := range slices.Sorted(maps.Keys(t.stems)) {
		having = t.count(having[:0], t.stems[stem])
		var builder *shard.RunsBuilder
		var previous shard.Impact
		for _, number := range having {
			counts := &t.counts[number]
			if *counts != previous {
				previous = *counts
				impact := counts.Digits()
				if builder = builders[impact]; builder == nil {
					builder = new(shard.RunsBuilder)
					builders[impact] = builder
				}
			}
			builder.Add(int(number), int(number)+1)
			counts.Count, counts.TitleCount = 0, 0
		}
		start := len(entries)
		for impact, builder := range builders {
			entries = append(entries, shard.Entry{Key: shard.WordKey(stem, impact), Runs: builder.Take()})
		}
		slices.SortFunc(entries[start:], func(a, b shard.Entry) int { return strings.Compare(a.Key, b.Key) })
		if clear(builders); len(entries)-start > 8 {
			builders = map[[4]byte]*shard.RunsBuilder{} // a grown map stays slow to clear
		}
	}
	return entries
}

// count tallies one stem's occurrences, and appends the records that have it, in order.
func (t *batchText) count(having []int32, occurrences []occurrence) []int32 {
	for _, each := range occurrences {
		for _, r := range each.posting.runs {
			for number := r.start; number < r.end; number++ {
				counts := &t.counts[number]
				if counts.Count+counts.TitleCount == 0 {
					having = append(having, number)
				}
				if each.inTitle {
					counts.TitleCount++
				} else {
					counts.Count++
				}
			}
		}
	}
	slices.Sort(having)
	return having
}

func (t *batchText) positionEntries() []shard.Entry {
	list := make([]keyed, 0, len(t.positions))
	for at, lists := range t.positions {
		runs := lists[0]
		if len(lists) > 1 {
			runs = slices.Concat(lists...)
		}
		list = append(list, keyed{key: shard.PositionKey(at.word, at.name, at.nth), runs: runs})
	}
	return gather(make([]shard.Entry, 0, len(list)), list)
}

func (t *batchText) spellingEntries() []shard.Entry {
	entries := make([]shard.Entry, 0, len(t.spellings))
	for _, word := range slices.Sorted(maps.Keys(t.spellings)) {
		entries = append(entries, shard.Entry{Key: word, Count: t.spellings[word]})
	}
	return entries
}
