package field

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/small"
)

// A record in which some of a field's numbers were converted to a fixed unit also
// has them all as its label wrote them, in a field whose name has this prefix.
// Only the PDS API reads those. Declarations, Dates and Topics share the prefix: no request
// can name such a field, and no answer shows it.
const writtenPrefix = "written/"

// Written names the field that has another's values as labels wrote them.
func Written(name string) string {
	return writtenPrefix + name
}

// CutWritten is the inverse of Written, and leaves other names as they are.
func CutWritten(name string) (fixed string, isWritten bool) {
	return strings.CutPrefix(name, writtenPrefix)
}

// IsAttribute reports whether a field comes from a label or a supplemental table.
func IsAttribute(name string) bool {
	return strings.Contains(name, ":") && (!strings.HasPrefix(name, "ops:") || strings.HasPrefix(name, Supplemental)) &&
		!strings.HasPrefix(name, writtenPrefix)
}

// Shown returns the record with each attribute once: as its label wrote it, or
// else in its fixed unit.
func (r Record) Shown(asWritten bool) Record {
	first, _ := r.Find(writtenPrefix)
	if first == len(r) || !strings.HasPrefix(r[first].Name, writtenPrefix) {
		return r
	}
	end, _ := r.Find(writtenPrefix + "\xff")
	shown := slices.Concat(r[:first], r[end:])
	for _, each := range r[first:end] {
		if at, found := shown.Find(each.Name[len(writtenPrefix):]); found && asWritten {
			shown[at].Values = each.Values
		}
	}
	return shown
}

// UnitSeparator parts the units of a field whose values have several.
const UnitSeparator = ", "

// JoinUnits returns the union of two lists of units, in order, up to a few.
func JoinUnits(a, b string) string {
	if a == b || a == "" || b == "" {
		return max(a, b)
	}
	const most = 8
	units := strings.Split(a+UnitSeparator+b, UnitSeparator)
	small.Sort(units, strings.Compare)
	units = slices.Compact(units)
	return strings.Join(units[:min(len(units), most)], UnitSeparator)
}

// UnitOf returns the unit of a derived field, or "".
func UnitOf(name string) string {
	switch name {
	case West, East, South, North:
		return "deg"
	case MinWavelength, MaxWavelength:
		return "micrometer"
	case MinAltitude, MaxAltitude:
		return "km"
	}
	return ""
}
