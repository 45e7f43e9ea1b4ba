package pds3

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// record is the row of a table with columns of fixed width.
type record struct {
	*description
	// form ends the names of its elements: "Character" or "Binary".
	form   string
	inText bool
	// length is that of a row with its prefix and suffix, and sample has the first rows once they are needed.
	length int64
	sample []byte
}

func (d *description) table() {
	block := d.block
	d.node.Name = "Table"
	rows, width := d.count(block, "ROWS", 0), d.count(block, "ROW_BYTES", 1)
	prefix := d.optional(block, "ROW_PREFIX_BYTES", 0)
	length := prefix + width + d.optional(block, "ROW_SUFFIX_BYTES", 0)
	if strings.HasPrefix(symbol(block.Get("TABLE_STORAGE_TYPE")), "COLUMN") {
		d.refuse(Undecoded, block, "it is stored column by column")
	}
	if block.Blocks("COLUMN", "CONTAINER") == nil {
		d.refuse(Definition, block, "it describes no columns")
	}
	r := &record{description: d, form: "Binary", inText: d.isInText()}
	if d.refusal != "" {
		return
	}
	if r.inText {
		r.form = "Character"
		length = r.measure(rows, length, width)
	} else {
		d.checkPacking(rows, length)
	}
	r.length, d.node.Name = length, "Table_"+r.form
	d.set(d.node, "records", itoa(rows), table.Loose, "true")
	d.addSampling(rows)
	row := d.add(d.node, "Record_"+r.form)
	d.set(row, "record_length", itoa(length))
	r.members(row, block, prefix, min(prefix+width, length), length)
}

// isInText goes by the columns where a table does not give its INTERCHANGE_FORMAT.
func (d *description) isInText() bool {
	if format := symbol(cmp.Or(d.block.Get("INTERCHANGE_FORMAT"), d.ofFile("INTERCHANGE_FORMAT"))); format == "ASCII" || format == "BINARY" {
		return format == "ASCII"
	}
	allText := d.block.Block("CONTAINER") == nil
	for _, column := range d.block.Blocks("COLUMN") {
		name := symbol(column.Get("DATA_TYPE"))
		if family := binaryTypeOf(name).family; family != "" && strings.HasSuffix(name, "_"+family) {
			return false
		}
		allText = allText && textType(name, false) != ""
	}
	if !allText {
		d.refuse(Definition, d.block, "no INTERCHANGE_FORMAT says whether it is ASCII or BINARY")
	}
	return true
}

// span places a column among its neighbours, in bytes from the start of its parent.
type span struct {
	// previous is where the one before it ends, and next and nextEnd bound the one after it.
	previous, at, next, nextEnd int64
	// room is the parent's size, and isTop says that the parent is the row itself.
	room  int64
	isTop bool
}

// members adds the columns of a table or container, which lie from start to end within a parent that has room bytes.
func (r *record) members(parent *label.Node, block *odl.Statement, start, end, room int64) {
	members := block.Blocks("COLUMN", "CONTAINER")
	if others := block.Blocks("ARRAY", "COLLECTION", "ELEMENT"); others != nil {
		r.refuse(Undecoded, others[0], "its rows hold an object of the kind %s", others[0].Name)
	}
	previous := start
	for i, member := range members {
		place := span{previous, start + r.count(member, "START_BYTE", 1) - 1, end, math.MaxInt64, room, parent.Parent == r.node}
		if i+1 < len(members) {
			size, _ := odl.Integer(members[i+1].Get("BYTES"))
			place.next = start + r.count(members[i+1], "START_BYTE", 1) - 1
			place.nextEnd = place.next + size
		}
		switch {
		case r.refusal != "":
			return
		case member.Name == "COLUMN":
			previous = r.column(parent, member, place)
		default:
			previous = r.container(parent, member, place)
		}
	}
}

// container returns where it ends.
func (r *record) container(parent *label.Node, block *odl.Statement, place span) int64 {
	size, repetitions := r.count(block, "BYTES", 1), r.optional(block, "REPETITIONS", 1)
	if place.at+size == place.next && size%repetitions == 0 && repetitions > 1 {
		r.fault(Misfit, block.Line, "give the BYTES of one", "the BYTES of %s are those of all its repetitions, and are read so", nameOf(block))
		size /= repetitions
	}
	r.checkFit(block, place.at, size, repetitions, size, place.room)
	if repetitions == 1 {
		r.members(parent, block, place.at, place.at+size, place.room)
	} else {
		r.members(r.group(parent, block, place.at, size, repetitions), block, 0, size, size)
	}
	return place.at + size*repetitions
}

func (r *record) checkFit(member *odl.Statement, at, step, count, size, room int64) {
	if count > table.MaxColumns || step > table.MaxRecordLength {
		r.refuse(Undecoded, member, "%s is past the limits of a row", nameOf(member))
	} else if end := at + (count-1)*step + size; end > room {
		r.refuse(Definition, member, "%s ends at byte %d, but its row or container has %d", nameOf(member), end, room)
	}
}

