package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// The types of columns, as catalog/index.json names them.
const (
	textType    = "string"
	integerType = "integer"
	realType    = "float"
	timeType    = "timestamp"
	flagType    = "boolean"
)

// column has the same type in every file that has it.
type column struct {
	Name string `json:"name"`
	Type string `json:"type"`
	List bool   `json:"list,omitempty"`
	Unit string `json:"unit,omitempty"`
	// Mixed says that some values are not of the type. Those are in a column of text beside it.
	Mixed bool `json:"-"`
	// unitsVary says that the values have no one unit. Each one's is in a column beside it.
	unitsVary bool
	declared  field.Type
}

// These end the names of those columns.
const textSuffix, unitSuffix = ".text", ".unit"

// common are in every file, first.
var common = []column{
	{Name: field.LIDVID}, {Name: field.LID}, {Name: field.VID}, {Name: field.Latest, Type: flagType}, {Name: field.ProductClass},
	{Name: field.Title}, {Name: field.Description}, {Name: field.Collection}, {Name: field.CollectionTitle},
	{Name: field.StartTime, Type: timeType}, {Name: field.StopTime, Type: timeType},
	{Name: field.Target, List: true}, {Name: field.TargetType, List: true}, {Name: field.Instrument, List: true},
	{Name: field.InstrumentType, List: true}, {Name: field.Host, List: true}, {Name: field.Investigation, List: true},
	{Name: field.ProcessingLevel, List: true},
	{Name: field.West, Type: realType}, {Name: field.East, Type: realType}, {Name: field.South, Type: realType},
	{Name: field.North, Type: realType},
	{Name: field.MinWavelength, Type: realType}, {Name: field.MaxWavelength, Type: realType},
	{Name: field.MinAltitude, Type: realType}, {Name: field.MaxAltitude, Type: realType},
	{Name: field.PageURL}, {Name: field.ThumbnailURL}, {Name: field.AccessURL},
}

// schema has the columns of a whole site.
type schema struct {
	all    []column
	places map[string]int
	// unitsVary is set if it is for any column.
	unitsVary bool
}

func schemaOf(fields map[string]shard.FieldInfo) *schema {
	s := &schema{places: map[string]int{}}
	add := func(c column) {
		s.places[c.Name], s.all = len(s.all), append(s.all, c)
		s.unitsVary = s.unitsVary || c.unitsVary
	}
	for _, c := range common {
		c.Unit = field.UnitOf(c.Name)
		if c.Type == "" {
			c.Type = textType
		}
		add(c)
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		_, isCommon := s.places[name]
		// The column of files has what the API gives as parallel lists.
		if _, isWritten := field.CutWritten(name); !isCommon && !isWritten && !strings.Contains(name, "_File_Info.ops:") {
			add(columnOf(fields[name]))
		}
	}
	return s
}

var typeNames = map[field.Type]string{
	field.IntegerType: integerType, field.RealType: realType, field.TimeType: timeType, field.BooleanType: flagType,
}

func columnOf(info shard.FieldInfo) column {
	c := column{Name: info.Name, Type: cmp.Or(typeNames[info.Type()], textType), List: info.Repeats, Unit: info.Unit, declared: info.Declared}
	if info.Bare || strings.Contains(info.Unit, field.UnitSeparator) {
		c.Unit, c.unitsVary = "", field.IsAttribute(c.Name)
	}
	switch c.Type {
	case timeType:
		c.Mixed = len(info.Kinds) > 1 || info.Kinds[field.Time].Count == 0
	case integerType, realType:
		c.Mixed = len(info.Kinds) > 1 || info.Kinds[field.Number].Count == 0 || c.Type == realType && info.Inexact
	case flagType:
		c.Mixed = info.Inexact
	}
	return c
}

// beside returns the columns of text that say what a column cannot.
func (c column) beside() (more []column) {
	if c.Mixed {
		more = append(more, column{Name: c.Name + textSuffix, Type: textType, List: c.List})
	}
	if c.unitsVary {
		more = append(more, column{Name: c.Name + unitSuffix, Type: textType, List: c.List})
	}
	return more
}
