package shard

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// RecordKey returns a record's key in the rows and properties trees.
func RecordKey(number int) string {
	return hex(uint64(number), 8)
}

// RecordNumber is the inverse of RecordKey. It is 0 for any other key.
func RecordNumber(key string) int {
	number, _ := strconv.ParseUint(key, 16, 31)
	return int(number)
}

// FieldPrefix starts the keys of all of a field's values.
func FieldPrefix(name string) string {
	return name + "\t"
}

// KindPrefix starts the keys of a field's values of one kind.
func KindPrefix(name string, kind field.Kind) string {
	return name + "\t" + string(rune(kind))
}

// ValueEntry returns the key and label of a value.
func ValueEntry(name, value string, kind field.Kind) Entry {
	sortKey, _ := kind.Key(value)
	entry := Entry{Key: KindPrefix(name, kind) + sortKey}
	if kind == field.Number || kind == field.Version {
		entry.Key += "\t" + text.Fold(value)
	}
	// The key of a time is the time itself, except in years before 0.
	if kind == field.Time && value[0] != '-' {
		return entry
	}
	if plain := entry.Value().Written; plain != value {
		entry.Label = spelling(plain, value)
	}
	return entry
}

// spelling returns the label that turns folded text back into a value. Most
// differ only in having capitals, whose places are far shorter than a long value.
func spelling(folded, value string) string {
	const short = 24
	if len(value) < short || len(value) != len(folded) {
		return value
	}
	var capitals RunsBuilder
	for i := range len(value) {
		if c := value[i]; c >= 'A' && c <= 'Z' && folded[i] == c+'a'-'A' {
			capitals.Add(i, i+1)
		} else if c != folded[i] {
			return value
		}
	}
	return "\t" + string(capitals.Take())
}

func withCapitals(folded string, capitals Runs) string {
	value := []byte(folded)
	for start, end := range capitals.All() {
		for i := start; i < min(end, len(value)); i++ {
			value[i] -= 'a' - 'A'
		}
	}
	return string(value)
}

// Value is an entry of the values tree, taken apart.
type Value struct {
	Field string
	Kind  field.Kind
	// Order is the kind and sort key: equal values have the same one.
	Order   string
	Written string
}

// Value takes apart an entry of the values tree.
func (e Entry) Value() Value {
	name, rest, _ := strings.Cut(e.Key, "\t")
	order, written, hasText := strings.Cut(rest, "\t")
	if order == "" {
		return Value{Field: name, Kind: field.Text}
	}
	kind := field.Kind(order[0])
	switch {
	case e.Label != "" && e.Label[0] != '\t':
		return Value{name, kind, order, e.Label}
	case hasText:
	case kind == field.Time:
		written = order[1:] + "Z"
	default:
		written = order[1:]
	}
	if e.Label != "" {
		written = withCapitals(written, Runs(e.Label[1:]))
	}
	return Value{name, kind, order, written}
}

// PositionPrefix starts the keys of a stem's positions: in one field, or in all
// if name is empty.
func PositionPrefix(stem, name string) string {
	if name == "" {
		return stem + "\t"
	}
	return stem + "\t" + name + "\t"
}

// PositionKey returns the key of a word in the nth value of a field.
func PositionKey(word text.Word, name string, nth int) string {
	spelling := ""
	if word.Text != word.Stem {
		spelling = "\t" + word.Text
	}
	return word.Stem + "\t" + name + "\t" + strconv.Itoa(nth) + "\t" + strconv.Itoa(word.Offset) + spelling
}

// Position takes apart an entry of the positions tree. place is the same for
// all the words of one value of a record.
func (e Entry) Position() (word text.Word, place string) {
	stem, rest, _ := strings.Cut(e.Key, "\t")
	name, after, _ := strings.Cut(rest, "\t")
	nth, after, _ := strings.Cut(after, "\t")
	offset, spelling, differs := strings.Cut(after, "\t")
	word = text.Word{Text: stem, Stem: stem}
	if differs {
		word.Text = spelling
	}
	word.Offset, _ = strconv.Atoi(offset)
	return word, rest[:min(len(rest), len(name)+1+len(nth))]
}

// Impact is all that ranking needs to know of a word in a record: how often it
// occurs among how many words, in the text and in the title. A key holds each
// as one base-64 digit, exact below 8 and in quarter octaves above, so that like
// records share a key and their runs stay long.
type Impact struct {
	Count, Length, TitleCount, TitleLength int
}

// Digits returns the impact as it stands in a key.
func (i Impact) Digits() [4]byte {
	if i.TitleCount == 0 {
		i.TitleLength = 0
	}
	return [4]byte{coarse(i.Count), coarse(i.Length), coarse(i.TitleCount), coarse(i.TitleLength)}
}

// WordKey returns a key of the words tree.
func WordKey(stem string, impact [4]byte) string {
	return stem + "\t" + string(impact[:])
}

// Impact takes apart an entry of the words tree.
func (e Entry) Impact() Impact {
	_, code, _ := strings.Cut(e.Key, "\t")
	if len(code) != 4 {
		return Impact{}
	}
	return Impact{restore(code[0]), restore(code[1]), restore(code[2]), restore(code[3])}
}

func coarse(number int) byte {
	if number < 8 {
		return digits[number]
	}
	shift := bits.Len(uint(number)) - 3
	return digits[min(4*shift+number>>shift, len(digits)-1)]
}

func restore(digit byte) int {
	code := int(digitValues[digit] % byte(len(digits)))
	if code < 8 {
		return code
	}
	return (4 + code%4) << (code/4 - 1)
}
