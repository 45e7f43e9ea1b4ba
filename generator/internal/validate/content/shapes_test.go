package content

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

// A long table, whose shapes are remembered, must have the faults of its pieces, whose shapes are not.
func TestRememberedShapesHideNoFault(t *testing.T) {
	const width, piece, pieces = 26, 1000, 6
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range [][3]string{
		{"ASCII_Real", Leaves("field_format %26.1f") + Special("missing_constant -9.99"), "1.5 -9.99 -9.98 1.5e10 1e308 1e309"},
		{"ASCII_Real", E("Field_Statistics", Leaves("minimum 1 maximum 5")) + Special("missing_constant 9.9"), "1.5 9.9 5.0"},
		{"ASCII_Integer", "", "12 -9223372036854775808 9223372036854775807"},
		{"ASCII_NonNegative_Integer", "", "12 +12 18446744073709551615"},
		{"ASCII_Numeric_Base8", "", "17 7"},
		{"ASCII_Boolean", "", "1 0 true"},
		{"ASCII_String", Leaves("validation_format %-26s"), "a1 é2 b"},
		{"ASCII_Date_Time_YMD", "", "2016-12-31T23:59:60.5Z 2016-12-31T23:59:59.5Z 2020-02-29T00:00:00 2020-02-29T24:00 2020-02-29"},
		{"ASCII_Date_Time_DOY", "", "2020-366T12:30:30"},
		{"ASCII_Time", "", "23:59:60 12:00:00"},
	} {
		var fixed, delimited []string
		for seeds := strings.Fields(c[2]); len(fixed) < piece*pieces; {
			text := []byte(seeds[random.IntN(len(seeds))])
			if random.IntN(2) == 0 {
				text[random.IntN(len(text))] = "01234567896:.- e"[random.IntN(16)]
			}
			fixed = append(fixed, strings.Repeat(" ", width-len(text))+string(text)+"\r\n")
			delimited = append(delimited, fmt.Sprintf([]string{"%s\r\n", "\"%s\"\r\n", " \"%s\"\r\n"}[random.IntN(3)], text))
		}
		for rows, describe := range map[*[]string]func(int) string{
			&fixed:     func(n int) string { return Character(int64(n), width+2, Field("Character", "v", c[0], 1, width, c[1])) },
			&delimited: func(n int) string { return Delimited(n, Cell("v", c[0], c[1])) },
		} {
			count := func(into map[string]int64, rows []string) {
				for _, f := range check(t, area(describe(len(rows))), strings.Join(rows, "")) {
					if f.Field != "" {
						into[string(f.Code)] += 1 + f.Repeats
					}
				}
			}
			whole, parts := map[string]int64{}, map[string]int64{}
			count(whole, *rows)
			for i := range pieces {
				count(parts, (*rows)[i*piece:][:piece])
			}
			if !maps.Equal(whole, parts) || len(whole) == 0 {
				t.Errorf("%s: the table has %v, but its pieces %v", c[0], whole, parts)
			}
		}
	}
}