func nameOf(block *odl.Statement) string {
	return label.Collapse(cmp.Or(block.Get("NAME"), block.Name))
}

func (r *record) group(parent *label.Node, member *odl.Statement, at, step, count int64) *label.Node {
	group := adopt(parent, r.translator.node("Group_Field_"+r.form, member.Line))
	r.set(group, "repetitions", itoa(count), "group_location", itoa(at+1), "group_length", itoa(step*count))
	return group
}

// items returns how many values a column has, the size of each and the step between them, in
// bytes or bits. gap is the distance to whatever follows the column.
func (d *description) items(column *odl.Statement, unit string, gap int64) (count, size, step int64) {
	count = d.optional(column, "ITEMS", 1)
	whole, _ := odl.Integer(column.Get(unit))
	switch {
	case column.Get("ITEM_"+unit) != "" && column.Get("ITEMS") != "":
		size = d.count(column, "ITEM_"+unit, 1)
	case count == 1:
		size = d.count(column, unit, 1)
	case column.Get("ITEM_OFFSET") == "" && gap%count == 0 && gap/count == whole && whole > 0: // early labels give the size of one item
		size = whole
	case column.Get("ITEM_OFFSET") == "" && whole > 0 && whole%count == 0 && gap/count < whole:
		size = whole / count
	default:
		d.refuse(Definition, column, "%s has ITEMS, but no ITEM_%s", nameOf(column), unit)
		return 1, 1, 1
	}
	if column.Get("ITEM_OFFSET") != "" && count > 1 {
		return count, size, d.count(column, "ITEM_OFFSET", size)
	}
	if count > 1 && whole > 0 && whole != size && (whole%count != 0 || whole/count != size) {
		d.refuse(Definition, column, "%s has %d %s, which are not its %d ITEMS of %d", nameOf(column), whole, unit, count, size)
	}
	return count, size, size
}

// column returns where it ends.
func (r *record) column(parent *label.Node, column *odl.Statement, place span) int64 {
	at := place.at
	count, size, step := r.items(column, "BYTES", place.next-at)
	clipped := int64(0)
	if dataType := r.textTypeOf(column); r.inText && count == 1 && (dataType == "ASCII_Real" || dataType == "ASCII_Integer") {
		start, end := r.resize(column, place, size)
		at, size, clipped = start, end-start, at+size-end
	}
	end := at + (count-1)*step + size
	r.checkFit(column, at, step, count, size, place.room)
	switch {
	case r.refusal != "":
	case count == 1:
		r.guard(r.field(parent, column, nameOf(column), at, size), at-place.previous, max(place.next-end, clipped))
	case at+count*step <= place.room:
		field := r.field(r.group(parent, column, at, step, count), column, nameOf(column), 0, size)
		r.guard(field, min(at-place.previous, step-size), min(place.next-end, step-size))
	default: // no group fits, as no gap follows the last item
		for i := int64(0); i < count && r.hasRoom(); i++ {
			r.field(parent, column, nameOf(column)+"_"+itoa(i+1), at+i*step, size)
		}
	}
	return end
}

// textTypeOf takes a whole number whose FORMAT has a fraction for a real.
func (r *record) textTypeOf(column *odl.Statement) string {
	dataType := textType(symbol(column.Get("DATA_TYPE")), r.inText)
	if dataType != "ASCII_Integer" {
		return dataType
	}
	if letter, _ := formatOf(column); letter != 0 && letter != 'I' {
		return "ASCII_Real"
	}
	return dataType
}

// hasRoom bounds the tree that a few lines with ITEMS can ask for.
func (d *description) hasRoom() bool {
	if d.made > label.MaxElements/2 {
		d.refuse(Undecoded, d.block, "it has too many columns")
	}
	return d.refusal == ""
}

func (d *description) define(parent *label.Node, class, name, dataType string, column *odl.Statement) *label.Node {
	field := adopt(parent, d.translator.node(class, column.Line))
	d.set(field, "name", name, "data_type", dataType, "description", prose(column.Get("DESCRIPTION")))
	d.addScaling(field, column)
	d.addConstants(field, column, dataType)
	return field
}

func (r *record) field(parent *label.Node, column *odl.Statement, name string, at, size int64) *label.Node {
	written, bits := symbol(column.Get("DATA_TYPE")), column.Blocks("BIT_COLUMN")
	binary := binaryTypeOf(written)
	isWhole := strings.HasSuffix(binary.family, "INTEGER")
	isPacked := !r.inText && bits != nil
	dataType := cmp.Or(r.textTypeOf(column), binary.name(size))
	switch {
	case column.Keyword("DATA_TYPE") == nil:
		r.refuse(Definition, column, "%s gives no DATA_TYPE", name)
	case isPacked, dataType == "" && (isWhole || binary.family == "BIT_STRING" || written == ""):
		dataType = "UnsignedBitString"
	case dataType == "":
		r.refuse(Undecoded, column, "%s is of the type %.40s, with %d bytes", name, written, size)
	}
	field := r.define(parent, "Field_"+r.form, name, dataType, column)
	r.set(field, "field_location", itoa(at+1), "field_length", itoa(size))
	if dataType != "UnsignedBitString" || !isPacked && (!isWhole || size > 8) {
		return field
	}
	packed := r.add(field, "Packed_Data_Fields")
	if binary.little && size > 1 {
		r.set(packed, table.ByteOrder, "LSB")
	}
	if !isPacked { // a whole number of a size that PDS4 lacks
		r.bitField(packed, column, name, binary, 0, 8*size)
	}
	for i, bit := range bits {
		first, next := r.count(bit, "START_BIT", 1)-1, 8*size
		if i+1 < len(bits) {
			next = r.count(bits[i+1], "START_BIT", 1) - 1
		}
		r.bitColumn(packed, bit, first, next, 8*size)
	}
	return field
}

