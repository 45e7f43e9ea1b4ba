package content

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	ObjectConstant = finding.Declare("object.unusable_constant", finding.Warning,
		"A special constant or statistic is no value of its data type",
		"It can match no value, and was left out of the checks.", "5")
	TableBitLength = finding.Declare("table.bit_length", finding.Warning,
		"A bit field is too long",
		"An integer that is stored as a bit string has at most 64 bits.", "5C.4")
	TableQuoting = finding.Declare("table.quoting", finding.Error,
		"A field holds a stray quote or a line break",
		"Quotes only bracket a whole field, which then holds none. No field holds a line break.", "4C.1")
	LooseQuotes = TableQuoting.Case(finding.Warning,
		"for blanks outside the quotes, quotes within an unquoted value, and quotes counted into a fixed-width field",
		"the value's bounds are still plain")
	TableValueType = finding.Declare("table.value_type", finding.Error,
		"A value is not of its field's data type",
		"Blank values and special constants are accepted. NaN and infinities are not allowed in text.", "5A")
	TableValueForm = finding.Declare("table.value_form", finding.Warning,
		"A value can be read, but does not have the standard's exact form",
		"Hours end at 23, and only a real leap second is second 60. A non-negative integer has no sign, and a version no leading "+
			"zero. A LID has at most six fields, each beginning with a letter or digit.", "5A")
	TableValueLength = finding.Declare("table.value_length", finding.Error,
		"A value is longer than maximum_field_length",
		"The length counts bytes, without the bracketing quotes.", "4C.2")
	PaddedLength = TableValueLength.Case(finding.Warning,
		"where only the blanks around the value make it too long", finding.PeerAllows)
	TableValueFormat = finding.Declare("table.value_format", finding.Error,
		"A value does not have its field's format",
		"A validation_format must be matched exactly. A field_format gives the greatest width and precision.", "4B.1.2")
	DisplayFormat = TableValueFormat.Case(finding.Warning,
		"against a field_format", "that gives only the greatest width and precision")
	NearFormat = TableValueFormat.Case(finding.Warning,
		"for a wrong sign, padding, alignment or shape of the exponent", finding.PeerAllows)
	TableValueRange = finding.Declare("table.value_range", finding.Error,
		"A value lies outside its field's statistics",
		"Field_Statistics gives the least and the greatest stored value, special constants aside. Text that is no number cannot "+
			"meet them.", "")
	TableValueInvalid = finding.Declare("table.value_not_valid", finding.Warning,
		"A value lies outside its field's valid range",
		"It is beyond valid_minimum or valid_maximum, and is none of the special constants.", "")
)

// fieldCheck is what to demand of a field's values, and what they have failed.
type fieldCheck struct {
	*table.Field
	misplaced, isTime bool
	// isPlainNumber says that the field is one binary number.
	isPlainNumber bool
	// form is nil for numbers.
	form   *textForm
	format format
	exact  bool // the format is a validation_format
	limits []limit
	// Between low and high, no limit needs a closer look.
	low, high float64
	// freeBits are those of a digit that a shape leaves out.
	freeBits uint64
	// wantsNumbers says that a field of text has statistics, which only numbers can meet.
	wantsNumbers bool

	quoting, looseQuoting, length, padded, mistyped, inexact, misformatted, nearFormat, notNumber tally
}

// anyNumber reads the numbers in a field of text.
var anyNumber = value.Type{Kind: value.Real}

// planFields prepares the checks of the table's values.
func (c *Checker) planFields() {
	c.fields = c.fields[:0]
	for i := range c.layout.Fields {
		field := &c.layout.Fields[i]
		check := fieldCheck{Field: field, limits: c.limits(&field.Codec, field.Node.Child("Field_Statistics"))}
		if field.Kind == value.Text {
			check.form = formOf(field.Type.Name)
			check.isTime = check.form.time != nil
			c.planTextLimits(&check)
		}
		check.format = c.checkFormatDefinition(field, "field_format", field.Format)
		check.exact = field.ValidationFormat != "" && c.layout.Kind == table.Character
		if check.exact {
			general := check.format
			check.format = parseFormat(field.ValidationFormat)
			if check.format != general {
				c.checkFormatDefinition(field, "validation_format", field.ValidationFormat)
			}
			if check.format.conflictsWith(general) {
				c.inLabel(FormatsConflict, field.Node.Child("validation_format"), "make the two formats the same",
					"the validation_format of %s conflicts with its field_format, %s", field.Name, field.Format)
			}
		}
		if field.Bits > 64 {
			c.inLabel(TableBitLength, field.Node, "divide it into several bit fields", "%s has %d bits, but an integer may have 64",
				field.Name, field.Bits)
		}
		if c.layout.Kind == table.Binary {
			check.format = format{} // there it is only for display
			check.isPlainNumber = field.Size > 0 && field.Bits == 0
		}
		check.low, check.high = safeRange(&field.Codec, check.limits)
		check.freeBits = freeBitsOf(&check)
		c.fields = append(c.fields, check)
	}
	c.needed = c.needed[:0]
	for i, column := range c.layout.Columns {
		if check := &c.fields[column.Field.Position]; !check.IsBinary() || len(check.limits) > 0 {
			c.needed = append(c.needed, i)
		}
	}
}

