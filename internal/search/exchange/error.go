package exchange

import (
	"errors"
	"strconv"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/search/query"
)

// The statuses that the engine answers with.
const (
	StatusOK               = 200
	StatusFound            = 302
	StatusBadRequest       = 400
	StatusForbidden        = 403
	StatusNotFound         = 404
	StatusMethodNotAllowed = 405
	StatusNotAcceptable    = 406
	StatusTooLarge         = 413
	StatusUnsupportedMedia = 415
	StatusSiteFault        = 500
)

// Error is a request that cannot be answered, in the terms that every
// protocol's own error form is made from.
type Error struct {
	Status    int
	Parameter string // at fault, where one is
	Position  int    // character in that parameter's value, from 1; or 0
	Message   string
	Fix       string
}

// BadParameter returns a 400 that blames one parameter.
func BadParameter(name, message, fix string) *Error {
	return &Error{Status: StatusBadRequest, Parameter: name, Message: message, Fix: fix}
}

// Error returns, for example, `q, position 7: "eqq" is not an operator; use eq`.
func (e *Error) Error() string {
	text := e.Parameter
	if e.Position > 0 {
		if text != "" {
			text += ", "
		}
		text += "position " + strconv.Itoa(e.Position)
	}
	if text != "" {
		text += ": "
	}
	text += e.Message
	if e.Fix != "" {
		text += "; " + e.Fix
	}
	return text
}

// Describe classifies any error. What is not the request's fault is the site's.
func Describe(err error) *Error {
	if described, ok := errors.AsType[*Error](err); ok {
		return described
	}
	if fault, ok := errors.AsType[*query.Error](err); ok {
		return &Error{Status: StatusBadRequest, Position: fault.Position, Message: fault.Message, Fix: fault.Fix}
	}
	return &Error{Status: StatusSiteFault, Message: err.Error()}
}

// Blame names the parameter in a fault of the request, and passes others on.
func Blame(parameter string, err error) error {
	if _, ok := errors.AsType[*query.Error](err); !ok {
		return err
	}
	described := Describe(err)
	described.Parameter = parameter
	return described
}

// Quote puts a piece of the request into a message, cut to a readable length.
func Quote(text string) string {
	const limit = 100
	if utf8.RuneCountInString(text) > limit {
		text = string([]rune(text)[:limit]) + "..."
	}
	return `"` + text + `"`
}
