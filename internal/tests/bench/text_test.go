//go:build bench

package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"
)

// column is one field of a table of text.
type column struct {
	name, dataType, format string
	width                  int
	value                  func(random *rand.Rand, row int) any
	more                   string // in its description
}

func whole(least, most int) func(*rand.Rand, int) any {
	return func(random *rand.Rand, _ int) any { return least + random.IntN(most-least) }
}

func between(least, most float64) func(*rand.Rand, int) any {
	return func(random *rand.Rand, _ int) any { return least + (most-least)*random.Float64() }
}

func every(step time.Duration, layout string) func(*rand.Rand, int) any {
	return func(_ *rand.Rand, row int) any {
		return time.Unix(1.6e9, 0).UTC().Add(time.Duration(row) * step).Format(layout)
	}
}

func temperature(random *rand.Rand, _ int) any { return 210 + 30*random.NormFloat64() }
func flux(random *rand.Rand, _ int) any {
	return random.NormFloat64() * math.Pow(10, float64(random.IntN(9)-6))
}
func mode(random *rand.Rand, _ int) any { return []string{"SURVEY", "BURST", "IDLE"}[random.IntN(3)] }

var (
	columns = []column{
		{"Time", "ASCII_Date_Time_YMD_UTC", "%24s", 24, every(1370*time.Millisecond, "2006-01-02T15:04:05.000Z"), ""},
		{"Count", "ASCII_Integer", "%8d", 8, whole(-1e6, 1e6), ""},
		{"Temperature", "ASCII_Real", "%9.3f", 9, temperature, ""},
		{"Flux", "ASCII_Real", "%13.5e", 13, flux, ""},
		{"Latitude", "ASCII_Real", "%9.4f", 9, between(-90, 90), ""},
		{"Longitude", "ASCII_Real", "%9.4f", 9, between(0, 360), ""},
		{"Quality", "ASCII_Integer", "%3d", 3, whole(0, 16), ""},
		{"Mode", "ASCII_String", "%-8s", 8, mode, ""},
	}
	shortColumns = []column{
		{"Count", "ASCII_Integer", "%6d", 6, whole(0, 1e6), ""},
		{"Angle", "ASCII_Real", "%8.3f", 8, between(-180, 180), ""},
	}
	boundedColumns = []column{
		{"Count", "ASCII_Integer", "%6d", 6, whole(0, 1e6), statistics(0, 1e6)},
		{"Angle", "ASCII_Real", "%8.3f", 8, between(-180, 180), statistics(-180, 180)},
	}
	// columnsWithStatistics have numbers that only rise, exponents, and values near their limits.
	columnsWithStatistics = []column{
		columns[0],
		{"Clock", "ASCII_Real", "%13.3f", 13, func(_ *rand.Rand, row int) any { return 6e8 + 1.37*float64(row) }, statistics(6e8, 600_479_499)},
		{"Temperature", "ASCII_Real", "%9.3f", 9, between(187, 243), statistics(187, 243)},
		{"Flux", "ASCII_Real", "%13.5e", 13, flux, statistics(-600, 600)},
		{"Latitude", "ASCII_Real", "%9.4f", 9, between(-90, 90), statistics(-90, 90)},
		{"Longitude", "ASCII_Real", "%9.4f", 9, between(0, 360), statistics(0, 360)},
		{"Quality", "ASCII_Integer", "%3d", 3, whole(0, 16), statistics(0, 15)},
		columns[7],
	}
	// wideColumns are forty, with dates that differ from each row to the next.
	wideColumns = slices.Concat(slices.Repeat(columns, 4), columns[1:6], []column{
		{"Day", "ASCII_Date_YMD", "%10s", 10, every(25*time.Hour, time.DateOnly), ""},
		{"Received", "ASCII_Date_Time_DOY", "%17s", 17, every(7*time.Hour+time.Second, "2006-002T15:04:05"), ""},
		{"Clock", "ASCII_Time", "%8s", 8, every(61*time.Minute, time.TimeOnly), ""},
	})
)

func statistics(least, most int) string {
	return fmt.Sprintf("<Field_Statistics><maximum>%d</maximum><minimum>%d</minimum></Field_Statistics>", most, least)
}

func rowsOf(random *rand.Rand, rows int, columns []column, format string) (data []byte) {
	values := make([]any, len(columns))
	for row := range rows {
		for i, c := range columns {
			values[i] = c.value(random, row)
		}
		data = fmt.Appendf(data, format+"\r\n", values...)
	}
	return data
}

func characterTable(random *rand.Rand, rows int, columns []column) observation {
	described, formats, length := "", []string(nil), 0
	for i, c := range columns {
		described += fmt.Sprintf(`
        <Field_Character><name>%s</name><field_number>%d</field_number><field_location unit="byte">%d</field_location><data_type>%s</data_type>`+
			`<field_length unit="byte">%d</field_length><field_format>%s</field_format>%s</Field_Character>`, c.name, i+1, length+1, c.dataType,
			c.width, c.format, c.more)
		formats, length = append(formats, c.format), length+c.width+1
	}
	return observation{extension: ".tab", data: rowsOf(random, rows, columns, strings.Join(formats, " ")), object: fmt.Sprintf(`
    <Table_Character><offset unit="byte">0</offset><records>%d</records><record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character><fields>%d</fields><groups>0</groups><record_length unit="byte">%d</record_length>%s
      </Record_Character>
    </Table_Character>`, rows, len(columns), length+1, described)}
}

var formatWidth = regexp.MustCompile(`%-?\d+`)

// delimitedTable puts a mark, which may be none, on both sides of each string.
func delimitedTable(random *rand.Rand, rows int, columns []column, mark string) observation {
	described, formats := "", make([]string, len(columns))
	for i, c := range columns {
		described += fmt.Sprintf("<Field_Delimited><name>%s</name><field_number>%d</field_number><data_type>%s</data_type>%s</Field_Delimited>",
			c.name, i+1, c.dataType, c.more)
		formats[i] = formatWidth.ReplaceAllString(c.format, "%")
		if c.dataType == "ASCII_String" {
			formats[i] = mark + formats[i] + mark
		}
	}
	return observation{extension: ".csv", data: rowsOf(random, rows, columns, strings.Join(formats, ",")), object: fmt.Sprintf(`
    <Table_Delimited><offset unit="byte">0</offset><parsing_standard_id>PDS DSV 1</parsing_standard_id><records>%d</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter>
      <Record_Delimited><fields>%d</fields><groups>0</groups>%s</Record_Delimited>
    </Table_Delimited>`, rows, len(columns), described)}
}
