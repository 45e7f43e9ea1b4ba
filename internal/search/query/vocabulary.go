package query

import "errors"

// Vocabulary is what a parser needs from the request and the site around it.
type Vocabulary struct {
	// Field returns the canonical spelling of a name, which may be Namesakes,
	// or an *Error without a position.
	Field func(name string) (string, error)
	// CountClause fails once the request has too many conditions.
	CountClause func() error
}

// At gives a position to an *Error that has none, and passes other errors on.
func At(position int, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok && fault.Position == 0 {
		return &Error{Message: fault.Message, Fix: fault.Fix, Position: position}
	}
	return err
}

// AllOf returns an And, or its only part.
func AllOf(parts []Node) Node {
	if len(parts) == 1 {
		return parts[0]
	}
	return And(parts)
}

// AnyOf returns an Or, or its only part.
func AnyOf(parts []Node) Node {
	if len(parts) == 1 {
		return parts[0]
	}
	return Or(parts)
}
