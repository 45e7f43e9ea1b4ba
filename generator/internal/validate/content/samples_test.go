package content

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

const sampleWidth = 26

func extremes(least, most string) string {
	return E("Field_Statistics", Leaves("minimum "+least+" maximum "+most))
}

// sample is a field, and some of its values.
type sample struct{ dataType, more, values string }

// samples are fields with sound values, many of them one digit from a fault.
var samples = []sample{
	{"ASCII_Real", "", "1.5 -.5 1.5e10 1e308 1e-99 12."},
	{"ASCII_Real", Leaves("field_format %26.1f") + Special("missing_constant -9.99"), "1.5 -9.99 22.0 -9.99"},
	{"ASCII_Real", Leaves("validation_format %26.2e"), "1.50e+01 -2.25e-07"},
	{"ASCII_Real", extremes("1", "5") + Special("missing_constant 9.9"), "1.5 9.9 5.0 1 0.4e1"},
	{"ASCII_Real", Leaves("scaling_factor 2") + extremes("-0.3", "0.7"), "-0.3 0.7 0.69999999999999999 0"},
	{"ASCII_Real", Leaves("field_format %26.1f") + Special("missing_constant 0.25"), "0.25 0.25 1.5"},
	{"ASCII_Integer", "", "12 -9223372036854775808 9223372036854775807"},
	{"ASCII_Integer", Special("missing_constant N/A valid_maximum 500 valid_minimum -20"), "500 -20 N/A 7"},
	{"ASCII_Integer", extremes("0", "9007199254740992"), "9007199254740992 0"},
	{"ASCII_NonNegative_Integer", "", "12 18446744073709551615"},
	{"ASCII_Numeric_Base8", extremes("0", "15"), "17 7"},
	{"ASCII_Numeric_Base8", "", "17 7"},
	{"ASCII_Numeric_Base16", extremes("0", "500"), "1f4 1e1 99"},
	{"ASCII_Boolean", "", "1 0 true"},
	{"ASCII_String", "", "a1 b 12"},
	{"ASCII_String", "", `"a,b" "1,2,3" c "d"`},
	{"ASCII_String", "", "abcdefg abcdefgh abcdefghi abcdefghijklmnop abcdefghijklmnopq"},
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

func oneOf[T any](random *rand.Rand, all ...T) T { return all[random.IntN(len(all))] }

// boundedSample has numbers of one format, of which a few are beyond the field's limits, some only by their last digit.
func boundedSample(random *rand.Rand) sample {
	format := oneOf(random, "%.0f", "%.0f", "%.3f", "%.9f", "%+012.2f", "%.2e", "%.11E", "%g")
	middle, radius := oneOf(random, 0, 0, -700, 2459000.5, 3e-5), oneOf(random, 1e-4, 0.07, 8, 350, 4e6)
	respell := oneOf(random, strings.NewReplacer(), strings.NewReplacer(), strings.NewReplacer("e+", "e", "e-0", "e-"),
		strings.NewReplacer("e+0", "e+00"), strings.NewReplacer("e+0", "e+"), strings.NewReplacer("e+00", "e0  ", "e+01", "e1  ", "e+02", "e2  "))
	least, most := middle-radius*random.Float64(), middle+radius*random.Float64()
	values := make([]string, 300)
	for i := range values {
		number := least + (most-least)*random.Float64()
		switch nearness := math.Pow(10, -8*random.Float64()); random.IntN(30) {
		case 0:
			number = oneOf(random, least, most) + oneOf(random, radius, -radius)*nearness
		case 1:
			number *= oneOf(random, 10, 0.1, -1)
		}
		values[i] = strings.ReplaceAll(respell.Replace(fmt.Sprintf(format, number)), " ", blank)
	}
	dataType := "ASCII_Real"
	if format == "%.0f" {
		dataType = "ASCII_Integer"
	}
	return sample{dataType, extremes(fmt.Sprintf(format, least), fmt.Sprintf(format, most)), strings.Join(values, " ")}
}

// blank stands for one within a sample's value.
const blank = "_"

// freeSample has more shapes than are remembered.
func freeSample(random *rand.Rand) sample {
	values := make([]string, 3000)
	for i := range values {
		values[i] = strconv.FormatUint(random.Uint64(), 36) + strconv.FormatUint(random.Uint64()>>20, 36)
	}
	return sample{"ASCII_String", "", strings.Join(values, " ")}
}

func randomSample(random *rand.Rand) sample {
	switch n := random.IntN(60); {
	case n == 0:
		return freeSample(random)
	case n < 20:
		return boundedSample(random)
	}
	return oneOf(random, samples...)
}

// misshape spoils the bounds of a record or its fields, often in two ways that make up for each other.
func misshape(random *rand.Rand, record, ending string) string {
	line := strings.TrimSuffix(record, ending)
	switch random.IntN(12) {
	case 0:
		return line + oneOf(random, "\n", "\r\n", "\r", ",")
	case 1:
		return line + oneOf(random, " \n", "\r\n", "\r ", "  ")[2-len(ending):]
	case 2:
		return strings.Replace(line, ",", oneOf(random, "\n", ending), 1) + ending
	case 3:
		return `"` + line + `"` + ending
	case 4:
		return strings.Replace(line, ",", oneOf(random, `",`, `,"`, `","`, `"x,`, `,"x"x`, `,"""`), 1) + oneOf(random, "", `"`) + ending
	case 5:
		return oneOf(random, `"`, `""`, `"x"`, `"x" `) + record
	case 6:
		return line + "," + record
	}
	for range 1 + random.IntN(2) {
		record = damage(random, record, 1, "\"\"\",\r\n x")
	}
	return record
}

// binaryFields are numbers with limits at a place, with a source of their bytes.
func binaryFields(random *rand.Rand, place, rarity int) (described string, length int, next func() []byte) {
	limits := extremes("32", "101")
	described = Field("Binary", "byte", "UnsignedByte", place, 1, limits) +
		Field("Binary", "short", "SignedLSB2", place+1, 2, limits+Special("missing_constant -1")) +
		Field("Binary", "long", "SignedMSB4", place+3, 4, limits) + Field("Binary", "double", "IEEE754LSBDouble", place+7, 8, limits) +
		Field("Binary", "packed", "UnsignedBitString", place+15, 1, E("Packed_Data_Fields", Leaves("bit_fields 1")+
			E("Field_Bit", Leaves("name bits start_bit_location 1 stop_bit_location 7 data_type UnsignedBitString")+Special("valid_minimum 16"))))
	number := func() int {
		if random.IntN(rarity) == 0 {
			return oneOf(random, -1, 31, 102)
		}
		return 32 + random.IntN(70)
	}
	return described, 16, func() []byte {
		data := binary.LittleEndian.AppendUint16([]byte{byte(number())}, uint16(number()))
		data = binary.BigEndian.AppendUint32(data, uint32(number()))
		return append(binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(number()))), byte(number()))
	}
}