// planTextLimits sees to it that no limit of a field of text is passed over in silence.
func (c *Checker) planTextLimits(check *fieldCheck) {
	if !check.isTime {
		check.wantsNumbers = slices.ContainsFunc(check.limits, func(l limit) bool { return !l.valid })
		return
	}
	check.limits = slices.DeleteFunc(check.limits, func(l limit) bool {
		_, isTime := check.form.time(l.bound.Bytes)
		if !isTime {
			c.inLabel(ObjectConstant, l.node, "give a date or time, or remove it",
				"%s is no date or time, so the values of %s cannot be compared with it", l.node.Name, check.Name)
		}
		return !isTime
	})
}

// cell is one value of a record.
type cell struct {
	column  int
	raw     []byte
	quoting table.Quoting
}

func (c *Checker) checkValue(check *fieldCheck, at cell) {
	column, raw := at.column, at.raw
	if !check.IsBinary() && !c.checkText(check, at) || len(check.limits) == 0 {
		return
	}
	stored := check.Stored(raw)
	if check.isSafe(stored.Float()) {
		return
	}
	if check.wantsNumbers && !anyNumber.Read(stored.Bytes).IsNumber() {
		if !check.IsSpecial(stored) && c.isNew(&check.notNumber) {
			c.inField(column, finding.Finding{
				Code: TableValueRange, Message: fmt.Sprintf(`"%s" is no number, so it cannot be compared with Field_Statistics`, show(stored.Bytes)),
				Fix: "remove the statistics, or declare the value in Special_Constants",
			})
		}
		return
	}
	for i := range check.limits {
		if l := &check.limits[i]; check.isBeyond(l, stored) && !check.IsSpecial(stored) && c.isNew(&l.tally) {
			c.inField(column, l.finding("the value "+show(stored.Append(nil)), TableValueRange, TableValueInvalid))
		}
	}
}

func (check *fieldCheck) isSafe(stored float64) bool {
	return stored >= check.low && stored <= check.high
}

func (check *fieldCheck) isBeyond(l *limit, stored value.Value) bool {
	if stored.IsNumber() {
		return l.excludes(&check.Codec, stored)
	}
	if check.IsBeyond(stored, l.bound, l.side) {
		return true
	}
	// Text has no order, unless both sides happen to be numbers.
	a, b := anyNumber.Read(stored.Bytes), anyNumber.Read(l.bound.Bytes)
	return a.IsNumber() && b.IsNumber() && value.Compare(a, b) == l.side
}

// checkText reports whether a character field holds a value of its type.
func (c *Checker) checkText(check *fieldCheck, at cell) bool {
	column, raw, text := at.column, at.raw, value.Trim(at.raw)
	if c.layout.Kind == table.Delimited && !c.checkDelimited(check, at, text) || len(text) == 0 {
		return false
	}
	if !check.accepts(text) {
		if c.isConstant(check, text) {
			return false
		}
		// Quotes belong outside a fixed-width field, but are often counted in.
		inner, quoted := bytes.CutPrefix(text, []byte(`"`))
		if inner, closed := bytes.CutSuffix(inner, []byte(`"`)); quoted && closed && c.layout.Kind == table.Character {
			inner = value.Trim(inner)
			if len(inner) == 0 || check.accepts(inner) {
				c.reportQuoting(&check.looseQuoting, column, LooseQuotes, "the field includes the quotes around its value",
					"leave them out of field_location and field_length")
				return false
			}
		}
		if c.isNew(&check.mistyped) {
			c.inField(column, finding.Finding{
				Code: TableValueType, Message: fmt.Sprintf(`"%s" is not an %s`, show(text), check.Type.Name),
				Fix: "write " + check.wanted() + ", or correct the field's type or place",
			})
		}
		return false
	}
	if flaw := check.flawOf(text); flaw != "" && !c.isConstant(check, text) && c.isNew(&check.inexact) {
		c.inField(column, finding.Finding{
			Code: TableValueForm, Message: fmt.Sprintf(`"%s" %s`, show(text), flaw), Fix: "write " + check.wanted(),
		})
	}
	if check.format.specifier != 0 {
		c.checkFormat(check, column, raw, text)
	}
	return true
}

// flawOf returns how a value that tools will read still departs from the standard's form.
func (check *fieldCheck) flawOf(text []byte) string {
	switch {
	case check.form != nil && check.form.flaw != nil:
		return check.form.flaw(text)
	case check.Kind == value.Uint && text[0] == '+':
		return "has a sign"
	}
	return ""
}

func (check *fieldCheck) accepts(text []byte) bool {
	switch {
	case check.form != nil:
		return check.form.accepts(text)
	case check.Kind == value.Real && isModestReal(text):
		return true
	}
	kind := check.Read(text).Kind
	return kind != value.Invalid && (kind != value.Huge || check.Base != 10)
}

