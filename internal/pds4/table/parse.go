package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Parse reads a table's description. Its error is an *object.Error.
func Parse(node *label.Node) (*Layout, error) {
	layout := &Layout{}
	if fault := layout.Load(node); fault != nil {
		return nil, fault
	}
	return layout, nil
}

// Load is Parse into a Layout whose memory is used again.
func (l *Layout) Load(node *label.Node) *object.Error {
	*l = Layout{Node: node, Fields: l.Fields[:0], Columns: l.Columns[:0]}
	if fault := object.Undecoded(node); fault != nil {
		return fault
	}
	p := parser{Layout: l}
	if l.Kind, l.Record = recordOf(node); l.Record == nil {
		p.Fail(node, node.Name+" describes no record", "add a Record_Character, Record_Binary or Record_Delimited")
		return p.Fault
	}
	l.Offset, l.Records = p.Get(node, "offset", 0), p.Get(node, "records", 0)
	l.isLoose = node.Child(Loose) != nil
	p.delimiters()
	if l.Kind != Delimited {
		length := p.Get(l.Record, "record_length", 1)
		p.Times(node, length, l.Records)
		if length > MaxRecordLength {
			p.Refuse(l.Record.Child("record_length"), "a record has more than 32 MiB")
		}
		l.RecordLength = int(min(length, MaxRecordLength))
	}
	// Columns point into Fields, which must therefore never move, not even for an implied field.
	l.Fields = slices.Grow(l.Fields, countFields(l.Record)+1)
	p.members(l.Record, 0, int64(l.RecordLength), nil)
	if len(l.Columns) == 0 {
		p.Fail(l.Record, "the record has no fields", "describe them")
	}
	l.Stored = len(l.Columns)
	return p.Fault
}

// ByteOrder is the child of Packed_Data_Fields in which the translation of a PDS3 column says "LSB".
const ByteOrder = "byte_order"

type parser struct {
	*Layout
	object.Numbers
	fields int
}

// IsField reports whether a child of a record or group defines a field.
func IsField(node *label.Node) bool { return strings.HasPrefix(node.Name, "Field_") }

// IsGroup reports whether a child of a record or group defines a group.
func IsGroup(node *label.Node) bool { return strings.HasPrefix(node.Name, "Group_Field_") }

func countFields(parent *label.Node) (count int) {
	for _, node := range parent.Children {
		if IsGroup(node) {
			count += countFields(node)
		} else if IsField(node) {
			count++
			if node.Name == "Field_Binary" {
				count += len(node.Child("Packed_Data_Fields").All("Field_Bit"))
			}
		}
	}
	return count
}

func (p *parser) delimiters() {
	if p.Kind == Binary {
		return
	}
	p.LineEnd = "\r\n"
	if strings.EqualFold(p.Node.Get("record_delimiter"), "Line-Feed") {
		p.LineEnd = "\n"
	}
	if p.Kind != Delimited {
		return
	}
	name := p.Node.Get("field_delimiter")
	for i, known := range [...]string{"Comma", "Horizontal Tab", "Semicolon", "Vertical Bar"} {
		if strings.EqualFold(strings.ReplaceAll(name, "_", " "), known) {
			p.Delimiter = ",\t;|"[i]
			return
		}
	}
	p.Fail(p.Node, "field_delimiter is "+strconv.Quote(name), "give Comma, Horizontal Tab, Semicolon or Vertical Bar")
}

// members adds the fields of a record, or of a group's first repetition, which
// has room bytes from start.
func (p *parser) members(parent *label.Node, start, room int64, shape []int) {
	for _, node := range parent.Children {
		switch {
		case p.Fault != nil:
			return
		case IsField(node):
			p.field(node, start, room, shape)
		case IsGroup(node):
			p.group(node, start, room, shape)
		}
	}
}

// place returns where a field or group lies within its parent.
func (p *parser) place(node *label.Node, location, length string, room int64) (at, size int64) {
	if p.Kind == Delimited {
		return 0, 0
	}
	at, size = p.Get(node, location, 1)-1, p.Get(node, length, 1)
	if at+size > room {
		within := "the record has "
		if IsGroup(node.Parent) {
			within = "one repetition of its group has "
		}
		p.Fail(node.Child(length), object.Name(node)+" ends at byte "+itoa(at+size)+", but "+within+itoa(room),
			"correct "+location+", "+length+" or the length of what holds it")
		return 0, 0
	}
	return at, size
}

