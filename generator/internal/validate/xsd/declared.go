package xsd

import (
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

// declaredByBuiltIn returns what search makes of a built-in type, given its base.
func declaredByBuiltIn(local string, base *simpleType) field.Type {
	switch local {
	case "anySimpleType":
		return field.Undeclared
	case "integer":
		return field.IntegerType
	case "decimal", "double", "float":
		return field.RealType
	case "boolean":
		return field.BooleanType
	case "dateTime", "date", "gYearMonth":
		return field.TimeType
	}
	if base.declared == field.Undeclared {
		return field.TextType
	}
	return base.declared
}

// declaredByName knows the types of PDS4 that XML Schema takes for mere strings.
func declaredByName(name string, inherited field.Type) field.Type {
	switch {
	case strings.HasPrefix(name, "ASCII_Date"):
		return field.TimeType
	case name == "ASCII_VID":
		return field.VersionType
	}
	return inherited
}

// noteTypes takes the field.Type of an element, and of those that follow it. Elements must come once each, in document order.
func (v *validator) noteTypes(node *label.Node, types ...byte) {
	if len(types) > 0 {
		v.declared = append(append(v.declared, make([]byte, node.Order-len(v.declared))...), types...)
	}
}
