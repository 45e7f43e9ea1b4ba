package catalog

import (
	"maps"
	"slices"
	"strconv"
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
}

// textSuffix ends the name of that column.
const textSuffix = ".text"

// common are in every file, first.
var common = []column{
	{Name: field.LIDVID}, {Name: field.LID}, {Name: field.VID}, {Name: field.Latest, Type: flagType}, {Name: field.ProductClass},
	{Name: field.Title}, {Name: field.Description}, {Name: field.Collection}, {Name: field.CollectionTitle},
	{Name: field.StartTime, Type: timeType}, {Name: field.StopTime, Type: timeType},
	{Name: field.Target, List: true}, {Name: field.TargetType, List: true}, {Name: field.Instrument, List: true},
	{Name: field.InstrumentType, List: true}, {Name: field.Host, List: true}, {Name: field.Investigation, List: true},
	{Name: field.ProcessingLevel, List: true},
	{Name: field.West, Type: realType}, {Name: field.East, Type: realType}, {Name: field.South, Type: realType}, {Name: field.North, Type: realType},
	{Name: field.MinWavelength, Type: realType}, {Name: field.MaxWavelength, Type: realType},
	{Name: field.MinAltitude, Type: realType}, {Name: field.MaxAltitude, Type: realType},
	{Name: field.PageURL}, {Name: field.ThumbnailURL}, {Name: field.AccessURL},
}

// schema has the columns of a whole site.
type schema struct {
	all    []column
	places map[string]int
}

func schemaOf(fields map[string]shard.FieldInfo) *schema {
	s := &schema{places: map[string]int{}}
	add := func(c column) {
		s.places[c.Name], s.all = len(s.all), append(s.all, c)
	}
	for _, c := range common {
		if c.Unit = field.UnitOf(c.Name); c.Type == "" {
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

func columnOf(info shard.FieldInfo) column {
	c, kind := column{Name: info.Name, Type: textType, List: info.Repeats, Unit: info.Unit}, info.Kind()
	switch extent := info.Kinds[kind]; {
	case kind == field.Time:
		c.Type = timeType
	case kind != field.Number:
		return c
	case info.Fractions:
		c.Type = realType
	case isInteger(extent.Min) && isInteger(extent.Max):
		c.Type = integerType
	default:
		return c // text keeps every digit of a longer number
	}
	c.Mixed = len(info.Kinds) > 1
	return c
}

func isInteger(text string) bool {
	_, err := strconv.ParseInt(text, 10, 64)
	return err == nil
}
