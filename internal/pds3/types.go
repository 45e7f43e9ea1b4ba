package pds3

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// binaryType is a type of table 3.2 of the standard, without its size.
type binaryType struct {
	// family is INTEGER, UNSIGNED_INTEGER, REAL, COMPLEX or BIT_STRING, and "" for a type that is not decoded.
	family string
	little bool
}

func binaryTypeOf(name string) binaryType {
	maker, family, _ := strings.Cut(name, "_")
	switch maker {
	case "MSB", "IEEE", "MAC", "SUN", "IBM", "LSB", "PC", "VAX":
	default:
		maker, family = "", name
	}
	switch family {
	case "INTEGER", "UNSIGNED_INTEGER", "BIT_STRING":
	case "SIGNED_INTEGER":
		family = "INTEGER"
	case "BOOLEAN":
		family = "UNSIGNED_INTEGER"
	case "FLOAT", "REAL", "COMPLEX":
		if maker == "VAX" || maker == "IBM" { // these are not IEEE's
			return binaryType{}
		}
		family = strings.Replace(family, "FLOAT", "REAL", 1)
	default:
		return binaryType{}
	}
	return binaryType{family, maker == "LSB" || maker == "PC" || maker == "VAX"}
}

// name returns the PDS4 type with so many bytes, or "".
func (b binaryType) name(size int64) string {
	order := "MSB"
	if b.little {
		order = "LSB"
	}
	var name string
	switch b.family {
	case "INTEGER":
		name = "Signed" + order + itoa(size)
	case "UNSIGNED_INTEGER":
		name = "Unsigned" + order + itoa(size)
	case "COMPLEX":
		name = "Complex" + order + itoa(size)
	case "REAL":
		name = "IEEE754" + order + map[int64]string{4: "Single", 8: "Double"}[size]
	}
	if size == 1 {
		name = strings.Replace(name, order+"1", "Byte", 1)
	}
	if _, known := value.TypeOf(name); !known {
		return ""
	}
	return name
}

// textType returns the PDS4 type of a column that holds characters, or "". In
// a table of text, labels often give numbers the names of binary types.
func textType(name string, inText bool) string {
	switch name {
	case "CHARACTER", "ASCII_COMPLEX", "STRING":
		return "ASCII_String"
	case "DATE", "TIME":
		return "ASCII_Date_Time"
	case "ASCII_REAL":
		return "ASCII_Real"
	case "ASCII_INTEGER":
		return "ASCII_Integer"
	case "ASCII_NUMERIC_BASE2", "ASCII_NUMERIC_BASE8", "ASCII_NUMERIC_BASE16":
		return "ASCII_Numeric_Base" + name[len("ASCII_NUMERIC_BASE"):]
	}
	switch family := binaryTypeOf(name).family; {
	case !inText:
		return ""
	case family == "REAL" || name == "DOUBLE":
		return "ASCII_Real"
	case strings.HasSuffix(family, "INTEGER") && name != "BOOLEAN":
		return "ASCII_Integer"
	}
	return "ASCII_String"
}

// constants pairs the keywords that mark a value as no measurement with PDS4's.
var constants = [...][2]string{
	{"MISSING_CONSTANT", "missing_constant"}, {"MISSING", "missing_constant"}, {"NULL_CONSTANT", "missing_constant"},
	{"NULL", "missing_constant"}, {"CORE_NULL", "missing_constant"}, {"INVALID_CONSTANT", "invalid_constant"},
	{"INVALID", "invalid_constant"}, {"UNKNOWN_CONSTANT", "unknown_constant"}, {"NOT_APPLICABLE_CONSTANT", "not_applicable_constant"},
	{"INFINITY_CONSTANT", "saturated_constant"},
	{"LOW_REPR_SATURATION", "low_representation_saturation"}, {"CORE_LOW_REPR_SATURATION", "low_representation_saturation"},
	{"LOW_INSTR_SATURATION", "low_instrument_saturation"}, {"CORE_LOW_INSTR_SATURATION", "low_instrument_saturation"},
	{"HIGH_REPR_SATURATION", "high_representation_saturation"}, {"CORE_HIGH_REPR_SATURATION", "high_representation_saturation"},
	{"HIGH_INSTR_SATURATION", "high_instrument_saturation"}, {"CORE_HIGH_INSTR_SATURATION", "high_instrument_saturation"},
}

// addConstants also lets a number or time in text be given as no value, in the standard's three ways.
func (d *description) addConstants(node *label.Node, block *odl.Statement, dataType string) {
	special := d.translator.node("Special_Constants", node.Line)
	for _, s := range block.Children {
		for i := 0; i < len(constants) && len(s.Values) > 0; i++ {
			if s.Name != constants[i][0] {
				continue
			}
			for _, each := range block.All(s.Name) {
				d.set(special, constants[i][1], each)
			}
		}
	}
	if strings.HasPrefix(dataType, "ASCII_") && dataType != "ASCII_String" {
		d.set(special, "not_applicable_constant", "N/A", "unknown_constant", "UNK", "missing_constant", "NULL")
	}
	if len(special.Children) > 0 {
		adopt(node, special)
	}
}

// addScaling adds the unit, factor and offset of a column or of an array's elements.
func (d *description) addScaling(node *label.Node, block *odl.Statement) {
	d.set(node, "unit", block.Get("UNIT", "UNITS", "CORE_UNIT"))
	for _, names := range [...][3]string{{"scaling_factor", "SCALING_FACTOR", "CORE_MULTIPLIER"}, {"value_offset", "OFFSET", "CORE_BASE"}} {
		all := block.All(names[1], names[2])
		if all == nil {
			continue
		}
		text := all[0]
		if whole, ok := odl.Integer(text); ok {
			text = itoa(whole)
		}
		if _, err := strconv.ParseFloat(text, 64); err != nil || !value.IsReal([]byte(text)) {
			d.refuse(Definition, block, "%s is %.40q, which is no number", names[1], text)
		} else if len(all) > 1 {
			d.refuse(Undecoded, block, "%s has several values", names[1])
		}
		d.set(node, names[0], text)
	}
}
