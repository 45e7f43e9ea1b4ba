package content

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	SupplementTable = finding.Declare("supplement.table", finding.Warning,
		"A supplemental product is not laid out as the standard demands",
		"It has one character or delimited table, and perhaps a header. The first field is the LIDVID of the product described.", "9G")
	SupplementFieldName = finding.Declare("supplement.field_name", finding.Warning,
		"A supplemental field is not named as an attribute",
		"Each field has the name of a PDS4 attribute, with its dictionary's prefix unless that is the common one.", "9G")
	SupplementRecord = finding.Declare("supplement.record", finding.Warning,
		"A supplemental record names no product version, or repeats another",
		"Each record begins with a LIDVID. Several records of one product differ in the fields that follow.", "9G")
)

func (c *Checker) checkSupplementArea(area *label.Node) {
	tables := 0
	for _, e := range c.extents {
		if kind := table.KindOf(e.node); kind == table.Character || kind == table.Delimited {
			tables++
		}
	}
	if tables != 1 {
		c.inLabel(SupplementTable, area, "give each table a product of its own",
			"the file has %d character or delimited tables, where it must have one", tables)
	}
}

func (c *Checker) checkSupplementFields() {
	if first := &c.layout.Fields[0]; !strings.HasPrefix(first.Type.Name, "ASCII_LIDVID") {
		c.inLabel(SupplementTable, first.Node.Child("data_type"), "begin each record with the product's LIDVID, as an ASCII_LIDVID",
			"the first field, %s, is not declared as a LIDVID", first.Name)
	}
	for i := 1; i < len(c.layout.Fields); i++ {
		field := &c.layout.Fields[i]
		prefix, name, prefixed := strings.Cut(field.Name, ":")
		if !isAttributeName(prefix) || prefixed && !isAttributeName(name) {
			c.inLabel(SupplementFieldName, field.Node.Child("name"), "use a dictionary's name, such as start_date_time or geom:phase_angle",
				"%q cannot be the name of a PDS4 attribute", field.Name)
		}
	}
}

func isAttributeName(name string) bool {
	return all([]byte(name), lowerNameByte) && name[0] >= 'a'
}

// supplementCheck follows the records of a supplemental table.
type supplementCheck struct {
	previous          []byte
	unnamed, repeated tally
}

func (c *Checker) checkSupplementRecord(check *supplementCheck) {
	id, record := value.Trim(c.rows.Raw(0)), c.rows.Record()
	// A value that is not of a LIDVID type has been reported, or its type has.
	first := &c.fields[0]
	if strings.HasPrefix(first.Type.Name, "ASCII_LIDVID") && (len(id) == 0 || first.accepts(id) && !isLIDVID(id)) && c.isNew(&check.unnamed) {
		c.inField(0, finding.Finding{
			Code: SupplementRecord, Message: fmt.Sprintf(`"%s" names no version of a product`, show(id)),
			Fix: `give a LIDVID, which ends as in "::1.0"`,
		})
	}
	if bytes.Equal(record, check.previous) && c.isNew(&check.repeated) {
		c.inRecord(finding.Finding{
			Code: SupplementRecord, Message: "the record repeats the one before it",
			Fix: "remove it, or add a field that tells them apart",
		})
	}
	check.previous = append(check.previous[:0], record...)
}
