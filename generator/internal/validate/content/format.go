package content

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	TableFormatUnfit = finding.Declare("table.format_definition", finding.Error,
		"A field's format does not suit its type",
		"A string's format never begins with %+, nor a number's with %-. The specifier suits the data type, and in a character "+
			"table the width is the field's length.", "4B.1.2")
	SignOutsideCharacterTable = TableFormatUnfit.Case(finding.Warning,
		"for a wrong sign outside a character table", "no value is aligned by it there")
	UnfitSpecifier = TableFormatUnfit.Case(finding.Warning,
		"for a specifier that does not suit the data type", finding.PeerAllows)
	UnfitWidth = TableFormatUnfit.Case(finding.Warning,
		"for a width that is not the field's length, or a string's precision that is not its width", finding.PeerAllows)
	FormatsConflict = TableFormatUnfit.Case(finding.Warning,
		"for a validation_format that conflicts with the field_format", "the schemas that forbid it report it as an error")
)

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
		c.inLabel(SignOutsideCharacterTable.If(!isCharacter), field.Node.Child(name), `use "-" for text that starts at the left, or no sign`,
			`%s is text, so its format may not begin with "%%+"`, field.Name)
	case f.flag == '-' && isNumber:
		c.inLabel(SignOutsideCharacterTable.If(!isCharacter), field.Node.Child(name), `remove the "-"`,
			`%s is a number, so its format may not begin with "%%-"`, field.Name)
	case f.specifier == 0:
	case !strings.Contains(specifiersOf(field), string(f.specifier)):
		c.inLabel(UnfitSpecifier, field.Node.Child(name), "use d, o or x for whole numbers, f, e or E for reals, and s for the rest",
			"the specifier %c does not suit %s, which is %s", f.specifier, field.Name, field.Type.Name)
	case isCharacter && len(field.Shape) == 0 && f.width != field.Length:
		c.inLabel(UnfitWidth, field.Node.Child(name), "give the format the width "+strconv.Itoa(field.Length)+", or correct field_length",
			"the format's width is %d, but the field_length of %s is %d", f.width, field.Name, field.Length)
	case f.specifier == 's' && f.precision >= 0 && f.precision != f.width:
		c.inLabel(UnfitWidth, field.Node.Child(name), "leave the precision out",
			"the precision of a string's format is %d, but its width is %d", f.precision, f.width)
	}
	return f
}

func specifiersOf(field *table.Field) string {
	switch {
	case field.Kind == value.Text || field.Kind == value.Bool:
		return "s"
	case field.Kind == value.Real || field.Kind == value.Complex:
		return "feE"
	case field.Kind == value.Bits || field.Base == 2 || field.Base == 16:
		return "doxs" // digits of other bases are often shown as they stand
	case field.Scaled:
		return "doxfeE" // the format may be that of the scaled value
	}
	return "dox"
}

// conflictsWith reports whether a value of this validation_format may break a field_format.
func (f *format) conflictsWith(general format) bool {
	return f.specifier != 0 && general.specifier != 0 &&
		(f.specifier != general.specifier || f.flag != general.flag || f.width != general.width ||
			general.precision >= 0 && f.precision > general.precision)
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

// fineMismatch returns how text that has passed mismatch still departs from an exact format.
func (f *format) fineMismatch(raw, text []byte) string {
	digits := bytes.TrimLeft(text, "+-")
	switch {
	case f.flag != '-' && raw[len(raw)-1] == ' ':
		return "does not end at the right, against"
	case f.specifier == 's':
	case f.flag == '+' && len(digits) == len(text):
		return "has no sign, against"
	case f.flag != '+' && text[0] == '+':
		return "has a plus sign, against"
	case f.specifier == 'd' && len(digits) < f.precision:
		return "is not padded with zeros, against"
	case f.specifier == 'f' && bytes.HasPrefix(digits, []byte(".")):
		return "has no digit before its point, against"
	case f.specifier|0x20 == 'e':
		mantissa, exponent, found := bytes.Cut(digits, []byte{f.specifier})
		whole, _, _ := bytes.Cut(mantissa, []byte("."))
		if !found || len(whole) != 1 || len(exponent) < 3 || exponent[0] != '+' && exponent[0] != '-' {
			return "is not one digit, decimals, the specifier's letter, a sign and two digits, against"
		}
	}
	return ""
}