func (r *record) bitColumn(packed *label.Node, bit *odl.Statement, first, next, room int64) {
	count, size, step := r.items(bit, "BITS", next-first)
	written := symbol(bit.Get("BIT_DATA_TYPE"))
	binary := binaryTypeOf(written)
	if count > room || step > room || first+(count-1)*step+size > room {
		r.refuse(Definition, bit, "%s does not lie within the %d bits of its column", nameOf(bit), room)
	} else if written != "" && !strings.HasSuffix(binary.family, "INTEGER") && binary.family != "BIT_STRING" {
		r.refuse(Undecoded, bit, "%s is of the type %.40s", nameOf(bit), written)
	}
	for i := int64(0); i < count && r.hasRoom(); i++ {
		name := nameOf(bit)
		if count > 1 {
			name += "_" + itoa(i+1)
		}
		r.bitField(packed, bit, name, binary, first+i*step, size)
	}
}

func (r *record) bitField(packed *label.Node, column *odl.Statement, name string, binary binaryType, first, size int64) {
	dataType := "UnsignedBitString"
	if binary.family == "INTEGER" {
		dataType = "SignedBitString"
	}
	r.set(r.define(packed, "Field_Bit", name, dataType, column), "start_bit_location", itoa(first+1), "stop_bit_location", itoa(first+size))
}

// addSampling adds the column that a series or spectrum implies, where its ends and interval agree with its rows.
func (d *description) addSampling(rows int64) {
	name := d.block.Get("SAMPLING_PARAMETER_NAME")
	texts := [...]string{
		d.block.Get("MINIMUM_SAMPLING_PARAMETER"), d.block.Get("MAXIMUM_SAMPLING_PARAMETER"), d.block.Get("SAMPLING_PARAMETER_INTERVAL"),
	}
	var numbers [len(texts)]float64
	for i, text := range texts {
		var err error
		if numbers[i], err = strconv.ParseFloat(text, 64); err != nil {
			return
		}
	}
	isStored := slices.ContainsFunc(d.block.Blocks("COLUMN"), func(c *odl.Statement) bool { return strings.EqualFold(nameOf(c), name) })
	if first, last, step := numbers[0], numbers[1], numbers[2]; name != "" && !isStored && math.Abs(first+float64(rows-1)*step-last) < step/2 {
		d.set(d.add(d.node, "Uniformly_Sampled"),
			"sampling_parameter_name", name, "sampling_parameter_unit", d.block.Get("SAMPLING_PARAMETER_UNIT"),
			"first_sampling_parameter_value", texts[0], "last_sampling_parameter_value", texts[1], "sampling_parameter_interval", texts[2])
	}
}

var delimiters = map[string]string{"COMMA": "Comma", "SEMICOLON": "Semicolon", "TAB": "Horizontal Tab", "VERTICAL_BAR": "Vertical Bar"}

func (d *description) spreadsheet() {
	d.node.Name = "Table_Delimited"
	delimiter, fields := delimiters[symbol(d.block.Get("FIELD_DELIMITER"))], d.block.Blocks("FIELD")
	if delimiter == "" {
		d.refuse(Definition, d.block, "its FIELD_DELIMITER is not COMMA, SEMICOLON, TAB or VERTICAL_BAR")
	} else if fields == nil {
		d.refuse(Definition, d.block, "it describes no fields")
	}
	d.set(d.node, "records", itoa(d.count(d.block, "ROWS", 0)), "field_delimiter", delimiter, table.Loose, "true")
	if !slices.ContainsFunc(fields, func(field *odl.Statement) bool { return field.Get("FIELD_NUMBER") == "" }) {
		slices.SortStableFunc(fields, func(a, b *odl.Statement) int {
			return cmp.Compare(d.count(a, "FIELD_NUMBER", 0), d.count(b, "FIELD_NUMBER", 0))
		})
	}
	row := d.add(d.node, "Record_Delimited")
	for _, field := range fields {
		parent := row
		if count := d.optional(field, "ITEMS", 1); count > 1 {
			parent = d.add(row, "Group_Field_Delimited")
			d.set(parent, "repetitions", itoa(count))
		}
		d.define(parent, "Field_Delimited", nameOf(field), textType(symbol(field.Get("DATA_TYPE")), true), field)
	}
}
