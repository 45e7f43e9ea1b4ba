package field

import "strings"

// Type is what a dictionary says that an attribute is. Sites store these letters.
type Type byte

// The types.
const (
	// Undeclared values go by their spelling: no schema was at hand.
	Undeclared  Type = 0
	TextType    Type = 't'
	IntegerType Type = 'i'
	RealType    Type = 'r'
	BooleanType Type = 'b'
	TimeType    Type = 'd'
	VersionType Type = 'v'
	// Disputed is that of a field on which dictionaries disagree. No value has it.
	Disputed Type = '?'
)

// Join returns the type of a field that has values of both types.
func (t Type) Join(other Type) Type {
	switch {
	case t == other || t == Undeclared || other == Undeclared:
		return max(t, other)
	case min(t, other) == IntegerType && max(t, other) == RealType:
		return RealType
	}
	return Disputed
}

// KindOf returns the kind of a value of this type in the named field. One that
// its type does not allow, such as "N/A" for a number, is text.
func (t Type) KindOf(name, value string) Kind {
	kind := Text
	switch t {
	case Undeclared, Disputed:
		return KindOf(name, value)
	case TextType, BooleanType:
		return Text
	case IntegerType, RealType:
		kind = Number
	case TimeType:
		kind = Time
	case VersionType:
		kind = Version
	}
	if _, ok := kind.Key(value); ok {
		return kind
	}
	return Text
}

// Canonical returns the spelling under which a value of this type is indexed.
func (t Type) Canonical(value string) string {
	if t == BooleanType {
		if word, _, ok := Truth(value); ok {
			return word
		}
	}
	return value
}

// Truth returns both spellings of a boolean.
func Truth(value string) (word, digit string, ok bool) {
	switch {
	case value == "1" || strings.EqualFold(value, "true"):
		return "true", "1", true
	case value == "0" || strings.EqualFold(value, "false"):
		return "false", "0", true
	}
	return "", "", false
}