// isConstant reports whether text with a fault is a special constant, which may have any form.
func (c *Checker) isConstant(check *fieldCheck, text []byte) bool {
	c.trial.excused = true
	return len(check.Constants) > 0 && check.IsSpecial(check.Read(text))
}

// isModestReal accepts, without converting it, a real too small to overflow.
func isModestReal(text []byte) bool {
	n := len(text)
	hasLongExponent := n > 3 && text[n-1]-'0' < 10 && text[n-2]-'0' < 10 && text[n-3]-'0' < 10 &&
		(bytes.IndexByte(text, 'e') >= 0 || bytes.IndexByte(text, 'E') >= 0)
	return n < 200 && !hasLongExponent && value.IsReal(text)
}

func (check *fieldCheck) wanted() string {
	switch {
	case check.form != nil:
		return check.form.words
	case check.Kind == value.Real:
		return "a finite number such as -1.5 or 2.0e3"
	case check.Kind == value.Bool:
		return "true, false, 1 or 0"
	case check.Base != 10:
		return fmt.Sprintf("up to 255 digits of base %d, with no sign or prefix", check.Base)
	case check.Kind == value.Uint:
		return "a whole number from 0 to 2^64-1, without a sign"
	}
	return "a whole number from -2^63 to 2^63-1"
}

func (c *Checker) checkFormat(check *fieldCheck, column int, raw, text []byte) {
	how, kind, t := check.format.mismatch(raw, text, check.exact), finding.Kind(DisplayFormat), &check.misformatted
	if check.exact && how == "" {
		how, kind, t = check.format.fineMismatch(raw, text), NearFormat, &check.nearFormat
	} else if check.exact {
		kind = TableValueFormat
	}
	if how == "" || c.isConstant(check, text) || !c.isNew(t) {
		return
	}
	name, format := "field_format", check.Format
	if check.exact {
		name, format = "validation_format", check.ValidationFormat
	}
	c.inField(column, kind.Of(finding.Finding{
		Message: fmt.Sprintf(`"%s" %s the %s %s`, show(raw), how, name, format),
		Fix:     "write the value in that format, or correct " + name,
	}))
}

// checkDelimited reports whether a field's bounds are sure enough to check its value.
func (c *Checker) checkDelimited(check *fieldCheck, at cell, text []byte) bool {
	column, raw, quoting := at.column, at.raw, at.quoting
	if check.Length > 0 && len(text) > check.Length && c.isNew(&check.length) {
		c.inField(column, finding.Finding{
			Code: TableValueLength, Fix: "shorten the value, or raise maximum_field_length",
			Message: fmt.Sprintf("the value has %d bytes, but maximum_field_length is %d", len(text), check.Length),
		})
	}
	if check.Length > 0 && len(raw) > check.Length && len(text) <= check.Length && c.isNew(&check.padded) {
		c.inField(column, PaddedLength.Of(finding.Finding{
			Fix:     "remove the blanks, or raise maximum_field_length",
			Message: fmt.Sprintf("with its blanks the field has %d bytes, but maximum_field_length is %d", len(raw), check.Length),
		}))
	}
	var holds byte
	for _, b := range raw {
		holds |= classes[b]
	}
	switch {
	case holds&lineBreak != 0:
		c.reportQuoting(&check.quoting, column, TableQuoting, "the value holds a line break", "replace it with a space")
	case quoting == table.Doubled:
		c.reportQuoting(&check.quoting, column, TableQuoting, "the quoted value holds a quote",
			"use an apostrophe: PDS has no way to escape a quote")
	case quoting == table.Unclosed:
		c.reportQuoting(&check.quoting, column, TableQuoting, "the value begins with a quote, but does not end with one",
			"close the quote just before the delimiter")
	case quoting == table.Padded:
		c.reportQuoting(&check.looseQuoting, column, LooseQuotes, "there are blanks outside the value's quotes", "remove them")
		return true
	case holds&quote != 0:
		c.reportQuoting(&check.looseQuoting, column, LooseQuotes, "the value holds a quote", "use an apostrophe")
		return true
	default:
		return true
	}
	return false
}

func (c *Checker) reportQuoting(t *tally, column int, kind finding.Kind, message, fix string) {
	if c.isNew(t) {
		c.inField(column, kind.Of(finding.Finding{Message: message, Fix: fix}))
	}
}

// inField places a finding, and quotes the record if that is short enough to help.
func (c *Checker) inField(column int, f finding.Finding) {
	const shortRecord = 120
	place := c.layout.Columns[column]
	f.Record, f.Field, f.Spot.Column = c.rows.Number(), place.Field.Name, column+1
	if len(place.Field.Shape) > 0 {
		f.Message += fmt.Sprintf(", in repetition %v", place.Index())
	}
	if !place.Field.IsBinary() {
		f.Mark = show(value.Trim(c.rows.Raw(column)))
		f.Evidence = f.Mark
		record := show(value.Trim(c.rows.Record()))
		if c.layout.Kind != table.Binary && len(record) <= shortRecord && strings.Count(record, f.Mark) == 1 {
			f.Evidence = record
		}
	}
	c.inData(f)
}
