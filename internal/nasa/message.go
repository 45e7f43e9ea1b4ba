package nasa

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// A message has a place in a table, one in an array, or a line of the label.
type message struct {
	Level    string `json:"severity" xml:"severity,attr"`
	Type     string `json:"type" xml:"type,attr"`
	Table    string `json:"table,omitempty" xml:"table,attr,omitempty"`
	Record   int64  `json:"record,omitempty" xml:"record,attr,omitempty"`
	Field    int    `json:"field,omitempty" xml:"field,attr,omitempty"`
	Array    string `json:"array,omitempty" xml:"array,attr,omitempty"`
	Location string `json:"location,omitempty" xml:"location,attr,omitempty"`
	Line     int    `json:"line,omitempty" xml:"line,attr,omitempty"`
	Message  string `json:"message" xml:"content"`
}

// messageOf gives all but the type.
func messageOf(f Finding, product Product) message {
	m := message{Level: severityOf(f), Message: wording(f)}
	elsewhere := f.File != "" && f.File != product.File
	switch spot := f.Spot; {
	case spot.Element != "":
		m.Array, m.Location = cmp.Or(fault.Printable(spot.Name), strconv.Itoa(spot.Object)), spot.Element
		if strings.Contains(spot.Element, ",") {
			m.Location = "(" + spot.Element + ")"
		}
	case spot.Object > 0:
		m.Table, m.Record, m.Field = spot.tableID(), f.Record, spot.Column
	case elsewhere && (f.Code == "inventory.row" || f.Code == "inventory.line_end"):
		m.Table, m.Record, m.Field = "1", int64(f.Line), inventoryField(f)
	case elsewhere && f.Line > 0:
		m.Message = fmt.Sprintf("%s:%d: %s", f.File, f.Line, m.Message)
	case elsewhere:
		m.Message = f.File + ": " + m.Message
	default:
		m.Line = f.Line
	}
	m.Message = fault.Printable(m.Message)
	return m
}

func (s Spot) tableID() string {
	if s.Name == "" {
		return strconv.Itoa(s.Object)
	}
	return fault.Printable(s.Name) + " or index " + strconv.Itoa(s.Object)
}

// inventoryField is 0 for a fault of a whole row.
func inventoryField(f Finding) int {
	switch typeOf(f, false) {
	case "error.inventory_table.invalid_member_status":
		return 1
	case "error.table.field_value_data_type_mismatch":
		return 2
	}
	return 0
}

func wording(f Finding) string {
	text := f.Message
	if f.Field != "" {
		text = fmt.Sprintf("in %q, %s", f.Field, text)
	}
	if f.Evidence != "" && f.Record == 0 {
		text += " (" + f.Evidence + ")"
	}
	if f.Fix != "" {
		text += ": " + f.Fix
	}
	if f.Count > 1 {
		text += fmt.Sprintf(" (and %d more like it)", f.Count-1)
	}
	return text
}
