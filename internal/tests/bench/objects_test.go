//go:build bench

package bench

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"time"
)

// column is one field of a table of text.
type column struct {
	name, dataType, format string
	width                  int
}

var columns = []column{
	{"Time", "ASCII_Date_Time_YMD_UTC", "%24s", 24}, {"Count", "ASCII_Integer", "%8d", 8},
	{"Temperature", "ASCII_Real", "%9.3f", 9}, {"Flux", "ASCII_Real", "%13.5e", 13}, {"Latitude", "ASCII_Real", "%9.4f", 9},
	{"Longitude", "ASCII_Real", "%9.4f", 9}, {"Quality", "ASCII_Integer", "%3d", 3}, {"Mode", "ASCII_String", "%-8s", 8},
}

func rowOf(random *rand.Rand, row int) []any {
	at := time.Unix(1.6e9, 0).UTC().Add(time.Duration(row) * 1370 * time.Millisecond)
	return []any{
		at.Format("2006-01-02T15:04:05.000Z"), random.IntN(2e6) - 1e6, 210 + 30*random.NormFloat64(),
		random.NormFloat64() * math.Pow(10, float64(random.IntN(9)-6)),
		180*random.Float64() - 90, 360 * random.Float64(), random.IntN(16), []string{"SURVEY", "BURST", "IDLE"}[random.IntN(3)],
	}
}

func characterTable(random *rand.Rand, rows, fields int) observation {
	described, format, length := "", "", 0
	for i, c := range columns[:fields] {
		described += fmt.Sprintf(`
        <Field_Character><name>%s</name><field_number>%d</field_number><field_location unit="byte">%d</field_location><data_type>%s</data_type>`+
			`<field_length unit="byte">%d</field_length><field_format>%s</field_format></Field_Character>`, c.name, i+1, length+1, c.dataType,
			c.width, c.format)
		format, length = format+c.format+" ", length+c.width+1
	}
	var data []byte
	for row := range rows {
		data = fmt.Appendf(data, format[:len(format)-1]+"\r\n", rowOf(random, row)[:fields]...)
	}
	return observation{extension: ".tab", data: data, object: fmt.Sprintf(`
    <Table_Character><offset unit="byte">0</offset><records>%d</records><record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character><fields>%d</fields><groups>0</groups><record_length unit="byte">%d</record_length>%s
      </Record_Character>
    </Table_Character>`, rows, fields, length+1, described)}
}

func delimitedTable(random *rand.Rand, rows int) observation {
	described := ""
	for i, c := range columns {
		described += fmt.Sprintf("<Field_Delimited><name>%s</name><field_number>%d</field_number><data_type>%s</data_type></Field_Delimited>",
			c.name, i+1, c.dataType)
	}
	var data []byte
	for row := range rows {
		data = fmt.Appendf(data, "%s,%d,%.3f,%.5e,%.4f,%.4f,%d,%s\r\n", rowOf(random, row)...)
	}
	return observation{extension: ".csv", data: data, object: fmt.Sprintf(`
    <Table_Delimited><offset unit="byte">0</offset><parsing_standard_id>PDS DSV 1</parsing_standard_id><records>%d</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter>
      <Record_Delimited><fields>%d</fields><groups>0</groups>%s</Record_Delimited>
    </Table_Delimited>`, rows, len(columns), described)}
}

// binaryTable has eight singles in a record, each with statistics.
func binaryTable(random *rand.Rand, rows int) observation {
	const fields = 8
	described := ""
	for i := range fields {
		described += fmt.Sprintf(`<Field_Binary><name>Channel %d</name><field_location `+
			`unit="byte">%d</field_location><data_type>IEEE754MSBSingle</data_type>`+
			`<field_length unit="byte">4</field_length><Field_Statistics><maximum>1</maximum><minimum>0</minimum></Field_Statistics></Field_Binary>`,
			i, 4*i+1)
	}
	return observation{extension: ".dat", data: singles(random, rows*fields), object: fmt.Sprintf(`
    <Table_Binary><offset unit="byte">0</offset><records>%d</records>
      <Record_Binary><fields>%d</fields><groups>0</groups><record_length unit="byte">%d</record_length>%s</Record_Binary>
    </Table_Binary>`, rows, fields, 4*fields, described)}
}

func singles(random *rand.Rand, count int) (data []byte) {
	for range count {
		data = binary.BigEndian.AppendUint32(data, math.Float32bits(random.Float32()))
	}
	return data
}

func imageOf(data []byte, dataType string, side, maximum int) observation {
	axis := func(name string, number int) string {
		return fmt.Sprintf("<Axis_Array><axis_name>%s</axis_name><elements>%d</elements><sequence_number>%d</sequence_number></Axis_Array>",
			name, side, number)
	}
	return observation{extension: ".img", data: data, object: `
    <Array_2D_Image><offset unit="byte">0</offset><axes>2</axes><axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array><data_type>` + dataType + `</data_type></Element_Array>
      ` + axis("Line", 1) + `
      ` + axis("Sample", 2) + `
      <Object_Statistics><maximum>` + strconv.Itoa(maximum) + `</maximum><minimum>0</minimum></Object_Statistics>
    </Array_2D_Image>`}
}

func wholeImage(random *rand.Rand, side int) observation {
	var data []byte
	for range side * side {
		data = binary.BigEndian.AppendUint16(data, uint16(random.IntN(4096)))
	}
	return imageOf(data, "SignedMSB2", side, 4095)
}

func realImage(random *rand.Rand, side int) observation {
	return imageOf(singles(random, side*side), "IEEE754MSBSingle", side, 1)
}
