package content

import (
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

const sampleWidth = 26

func extremes(least, most string) string {
	return E("Field_Statistics", Leaves("minimum "+least+" maximum "+most))
}

// samples are fields with sound values, many of them one digit from a fault.
var samples = []struct{ dataType, more, values string }{
	{"ASCII_Real", "", "1.5 -.5 1.5e10 1e308 1e-99 12."},
	{"ASCII_Real", Leaves("field_format %26.1f") + Special("missing_constant -9.99"), "1.5 -9.99 22.0 -9.99"},
	{"ASCII_Real", Leaves("validation_format %26.2e"), "1.50e+01 -2.25e-07"},
	{"ASCII_Real", extremes("1", "5") + Special("missing_constant 9.9"), "1.5 9.9 5.0 1 0.4e1"},
	{"ASCII_Real", Leaves("scaling_factor 2") + extremes("-0.3", "0.7"), "-0.3 0.7 0.69999999999999999 0"},
	{"ASCII_Integer", "", "12 -9223372036854775808 9223372036854775807"},
	{"ASCII_Integer", Special("missing_constant N/A valid_maximum 500 valid_minimum -20"), "500 -20 N/A 7"},
	{"ASCII_Integer", extremes("0", "9007199254740992"), "9007199254740992 0"},
	{"ASCII_NonNegative_Integer", "", "12 18446744073709551615"},
	{"ASCII_Numeric_Base8", extremes("0", "15"), "17 7"},
	{"ASCII_Boolean", "", "1 0 true"},
	{"ASCII_String", "", "a1 b 12"},
	{"ASCII_String", extremes("1", "5"), "1 5"},
	{"UTF8_String", Leaves("field_format %3s"), "é2 b"},
	{"ASCII_VID", "", "1.0 10.10"},
	{"ASCII_Date_Time_YMD", "", "2016-12-31T23:59:60.5Z 2015-12-31T23:59:59.5Z 2020-02-29T00:00:00 2021-02-28T20:00 2020-04-30T23"},
	{"ASCII_Date_Time_YMD_UTC", Special("valid_maximum 2020-06-01T00:00:00Z"), "2020-05-31T23:59:59Z 2019-10-10T10:10Z"},
	{"ASCII_Date_Time_DOY", "", "2020-366T12:30:30 2021-365T23:50Z 2021-001 2021-100Z"},
	{"ASCII_Date", "", "2020 2020-12 2020-12Z 2021-11-30 2021-01-01Z -2020-10-10 2021-360"},
	{"ASCII_Time", "", "23:59:60 20:50:50.5 23:50 23 20Z"},
}

// damage changes, adds or drops a byte, about once in so many calls.
func damage(random *rand.Rand, text string, rarity int, with string) string {
	if text == "" || random.IntN(rarity) > 0 {
		return text
	}
	at, other := random.IntN(len(text)), string([]byte{with[random.IntN(len(with))]})
	return text[:at] + []string{other, other, other, other + text[at:at+1], ""}[random.IntN(5)] + text[at+1:]
}

// otherDigit keeps a value's shape.
func otherDigit(random *rand.Rand, text string) string {
	changed := []byte(text)
	if at := random.IntN(len(text) + 1); at < len(text) && text[at]-'0' < 10 {
		changed[at] = byte('0' + random.IntN(10))
	}
	return string(changed)
}

// trickle gives few bytes at a time. Blocks are then so short that no fault hides behind another.
type trickle struct {
	io.Reader
	most int
}

func (t trickle) Read(into []byte) (int, error) { return t.Reader.Read(into[:min(len(into), t.most)]) }

// randomTable has faults so rare that most blocks have only one, or so common that all have many.
func randomTable(random *rand.Rand) (description, data string) {
	kind, fields := []string{"Character", "Delimited", "Delimited", "Binary"}[random.IntN(4)], ""
	picks := random.Perm(len(samples))[:1+random.IntN(3)]
	values := make([][]string, len(picks))
	for i, pick := range picks {
		s, name := samples[pick], fmt.Sprint("f", i)
		values[i] = strings.Fields(s.values)
		if kind == "Delimited" {
			fields += Cell(name, s.dataType, s.more, []string{"", "", Leaves("maximum_field_length 22")}[random.IntN(3)])
		} else {
			fields += Field(kind, name, s.dataType, 1+i*(sampleWidth+1), sampleWidth, s.more)
		}
	}
	records, rarity := manyValues/len(picks)+1+random.IntN(50), []int{3, 10, 30, 1000}[random.IntN(4)]
	ending := []string{"\r\n", "\r\n", "\r\n", "\n"}[random.IntN(4)]
	forms := [][]string{{"%s"}, {"%s", `"%s"`}, {"%s", " %s ", "%.0s"}, {"%s", "%s", `"%s"`, ` "%s"`}}[random.IntN(4)]
	if kind != "Delimited" {
		forms = [][]string{{"%26s"}, {"%26s"}, {"%-26s", "%26.0s"}}[random.IntN(3)]
	}
	var text strings.Builder
	cells := make([]string, len(picks))
	for range records + random.IntN(3) - 1 {
		for i := range cells {
			value := damage(random, values[i][random.IntN(len(values[i]))], rarity, "0123456789:.-+ eTZ\xff\",")
			if random.IntN(rarity) < 3 {
				value = otherDigit(random, value)
			}
			cells[i] = fmt.Sprintf(forms[random.IntN(len(forms))], value)
		}
		record := strings.Join(cells, ",") + ending
		if damaged := damage(random, record, 4*rarity, "\"\",\r\n x"); kind == "Delimited" || len(damaged) == len(record) {
			record = damaged
		}
		text.WriteString(record)
	}
	switch length := int64(len(picks) * (sampleWidth + 1)); kind {
	case "Character":
		return Character(int64(records), length+1, fields), text.String()
	case "Binary":
		number := Field(kind, "byte", "UnsignedByte", sampleWidth, 1, extremes("32", "101"))
		return Binary(int64(records), length-1+int64(len(ending)), fields+number), text.String()
	}
	return Delimited(records, fields+[]string{"", "", Leaves("maximum_record_length 40")}[random.IntN(3)]), text.String()
}

func TestScreeningChangesNoFinding(t *testing.T) {
	var screened, careful Checker
	careful.unscreened = true
	met := map[finding.Code]bool{}
	for seed := range uint64(250) {
		random := rand.New(rand.NewPCG(1, seed))
		description, data := randomTable(random)
		doc, err := label.Parse([]byte(area(description)))
		if err != nil {
			t.Fatal(err)
		}
		every := []int64{0, 0, 0, 0, 3}[random.IntN(5)]
		gaps := []finding.Severity{finding.Off, finding.Off, finding.Warning}[random.IntN(3)]
		most := []int{20, 50, 200, len(data)}[random.IntN(4)]
		run := func(c *Checker) (found []finding.Finding) {
			c.Every, c.Severities = every, finding.Severities{TableBetweenFields: gaps}
			file := File{Name: "data", Data: trickle{strings.NewReader(data), most}, Size: int64(len(data))}
			c.Check(doc.Root, file, func(f finding.Finding) {
				found, met[f.Code] = append(found, f), true
			})
			return found
		}
		if got, want := run(&screened), run(&careful); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: %s\nscreened: %+v\ncareful: %+v", seed, description, got, want)
		}
	}
	for _, code := range []finding.Code{
		TableRecordCount, TableRecordLength, TableLineEnd, TableFieldCount, TableBetweenFields, TableQuoting, TableValueType,
		TableValueForm, TableValueLength, TableValueFormat, TableValueRange, TableValueInvalid,
	} {
		if !met[code] {
			t.Errorf("no table had the fault %s", code)
		}
	}
}