func (p *parser) group(node *label.Node, start, room int64, shape []int) {
	repetitions := p.Get(node, "repetitions", 1)
	at, size := p.place(node, "group_location", "group_length", room)
	if size%repetitions != 0 {
		p.Fail(node.Child("group_length"), "group_length "+itoa(size)+" is no multiple of the "+itoa(repetitions)+" repetitions",
			"give the length of all repetitions together")
	}
	first, step := len(p.Columns), size/repetitions
	p.members(node, start+at, step, append(slices.Clip(shape), int(min(repetitions, MaxColumns))))
	once := p.Columns[first:]
	if len(once) > 0 && repetitions > int64((MaxColumns-first)/len(once)) {
		p.Refuse(node.Child("repetitions"), "a record has more than "+itoa(MaxColumns)+" values")
	}
	if p.Fault != nil || len(once) == 0 {
		return
	}
	p.Columns = slices.Grow(p.Columns, len(once)*int(repetitions-1))
	for repetition := int32(1); int64(repetition) < repetitions; repetition++ {
		for _, column := range once {
			inner := repetition
			for _, count := range column.Field.Shape[len(shape)+1:] {
				inner *= int32(count)
			}
			p.Columns = append(p.Columns, Column{column.Field, column.Start + repetition*int32(step), column.Repetition + inner})
		}
	}
}

func (p *parser) field(node *label.Node, start, room int64, shape []int) {
	p.fields++
	at, size := p.place(node, "field_location", "field_length", room)
	field := p.define(node, shape)
	field.Length = int(size)
	switch {
	case p.Kind != Binary && field.IsBinary():
		p.Fail(node.Child("data_type"), field.Name+" has a binary type in a table of text", "give an ASCII or UTF8 type")
	case field.Size > 0 && int(field.Size) != field.Length:
		p.Fail(node, field.Name+" has "+itoa(size)+" bytes, but "+field.Type.Name+" has "+itoa(int64(field.Size)),
			"correct field_length or data_type")
	case p.Kind == Delimited:
		field.Length, _ = strconv.Atoi(node.Get("maximum_field_length"))
	case node.Name == "Field_Binary":
		for i, bit := range node.Child("Packed_Data_Fields").All("Field_Bit") {
			field.Packed = true
			p.Columns = append(p.Columns, Column{Field: p.bitField(bit, field, i+1), Start: int32(start + at)})
		}
	}
	field.FitLength(field.Length)
	if !field.Packed {
		p.Columns = append(p.Columns, Column{Field: field, Start: int32(start + at)})
	}
}

func (p *parser) bitField(node *label.Node, packed *Field, number int) *Field {
	start, stop := "start_bit_location", "stop_bit_location"
	if node.Child(start) == nil && node.Child("start_bit") != nil {
		start, stop = "start_bit", "stop_bit" // their names in early models
	}
	first := p.Get(node, start, 1)
	last := p.Get(node, stop, first)
	field := p.define(node, packed.Shape)
	field.Parent, field.Swapped = packed, node.Parent.Get(ByteOrder) == "LSB"
	if last > 8*int64(packed.Length) {
		p.Fail(node.Child(stop), field.Name+" ends at bit "+itoa(last)+", but "+packed.Name+" has "+itoa(8*int64(packed.Length)),
			"correct "+stop+" or the packed field's length")
	}
	field.Bit, field.Length, field.FirstBit, field.Bits = number, packed.Length, int(first-1), int(last-first+1)
	if field.Bits > 64 {
		field.Codec = value.Codec{Type: value.Type{Name: field.Type.Name, Kind: value.Bits}}
	}
	field.FitBits(field.Bits)
	return field
}

// define reads what every kind of field has.
func (p *parser) define(node *label.Node, shape []int) *Field {
	p.Fields = append(p.Fields, Field{Node: node, Position: len(p.Fields), Number: p.fields, Shape: shape})
	field := &p.Fields[len(p.Fields)-1]
	name := node.Get("data_type")
	var known bool
	if field.Type, known = value.TypeOf(name); !known {
		p.Fail(node, object.Name(node)+" has the unknown data_type "+strconv.Quote(name), "give one of the standard's types")
	}
	if node.Name == "Field_Bit" {
		field.Type = (value.Type{Name: name, Kind: value.Uint, Size: 8})
		if strings.HasPrefix(name, "Signed") {
			field.Kind = value.Int
		}
	}
	field.Fortran = p.isLoose
	for _, child := range node.Children {
		switch child.Name {
		case GapBefore:
			field.gapBefore, _ = strconv.Atoi(child.Text)
			p.isGuarded = true
		case GapAfter:
			field.gapAfter, _ = strconv.Atoi(child.Text)
			p.isGuarded = true
		case "name":
			field.Name = child.Value()
		case "unit":
			field.Unit = child.Value()
		case "field_format":
			field.Format = child.Value()
		case "validation_format":
			field.ValidationFormat = child.Value()
		case "Special_Constants":
			field.AddConstants(child)
		case "scaling_factor", "value_offset":
			if !field.Scale(child) {
				p.Fail(child, child.Name+" is "+strconv.Quote(child.Value()), "give a number")
			}
		}
	}
	return field
}

func itoa(number int64) string { return strconv.FormatInt(number, 10) }
