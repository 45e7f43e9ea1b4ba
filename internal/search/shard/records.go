package shard

import (
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/jsontext"
	"github.com/pdssite/pdssite/internal/search/field"
)

// minReuse is the fewest bytes in common with the value before that pay for the numbers that say so.
const minReuse = 8

// appendChanges appends what turns one record into the next.
func (e *encoder) appendChanges(json []byte, before, after field.Record) []byte {
	json = append(json, '[')
	for len(before) > 0 || len(after) > 0 {
		switch {
		case len(before) > 0 && len(after) > 0 && before[0].Name == after[0].Name:
			if !slices.Equal(before[0].Values, after[0].Values) {
				json = e.appendChange(json, after[0].Name, before[0].Values, after[0].Values)
			}
			before, after = before[1:], after[1:]
		case len(after) == 0 || len(before) > 0 && before[0].Name < after[0].Name:
			json, before = e.appendChange(json, before[0].Name, nil, nil), before[1:]
		default:
			json, after = e.appendChange(json, after[0].Name, nil, after[0].Values), after[1:]
		}
	}
	return append(json, ']')
}

func (e *encoder) appendChange(json []byte, name string, before, after []string) []byte {
	number, named := e.names[name]
	if !named {
		number = len(e.names)
		if e.names == nil {
			e.names = map[string]int{}
		}
		e.names[name] = number
		e.set(namesColumn, true, jsontext.AppendString(e.next(namesColumn), name))
	}
	json = strconv.AppendInt(append(jsontext.AppendComma(json), '['), int64(number), 10)
	for i, value := range after {
		json = append(json, ',')
		if i >= len(before) {
			json = jsontext.AppendString(json, value)
		} else {
			json = appendValue(json, before[i], value)
		}
	}
	return append(json, ']')
}

func appendValue(json []byte, before, value string) []byte {
	if value == before {
		return append(json, '0')
	}
	start, end := sharedLength(before, value), 0
	for end < min(len(before), len(value))-start && before[len(before)-1-end] == value[len(value)-1-end] {
		end++
	}
	for end > 0 && !utf8.RuneStart(value[len(value)-end]) {
		end--
	}
	if start+end < minReuse {
		return jsontext.AppendString(json, value)
	}
	json = append(strconv.AppendInt(append(json, '['), int64(start), 10), ',')
	json = append(jsontext.AppendString(json, value[start:len(value)-end]), ',')
	return append(strconv.AppendInt(json, int64(end), 10), ']')
}

// EachRecord visits the records of a shard of rows or properties in order. It is
// far cheaper than Decode, since it changes one record in place: visit may keep
// that record's values, but not the record.
func EachRecord(data []byte, visit func(field.Record)) error {
	d := decoder{reader: jsontext.NewReader(string(data)), visit: visit}
	d.reader.Object(d.column)
	return errors.Join(d.reader.End(), d.err)
}

func (d *decoder) record(i int) {
	d.applyChanges()
	d.weight += fieldWeight * len(d.current)
	if d.visit == nil {
		d.block[i].Record = append(make(field.Record, 0, len(d.current)), d.current...)
	} else if d.err == nil {
		d.visit(d.current)
	}
}

// applyChanges turns the current record into the next.
func (d *decoder) applyChanges() {
	previous := -1
	d.reader.Array(func() {
		var name *fieldName
		var old []string
		if cap(d.values)-len(d.values) < 4 {
			d.values = make([]string, 0, 128)
		}
		values := d.values
		d.reader.Array(func() {
			if name != nil {
				values = append(values, d.value(old, len(values)))
				return
			}
			number := d.reader.Int()
			if !d.require(number >= 0 && number < len(d.names) && (previous < 0 || d.names[number].text > d.names[previous].text)) {
				return
			}
			name, previous = &d.names[number], number
			if name.at < len(d.current) && d.current[name.at].Name == name.text {
				old = d.current[name.at].Values
			} else if at, found := d.current.Find(name.text); found {
				name.at, old = at, d.current[at].Values
			} else {
				name.at = at
			}
		})
		d.values, values = values[len(values):], values[:len(values):len(values)]
		switch {
		case old != nil && len(values) > 0:
			d.current[name.at].Values = values
		case old != nil:
			d.current = append(d.current[:name.at], d.current[name.at+1:]...)
		case len(values) > 0:
			d.current = append(d.current, field.Field{})
			copy(d.current[name.at+1:], d.current[name.at:])
			d.current[name.at] = field.Field{Name: name.text, Values: values}
		}
	})
}

// fieldName remembers where its field last was, which is nearly always where it still is.
type fieldName struct {
	text string
	at   int
}

// value reads a field's nth value, given its values in the record before.
func (d *decoder) value(old []string, nth int) string {
	d.weight += valueWeight
	next := d.reader.Peek()
	if next == '"' {
		return d.reader.String()
	}
	if !d.require(nth < len(old) && d.weight < maxWeight) {
		d.reader.Skip()
		return ""
	}
	if next != '[' {
		d.require(d.reader.Int() == 0)
		return old[nth]
	}
	lengths := make([]int, 0, 2)
	var middle string
	d.reader.Array(func() {
		if d.reader.Peek() == '"' {
			middle = d.reader.String()
		} else {
			lengths = append(lengths, d.reader.Int())
		}
	})
	before := old[nth]
	if !d.require(len(lengths) == 2 && min(lengths[0], lengths[1]) >= 0 && max(lengths[0], lengths[1]) <= len(before)) {
		return ""
	}
	d.weight += lengths[0] + lengths[1]
	return before[:lengths[0]] + middle + before[len(before)-lengths[1]:]
}
