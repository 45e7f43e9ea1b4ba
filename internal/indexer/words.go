package indexer

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/text"
)

// batchText is the words of a draft.
type batchText struct {
	*analyzer
	values []string
	// split has the tokens of each value that has been analysed. They are pieces of tokens.
	split    [][]token
	tokens   []token
	postings []posting
	// counts has each record's lengths, and room to count one stem at a time.
	counts                        []shard.Impact
	totalLength, totalTitleLength int
	having                        []int32
	impacts                       []impactRuns
}

// posting is the records that have one value as the nth of a field.
type posting struct {
	field   *batchField
	nth     int
	runs    []run
	records int
	// ranked words go into the words tree, and placed ones into that of positions.
	ranked, inTitle, placed bool
}

// use is a word in a posting's value.
type use struct {
	token
	posting int32
}

type impactRuns struct {
	digits [4]byte
	runs   shard.RunsBuilder
}

func newBatchText(d *draft) *batchText {
	return &batchText{analyzer: newAnalyzer(), values: d.values, split: make([][]token, len(d.values)), counts: make([]shard.Impact, d.end)}
}

func (t *batchText) add(p posting, prose bool) {
	value := p.runs[0].value
	if t.split[value] == nil {
		t.tokens = t.tokens[len(t.tokens):]
		if cap(t.tokens) < 64 {
			t.tokens = make([]token, 0, 2048)
		}
		t.tokens = t.appendTokens(t.tokens, t.values[value])
		t.split[value] = t.tokens
	}
	length := len(t.split[value])
	for _, each := range p.runs {
		p.records += int(each.end - each.start)
		for number := each.start; p.ranked && number < each.end; number++ {
			if counts := &t.counts[number]; p.inTitle {
				counts.TitleLength += length
				t.totalTitleLength += length
			} else {
				counts.Length += length
				t.totalLength += length
			}
		}
	}
	// A lone word is in no phrase, but prose is also searched field by field.
	p.placed = prose || length > 1
	t.postings = append(t.postings, p)
}

// usesByWord returns all uses, with those of each word from starts[word] up to starts[word+1].
func (t *batchText) usesByWord() (uses []use, starts []int) {
	starts = make([]int, len(t.words)+2)
	for i := range t.postings {
		for _, each := range t.split[t.postings[i].runs[0].value] {
			starts[each.word+2]++
		}
	}
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	uses = make([]use, starts[len(starts)-1])
	for i := range t.postings {
		for _, each := range t.split[t.postings[i].runs[0].value] {
			uses[starts[each.word+1]] = use{each, int32(i)}
			starts[each.word+1]++
		}
	}
	return uses, starts
}

// pack returns the entries of the three trees that hold words.
func (t *batchText) pack() map[shard.TreeID][]byte {
	var words, positions, spellings packer
	uses, starts := t.usesByWord()
	order := make([]int, len(t.words))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(t.words[a].text, t.words[b].text) })
	for _, number := range order {
		entry := shard.Entry{Key: t.words[number].text}
		for _, each := range uses[starts[number]:starts[number+1]] {
			entry.Count += t.postings[each.posting].records
		}
		spellings.add("", entry)
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(t.words[a].stem, t.words[b].stem) })
	var ofStem []use
	var places []keyed
	for len(order) > 0 {
		stem := t.words[order[0]].stem
		for ofStem = ofStem[:0]; len(order) > 0 && t.words[order[0]].stem == stem; order = order[1:] {
			ofStem = append(ofStem, uses[starts[order[0]]:starts[order[0]+1]]...)
		}
		t.packImpacts(&words, stem, ofStem)
		places = t.appendPlaces(places[:0], ofStem)
		positions.gather("", places)
	}
	return map[shard.TreeID][]byte{shard.Words: words.data, shard.Positions: positions.data, shard.Spellings: spellings.data}
}

func (t *batchText) packImpacts(to *packer, stem string, uses []use) {
	t.count(uses)
	impacts, at := t.impacts[:0], 0
	var previous shard.Impact
	for _, number := range t.having {
		counts := &t.counts[number]
		if *counts != previous {
			previous = *counts
			digits := counts.Digits()
			at = slices.IndexFunc(impacts, func(i impactRuns) bool { return i.digits == digits })
			if at < 0 {
				// Any builder that lies there is empty, and has room.
				at, impacts = len(impacts), slices.Grow(impacts, 1)[:len(impacts)+1]
				impacts[at].digits = digits
			}
		}
		impacts[at].runs.Add(int(number), int(number)+1)
		counts.Count, counts.TitleCount = 0, 0
	}
	slices.SortFunc(impacts, func(a, b impactRuns) int { return bytes.Compare(a.digits[:], b.digits[:]) })
	for i := range impacts {
		to.add("", shard.Entry{Key: shard.WordKey(stem, impacts[i].digits), Runs: impacts[i].runs.Take()})
	}
	t.impacts = impacts
}

// count tallies one stem's uses, and lists in having the records that have it, in order.
func (t *batchText) count(uses []use) {
	having := t.having[:0]
	for _, each := range uses {
		p := &t.postings[each.posting]
		for i := 0; p.ranked && i < len(p.runs); i++ {
			for number := p.runs[i].start; number < p.runs[i].end; number++ {
				counts := &t.counts[number]
				if counts.Count+counts.TitleCount == 0 {
					having = append(having, number)
				}
				if p.inTitle {
					counts.TitleCount++
				} else {
					counts.Count++
				}
			}
		}
	}
	slices.Sort(having)
	t.having = having
}

func (t *batchText) appendPlaces(list []keyed, uses []use) []keyed {
	var last struct {
		*posting
		token
		key string
	}
	for _, each := range uses {
		p := &t.postings[each.posting]
		if !p.placed {
			continue
		}
		// Labels made from one template have a word in the same place.
		if last.posting == nil || last.field != p.field || last.nth != p.nth || last.token != each.token {
			w := t.words[each.word]
			last.posting, last.token = p, each.token
			last.key = shard.PositionKey(text.Word{Text: w.text, Stem: w.stem, Offset: int(each.offset)}, p.field.Name, p.nth)
		}
		list = append(list, keyed{key: last.key, runs: p.runs})
	}
	return list
}
