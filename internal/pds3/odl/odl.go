// Package odl parses the Object Description Language of PDS3 labels, as chapter 12 of the
// PDS3 Standards Reference 3.8 defines it. A slip that leaves no doubt about what was
// meant is read and noted. Any other is an error.
package odl

import (
	"slices"
	"strconv"
	"strings"
)

// Limits on a label. What follows its END does not count.
const (
	MaxSize  = 8 << 20 // bytes
	MaxDepth = 32      // objects and groups, or brackets, within one another
)

// Label is a parsed label or format file.
type Label struct {
	// Statement holds the top level, and has no name.
	Statement
	// Text is the label as written, up to the end of the line of its END.
	Text string
	// Size is that of Text in the file.
	Size int
	// Ended says that there is an END statement.
	Ended bool
	// Slips are the departures from the language that were read all the same.
	Slips []Error
}

// Statement is a keyword or pointer with its values, or an object or group with its
// statements. Its lookup methods accept a nil receiver.
type Statement struct {
	// Name is in upper case, and a pointer's starts with "^".
	Name string
	Line int
	// Values has the items of sets and sequences one after another, however they are nested.
	Values   []Value
	IsBlock  bool
	Children []*Statement
}

// Value is a number, time, symbol or text.
type Value struct {
	Text, Unit string
	Quoted     bool
}

// Error says where and why a label departs from the language.
type Error struct {
	Line         int
	Message, Fix string
	// Limit says that the label may be sound, but is past a limit.
	Limit bool
	// cutShort says that more text could have mended it.
	cutShort bool
}

func (e *Error) Error() string { return "line " + strconv.Itoa(e.Line) + ": " + e.Message }

// IsNone reports whether a text is one of the standard's ways to give no value.
func IsNone(text string) bool {
	return text == "" || strings.EqualFold(text, "N/A") || strings.EqualFold(text, "UNK") || strings.EqualFold(text, "NULL")
}

// Keyword returns the first keyword or pointer with a name, or nil.
func (s *Statement) Keyword(name string) *Statement { return s.find(name, false) }

// Block returns the first object or group with a name, or nil.
func (s *Statement) Block(name string) *Statement { return s.find(name, true) }

func (s *Statement) find(name string, isBlock bool) *Statement {
	if s == nil {
		return nil
	}
	for _, child := range s.Children {
		if child.Name == name && child.IsBlock == isBlock {
			return child
		}
	}
	return nil
}

// Blocks returns the objects and groups that have one of some names.
func (s *Statement) Blocks(names ...string) (found []*Statement) {
	for i := 0; s != nil && i < len(s.Children); i++ {
		if child := s.Children[i]; child.IsBlock && slices.Contains(names, child.Name) {
			found = append(found, child)
		}
	}
	return found
}

// Get returns the first value of the first of some keywords that has one, or "".
func (s *Statement) Get(names ...string) string {
	for _, name := range names {
		if keyword := s.Keyword(name); keyword != nil && len(keyword.Values) > 0 && !IsNone(keyword.Values[0].Text) {
			return keyword.Values[0].Text
		}
	}
	return ""
}

// All returns the values of the first of some keywords that has any.
func (s *Statement) All(names ...string) (texts []string) {
	for _, name := range names {
		if keyword := s.Keyword(name); keyword != nil && texts == nil {
			for _, value := range keyword.Values {
				if !IsNone(value.Text) {
					texts = append(texts, value.Text)
				}
			}
		}
	}
	return texts
}

// Integer reads a whole number, which may be based, as 16#FF# is.
func Integer(text string) (int64, bool) {
	base := 10
	if radix, rest, based := strings.Cut(text, "#"); based {
		digits, closed := strings.CutSuffix(rest, "#")
		text = digits
		base, _ = strconv.Atoi(radix)
		if !closed || base < 2 || base > 16 {
			return 0, false
		}
	}
	number, err := strconv.ParseInt(text, base, 64)
	return number, err == nil
}
