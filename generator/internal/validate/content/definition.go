package content

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// checkCounts compares what a record or group declares with what it holds.
func (c *Checker) checkCounts(parent *label.Node) {
	fields, groups := 0, 0
	for _, node := range parent.Children {
		if table.IsField(node) {
			fields++
			if packed := node.Child("Packed_Data_Fields"); packed != nil {
				c.checkCount(packed.Child("bit_fields"), len(packed.All("Field_Bit")), false)
			}
		} else if table.IsGroup(node) {
			groups++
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
		c.inLabel(finding.OtherMiscount.If(!ofCharacterRecord), node, "set "+node.Name+" to "+strconv.Itoa(count)+", or add what is missing",
			"%s is %d, but %s defines %d", node.Name, declared, node.Parent.Name, count)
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
				c.inLabel(finding.BitFieldsOutOfOrder.If(field.Bits > 0), field.Node, "define the fields in the order in which they are stored",
					"%s lies before %s, but is defined after it", field.Name, previous.Name)
			} else {
				c.inLabel(finding.TableFieldOverlap, field.Node, "correct the location of one or the length of the other",
					"%s starts at %s of the record, but %s runs up to %s", field.Name, place(start, field), previous.Name, place(previousEnd-1, previous))
			}
		}
		previous, previousStart, previousEnd = field, start, start+length
	}
	if room := c.layout.RecordLength - len(c.layout.LineEnd); previousEnd > 8*int64(room) {
		c.inLabel(finding.FieldInLineEnd, previous.Node, "shorten the field, or count the line end in record_length",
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

// format is a field_format or validation_format. The zero format demands nothing.
type format struct {
	flag, specifier  byte
	width, precision int // precision is -1 if absent
}

func parseFormat(text string) format {
	if len(text) < 3 || text[0] != '%' || strings.IndexByte("doxfeEs", text[len(text)-1]) < 0 {
		return format{} // the schema reports it
	}
	f, numbers := format{specifier: text[len(text)-1], precision: -1}, text[1:len(text)-1]
	if numbers[0] == '+' || numbers[0] == '-' {
		f.flag, numbers = numbers[0], numbers[1:]
	}
	width, precision, hasPrecision := strings.Cut(numbers, ".")
	var err error
	if f.width, err = strconv.Atoi(width); err == nil && hasPrecision {
		f.precision, err = strconv.Atoi(precision)
	}
	if err != nil {
		return format{}
	}
	return f
}

// checkFormatDefinition reads one of a field's formats, and checks it against the type.
func (c *Checker) checkFormatDefinition(field *table.Field, name, text string) format {
	f := parseFormat(text)
	isNumber, isCharacter := field.Kind >= value.Int && field.Kind <= value.Complex, c.layout.Kind == table.Character
	switch {
	case f.flag == '+' && field.Kind == value.Text:
		c.inLabel(finding.SignOutsideCharacterTable.If(!isCharacter), field.Node.Child(name), `use "-" for text that starts at the left, or no sign`,
			`%s is text, so its format may not begin with "%%+"`, field.Name)
	case f.flag == '-' && isNumber:
		c.inLabel(finding.SignOutsideCharacterTable.If(!isCharacter), field.Node.Child(name), `remove the "-"`,
			`%s is a number, so its format may not begin with "%%-"`, field.Name)
	case isNumber && f.specifier == 's' && field.Base <= 10 && field.Base != 2, field.Kind == value.Text && f.specifier != 's' && f.specifier != 0:
		c.inLabel(finding.UnfitSpecifier, field.Node.Child(name), "use d, o or x for whole numbers, f, e or E for reals, and s for the rest",
			"the specifier %c does not suit %s, which is %s", f.specifier, field.Name, field.Type.Name)
	}
	return f
}

// mismatch returns how a field's text departs from the format, or "". Only an
// exact format demands every decimal.
func (f *format) mismatch(raw, text []byte, exact bool) string {
	switch {
	case len(text) > f.width:
		return "is wider than"
	case f.flag == '-' && raw[0] == ' ':
		return "does not start at the left, against"
	case f.flag == '+' && raw[len(raw)-1] == ' ':
		return "does not end at the right, against"
	case f.specifier == 's':
		return ""
	case f.specifier == 'x' || f.specifier == 'o':
		if f.specifier == 'x' && !all(text, hexDigit) || f.specifier == 'o' && !all(text, digit) {
			return "is not an unsigned number, against"
		}
		return ""
	}
	point, end := -1, len(text)
	for i, c := range text {
		if c == '.' {
			point = i
		} else if c > '9' {
			end = i
			break
		}
	}
	decimals := 0
	if point >= 0 {
		decimals = end - point - 1
	}
	switch hasExponent := end < len(text); {
	case f.specifier == 'd' && (point >= 0 || hasExponent):
		return "is not a whole number, against"
	case hasExponent != (f.specifier|0x20 == 'e'):
		return "does not have the notation of"
	case f.specifier == 'd' || f.precision < 0:
		return ""
	case decimals > f.precision:
		return "has more decimals than"
	case decimals < f.precision && exact:
		return "has fewer decimals than"
	}
	return ""
}
