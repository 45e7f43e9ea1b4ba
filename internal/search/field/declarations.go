package field

import "strings"

// Declarations names the field that keeps a record's types and units, which shards
// otherwise leave out. Its one value has a line for each attribute, in order: the
// letter of its type or "-", and then its unit, or one for each value with tabs between.
// Labels made from one template share that value, so it costs little.
const Declarations = writtenPrefix + "declarations"

// AppendDeclaration adds the line of an attribute.
func AppendDeclaration(text []byte, t Type, units ...string) []byte {
	text = append(text, byte(max(t, '-')))
	return append(append(text, strings.Join(units, "\t")...), '\n')
}

// EachDeclaration visits a stored record's attributes by their places. Records
// of formats 1 and 2 have no declarations.
func (r Record) EachDeclaration(visit func(at int, t Type, units string)) {
	rest := r.First(Declarations)
	for at := 0; at < len(r) && rest != ""; at++ {
		if !IsAttribute(r[at].Name) {
			continue
		}
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		if strings.HasPrefix(line, "-") {
			visit(at, Undeclared, line[1:])
		} else if line != "" {
			visit(at, Type(line[0]), line[1:])
		}
	}
}

// UnitsOf returns the unit of each of a field's values, given what EachDeclaration gave.
func (f Field) UnitsOf(declared string) []string {
	units := strings.Split(declared, "\t")
	for len(units) < len(f.Values) {
		units = append(units, units[0])
	}
	return units
}

const datesPrefix = writtenPrefix + "dates/"

// Dates names the field that has those of another's times that were written without
// a time of day, as 2004-03-01, 2004-03 or 2004. The other has one instant of each.
func Dates(name string) string {
	return datesPrefix + name
}

// CutDates is the inverse of Dates.
func CutDates(name string) (times string, isDates bool) {
	return strings.CutPrefix(name, datesPrefix)
}

const topicsPrefix = writtenPrefix + "topics/"

// Topics names the field that has a record's targets, instruments, hosts or investigations
// as their context pages call them. A record lacks it where its label calls them so too.
func Topics(name string) string {
	return topicsPrefix + name
}

// CutTopics is the inverse of Topics.
func CutTopics(name string) (asLabelled string, isTopics bool) {
	return strings.CutPrefix(name, topicsPrefix)
}
