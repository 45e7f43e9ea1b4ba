package content

import (
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// The rules that this file checks.
var (
	TableCounts = finding.Declare("table.member_count", finding.Error,
		"A record or group miscounts its fields or groups",
		"The attributes fields, groups and bit_fields count direct members only, each once.", "4B.2")
	OtherMiscount = TableCounts.Case(finding.Warning,
		"for every count but that of a character record's fields", finding.PeerAllows)
	TableFieldNumber = finding.Declare("table.field_number", finding.Warning,
		"A field or group has the wrong number",
		"Fields are numbered from 1 within their record or group, and so are groups, each apart from the other.", "4B.2")
	TableFieldOverlap = finding.Declare("table.field_overlap", finding.Error,
		"Fields overlap, or are out of order",
		"Fields and bit fields are defined in the order in which they are stored, and share no bytes or bits.", "4B.1")
	BitFieldsOutOfOrder = TableFieldOverlap.Case(finding.Warning,
		"for bit fields that are out of order but share no bits", "each can still be read")
	FieldInLineEnd = TableFieldOverlap.Case(finding.Warning,
		"for a field that runs into the record's line end", finding.PeerAllows)
)

// checkCounts compares what a record or group declares with what it holds.
func (c *Checker) checkCounts(parent *label.Node) {
	fields, groups := 0, 0
	for _, node := range parent.Children {
		if table.IsField(node) {
			fields++
			c.checkNumber(node.Child("field_number"), fields)
			if packed := node.Child("Packed_Data_Fields"); packed != nil {
				c.checkCount(packed.Child("bit_fields"), len(packed.All("Field_Bit")), false)
			}
		} else if table.IsGroup(node) {
			groups++
			c.checkNumber(node.Child("group_number"), groups)
			c.checkCounts(node)
		}
	}
	c.checkCount(parent.Child("fields"), fields, parent.Name == "Record_Character")
	c.checkCount(parent.Child("groups"), groups, false)
}

func (c *Checker) checkCount(node *label.Node, count int, ofCharacterRecord bool) {
	if node == nil {
		return
	}
	if declared, err := strconv.Atoi(node.Value()); err == nil && declared != count {
		c.inLabel(OtherMiscount.If(!ofCharacterRecord), node, "set "+node.Name+" to "+strconv.Itoa(count)+", or add what is missing",
			"%s is %d, but %s defines %d", node.Name, declared, node.Parent.Name, count)
		c.mend(node, strconv.Itoa(count))
	}
}

func (c *Checker) checkNumber(node *label.Node, place int) {
	if node == nil {
		return
	}
	if declared, err := strconv.Atoi(node.Value()); err == nil && declared != place {
		c.inLabel(TableFieldNumber, node, "set it to "+strconv.Itoa(place)+": fields and groups are each numbered from 1 within their parent",
			"%s is %d, but this is number %d in its %s", node.Name, declared, place, node.Parent.Parent.Name)
		c.mend(node, strconv.Itoa(place))
	}
}

// checkFieldPlaces demands that each column starts after the one before it ends.
func (c *Checker) checkFieldPlaces() {
	var previous *table.Field
	var previousStart, previousEnd int64 // in bits
	for _, column := range c.layout.Columns {
		field := column.Field
		start, length := 8*int64(column.Start)+int64(field.FirstBit), 8*int64(field.Length)
		if field.Bits > 0 {
			length = int64(field.Bits)
		}
		if check := &c.fields[field.Position]; start < previousEnd && !check.misplaced {
			check.misplaced = true
			if start+length <= previousStart {
				c.inLabel(BitFieldsOutOfOrder.If(field.Bits > 0), field.Node, "define the fields in the order in which they are stored",
					"%s lies before %s, but is defined after it", field.Name, previous.Name)
			} else {
				c.inLabel(TableFieldOverlap, field.Node, "correct the location of one or the length of the other",
					"%s starts at %s of the record, but %s runs up to %s", field.Name, place(start, field), previous.Name, place(previousEnd-1, previous))
			}
		}
		previous, previousStart, previousEnd = field, start, start+length
	}
	if room := c.layout.RecordLength - len(c.layout.LineEnd); previousEnd > 8*int64(room) {
		c.inLabel(FieldInLineEnd, previous.Node, "shorten the field, or count the line end in record_length",
			"%s runs into the record's line end, which starts at byte %d", previous.Name, room+1)
	}
}

func place(bit int64, field *table.Field) string {
	text := "byte " + strconv.FormatInt(bit/8+1, 10)
	if field.Bits > 0 {
		return "bit " + strconv.FormatInt(bit%8+1, 10) + " of " + text
	}
	return text
}
