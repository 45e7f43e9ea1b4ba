// Package query is the one tree into which every request dialect is parsed.
//
// Field names in it are canonical (see package field). Values stay text: what
// a value means depends on the field, which only the index knows.
package query

import "github.com/pdssite/pdssite/internal/search/small"

// Node is a condition on a record.
type Node interface {
	node()
}

// And matches what all its parts match; an empty And matches every record.
type And []Node

// Or matches what any part matches; an empty Or matches nothing.
type Or []Node

// Not is the plain complement: it also matches records without the field.
type Not struct {
	Node Node
}

// Optional matches every record, and ranks those that match Node higher.
type Optional struct {
	Node Node
}

// Boost multiplies the score that Node gives.
type Boost struct {
	Node   Node
	Factor float64
}

// Lowered matches every record, and halves the scores of those that match Node. A tree may have one.
type Lowered struct {
	Node Node
}

// Holding matches what Node matches, and every bundle and collection that holds such a record.
type Holding struct {
	Node Node
}

// Equal matches a record with a value that equals Pattern: as text without
// regard to case, accents or runs of white space, or as a number, version or
// time. A time stands for the whole span of its precision. Fields for which
// field.MatchesWords holds also match where Pattern is a phrase within a value.
type Equal struct {
	Field string
	// Pattern may hold the wildcards * and ?; a backslash makes the next
	// character literal. Literal builds a pattern that has no wildcard.
	Pattern string
	// Negate asks for a value that differs instead, so the field must be present.
	Negate bool
	// Quoted asks for a number as it is written, where nothing says that the field holds numbers.
	Quoted bool
	// Position is where the value starts in the request's text, from 1, for errors.
	Position int
}

// Range matches a record with a value between two bounds, compared in the
// field's type. Time bounds stand for their whole span: an inclusive High of
// 2019-03 takes in March, and an exclusive Low leaves it out.
type Range struct {
	Field     string
	Low, High Bound
	Position  int
}

// Bound is one end of a Range. An empty Value leaves that end open.
type Bound struct {
	Value     string
	Exclusive bool
}

// Exists matches a record that has any value in the field.
type Exists struct {
	Field string
}

// Words matches stemmed words in all of a record's text, and scores by BM25.
// Text of several words is a phrase: they must follow one another within one
// value. A single word may hold wildcards, as in Equal. Text that has only stop
// words or punctuation is left out of the And, Or or Not that holds it.
type Words struct {
	Text string
}

func (And) node()      {}
func (Or) node()       {}
func (Not) node()      {}
func (Optional) node() {}
func (Boost) node()    {}
func (Lowered) node()  {}
func (Holding) node()  {}
func (Equal) node()    {}
func (Range) node()    {}
func (Exists) node()   {}
func (Words) node()    {}

// Literal returns the pattern that matches exactly this text.
func Literal(text string) string {
	return small.Replace(text, `\`, `\\`, `*`, `\*`, `?`, `\?`)
}

// Error is a fault of the request, as opposed to one of the site.
type Error struct {
	Message string
	Fix     string // the likely remedy
	// Position counts characters from 1 in the value of the parameter at fault,
	// and is 0 where no one place is to blame.
	Position int
}

func (e *Error) Error() string {
	if e.Fix == "" {
		return e.Message
	}
	return e.Message + ": " + e.Fix
}
