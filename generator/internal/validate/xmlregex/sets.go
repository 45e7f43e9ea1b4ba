package xmlregex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

type runeRange struct{ low, high rune }

// runeSet is a union of ranges, in any order.
type runeSet []runeRange

// setOf reads characters in pairs, each the ends of a range.
func setOf(pairs string) (set runeSet) {
	for pair := range slices.Chunk([]rune(pairs), 2) {
		set = append(set, runeRange{pair[0], pair[1]})
	}
	return set
}

func (s runeSet) single() bool { return len(s) == 1 && s[0].low == s[0].high }

func (s runeSet) inverse() (out runeSet) {
	next := rune(0)
	for _, r := range slices.SortedFunc(slices.Values(s), func(a, b runeRange) int { return int(a.low - b.low) }) {
		if r.low > next {
			out = append(out, runeRange{next, r.low - 1})
		}
		next = max(next, r.high+1)
	}
	if next <= unicode.MaxRune {
		out = append(out, runeRange{next, unicode.MaxRune})
	}
	return out
}

func (s runeSet) write(out *strings.Builder) {
	if len(s) == 0 {
		out.WriteString(`[^\x00-\x{10FFFF}]`)
		return
	}
	out.WriteByte('[')
	for _, r := range s {
		fmt.Fprintf(out, `\x{%x}-\x{%x}`, r.low, r.high)
	}
	out.WriteByte(']')
}

func categories(names ...string) (set runeSet) {
	add := func(low, high, stride rune) {
		if stride == 1 {
			set = append(set, runeRange{low, high})
			return
		}
		for r := low; r <= high; r += stride {
			set = append(set, runeRange{r, r})
		}
	}
	for _, name := range names {
		for _, r := range unicode.Categories[name].R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range unicode.Categories[name].R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return set
}

func shorthand(letter rune) runeSet {
	switch letter {
	case 's':
		return setOf("\t\n\r\r  ")
	case 'd':
		return categories("Nd")
	case 'w':
		return categories("P", "Z", "C").inverse()
	case 'i':
		return basicPlaneWhere(label.IsNameStart)
	}
	return basicPlaneWhere(label.IsNameChar)
}

func basicPlaneWhere(holds func(rune) bool) (set runeSet) {
	for r := range rune(0x10000) {
		if last := len(set) - 1; holds(r) && last >= 0 && set[last].high == r-1 {
			set[last].high = r
		} else if holds(r) {
			set = append(set, runeRange{r, r})
		}
	}
	return set
}

var blocks = map[string]runeRange{
	"IsBasicLatin": {0, 0x7F}, "IsLatin-1Supplement": {0x80, 0xFF},
	"IsLatinExtended-A": {0x100, 0x17F}, "IsLatinExtended-B": {0x180, 0x24F},
	"IsIPAExtensions": {0x250, 0x2AF}, "IsCombiningDiacriticalMarks": {0x300, 0x36F},
	"IsGreek": {0x370, 0x3FF}, "IsCyrillic": {0x400, 0x4FF}, "IsHebrew": {0x590, 0x5FF},
	"IsArabic": {0x600, 0x6FF}, "IsDevanagari": {0x900, 0x97F},
	"IsLatinExtendedAdditional": {0x1E00, 0x1EFF}, "IsGreekExtended": {0x1F00, 0x1FFF},
	"IsGeneralPunctuation": {0x2000, 0x206F}, "IsSuperscriptsandSubscripts": {0x2070, 0x209F},
	"IsLetterlikeSymbols": {0x2100, 0x214F}, "IsMathematicalOperators": {0x2200, 0x22FF},
	"IsHiragana": {0x3040, 0x309F}, "IsKatakana": {0x30A0, 0x30FF},
	"IsCJKUnifiedIdeographs": {0x4E00, 0x9FFF}, "IsHangulSyllables": {0xAC00, 0xD7A3},
}

func property(name string) (runeSet, error) {
	if block, ok := blocks[name]; ok {
		return runeSet{block}, nil
	}
	if unicode.Categories[name] == nil {
		return nil, fmt.Errorf(`\p{%s} is %w`, name, ErrUnsupported)
	}
	return categories(name), nil
}
