package content

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	SourceTable = finding.Declare("table.source_product", finding.Warning,
		"A table of source products departs from the standard",
		"Its fields are parted by commas, and the first is one of five reference types. An internal source is a LIDVID. An "+
			"external one has an identifier, and a DOI or a curating facility.", "8A.3")
)

var sourceTypes = []string{
	"data_to_telemetry_source_product", "data_to_raw_source_product", "data_to_partially_processed_source_product",
	"data_to_calibrated_source_product", "data_to_derived_source_product",
}

// sourceCheck follows the records of a table of source products.
type sourceCheck struct {
	internal                   bool
	kind, identifier, noSource tally
}

// planSources returns nil for any other table, and for one that lacks the standard's fields.
func (c *Checker) planSources() *sourceCheck {
	node := c.layout.Node
	side, isSource := strings.CutPrefix(node.Name, "Table_Delimited_Source_Product_")
	if !isSource {
		return nil
	}
	if c.layout.Delimiter != ',' {
		c.inLabel(SourceTable, node.Child("field_delimiter"), "separate the fields with commas",
			"a table of source products is not delimited by commas")
	}
	check, fields := sourceCheck{internal: side == "Internal"}, 4
	if check.internal {
		fields = 2
	}
	if len(c.layout.Columns) != fields {
		c.inLabel(SourceTable, c.layout.Record, "give it the fields that the standard lists", "%s has %d fields, not %d", node.Name,
			len(c.layout.Columns), fields)
		return nil
	}
	return new(check)
}

func (c *Checker) checkSourceRecord(check *sourceCheck) {
	field := func(column int) []byte { return value.Trim(c.rows.Raw(column)) }
	report := func(t *tally, column int, problem, fix string) {
		if c.isNew(t) {
			c.inField(column, finding.Finding{Code: SourceTable, Message: fmt.Sprintf(`"%s" %s`, show(field(column)), problem), Fix: fix})
		}
	}
	if !slices.ContainsFunc(sourceTypes, func(name string) bool { return name == string(field(0)) }) {
		report(&check.kind, 0, "is no reference type of a source product", "use one of "+strings.Join(sourceTypes, ", "))
	}
	switch id := field(1); {
	case check.internal && isLIDVID(id):
		if c.Refer != nil {
			c.Refer(id, c.layout.Node.Line)
		}
	case check.internal && (len(id) == 0 || c.fields[1].accepts(id)): // else its type has been reported
		report(&check.identifier, 1, "names no version of a product", `give a LIDVID, which ends as in "::1.0"`)
	case check.internal:
	case len(id) == 0:
		report(&check.identifier, 1, "names no product", "give the identifier that the source's own archive uses")
	case len(field(2)) == 0 && len(field(3)) == 0:
		report(&check.noSource, 1, "has neither a DOI nor a curating facility", "give at least one of the two")
	}
}
