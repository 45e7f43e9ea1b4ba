package indexer

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// describer notes what one kind of a field's values are like. They come in order.
type describer struct {
	fields      map[string]*shard.FieldInfo
	prefix      string // of the keys at hand
	info        *shard.FieldInfo
	first, last shard.Entry
	count       int
}

func (d *describer) add(entry shard.Entry, records int) {
	if d.prefix == "" || !strings.HasPrefix(entry.Key, d.prefix) {
		d.flush()
		name, _, _ := strings.Cut(entry.Key, "\t")
		*d = describer{fields: d.fields, prefix: entry.Key[:len(name)+2], info: d.fields[name], first: entry}
	}
	if field.Kind(d.prefix[len(d.prefix)-1]) == field.Number {
		d.noteNumber(entry.Value())
	}
	if d.info.Declared == field.BooleanType {
		_, _, isTruth := field.Truth(entry.Value().Written)
		d.info.Inexact = d.info.Inexact || !isTruth
	}
	d.last, d.count = entry, d.count+records
}

// code matches numbers as only identifiers are written: 0134, or 12E3.
var code = regexp.MustCompile(`^(0\d+|\d+[eE]\d+)$`)

func (d *describer) noteNumber(number shard.Value) {
	info, written := d.info, number.Written
	info.Fractions = info.Fractions || strings.ContainsAny(written, ".eE")
	info.Inexact = info.Inexact || !FitsFloat(written)
	if info.Coded || info.Declared != field.Undeclared || info.Unit != "" {
		return
	}
	// 1.1 beside 1.10 may be two things, where 1 beside 1.0 is hardly so.
	before := d.last.Value()
	_, decimals, _ := strings.Cut(written, ".")
	respelt := before.Order == number.Order && before.Written != written &&
		strings.TrimRight(before.Written, "0") == strings.TrimRight(written, "0")
	info.Coded = respelt && strings.Trim(decimals, "0") != "" || !strings.Contains(written, ".") && code.MatchString(written)
}

// FitsFloat reports whether a float64 gives back every digit of a number.
func FitsFloat(written string) bool {
	const alwaysKept = 15
	mantissa, _, scaled := strings.Cut(strings.ToLower(written), "e")
	if len(mantissa) <= alwaysKept && !scaled {
		return true
	}
	number, err := strconv.ParseFloat(written, 64)
	digits := strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
	want, _ := field.Number.Key(written)
	got, _ := field.Number.Key(strconv.FormatFloat(number, 'e', max(len(digits)-1, 0), 64))
	return err == nil && got == want
}

func (d *describer) flush() {
	if d.prefix == "" {
		return
	}
	least, extent := d.first.Value(), shard.Extent{Count: d.count}
	if least.Kind != field.Text {
		extent.Min, extent.Max = least.Written, d.last.Value().Written
	}
	if d.info.Kinds == nil {
		d.info.Kinds = map[field.Kind]shard.Extent{}
	}
	d.info.Kinds[least.Kind], d.info.Bare = extent, d.info.Bare && d.info.Unit != ""
}