// randomTable has faults so rare that most blocks have only one, or so common that all have many.
func randomTable(random *rand.Rand) (description, data string) {
	kind, fields := oneOf(random, "Character", "Character", "Delimited", "Delimited", "Delimited", "Binary"), ""
	values, width := make([][]string, 1+random.IntN(4)), oneOf(random, sampleWidth, sampleWidth, 8)
	for i := range values {
		s, name := randomSample(random), fmt.Sprint("f", i)
		values[i] = strings.Fields(s.values)
		if kind == "Delimited" {
			fields += Cell(name, s.dataType, s.more, oneOf(random, "", "", Leaves("maximum_field_length 22"), Leaves("maximum_field_length 8")))
		} else {
			fields += Field(kind, name, s.dataType, 1+i*(width+1), width, s.more)
		}
	}
	records, rarity := manyValues/len(values)+1+random.IntN(50), oneOf(random, 3, 10, 30, 30, 100, 1000)
	ending, length := oneOf(random, "\r\n", "\r\n", "\r\n", "\n"), len(values)*(width+1)-1
	numbers, numbersLength, nextNumbers := binaryFields(random, length+1, 5*rarity)
	forms := oneOf(random, []string{"%s"}, []string{"%s", `"%s"`}, []string{"%s", " %s ", "%.0s"}, []string{"%s", "%s", `"%s"`, ` "%s"`})
	if sized := fmt.Sprintf("%d.%[1]ds", width); kind != "Delimited" {
		forms = oneOf(random, []string{"%" + sized}, []string{"%" + sized}, []string{"%-" + sized, fmt.Sprintf("%%%d.0s", width)})
	}
	var text strings.Builder
	cells := make([]string, len(values))
	for range records + random.IntN(3) - 1 {
		for i := range cells {
			value := damage(random, oneOf(random, values[i]...), rarity, "0123456789:/.-+ eTZ\x00\xff\xb0\",")
			if random.IntN(rarity) < 3 {
				value = otherDigit(random, value)
			}
			form := oneOf(random, forms...)
			if kind == "Delimited" && strings.HasPrefix(value, `"`) {
				form = "%s"
			}
			cells[i] = fmt.Sprintf(form, strings.ReplaceAll(value, blank, " "))
			if kind != "Delimited" {
				cells[i] = cells[i][len(cells[i])-width:] // fmt counts characters
			}
		}
		record := strings.Join(cells, ",") + ending
		if kind == "Binary" {
			record = record[:length] + string(nextNumbers())
		} else if random.IntN(2*rarity) == 0 {
			if spoiled := misshape(random, record, ending); kind == "Delimited" || len(spoiled) == len(record) {
				record = spoiled
			}
		}
		text.WriteString(record)
	}
	switch kind {
	case "Character":
		return Character(int64(records), int64(length+2), fields), text.String()
	case "Binary":
		return Binary(int64(records), int64(length+numbersLength), fields+numbers), text.String()
	}
	return Delimited(records, fields+oneOf(random, "", "", Leaves("maximum_record_length 40"))), text.String()
}
