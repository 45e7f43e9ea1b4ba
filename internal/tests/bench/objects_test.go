//go:build bench

package bench

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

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
