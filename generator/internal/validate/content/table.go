package content

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	TableRecordCount = finding.Declare("table.record_count", finding.Error,
		"A table has another number of records than its label says",
		"Tools read as many records as the label's records attribute gives, so they miss data or fail.", "4B")
	SurplusLines = TableRecordCount.Case(finding.Warning,
		"for further lines after the file's last table, or within a table's object_length", "they may be a trailer, and no records")
	TableRecordLength = finding.Declare("table.record_length", finding.Error,
		"A record has the wrong length",
		"In a character table every record has record_length bytes, its line end included. A delimited one has at most "+
			"maximum_record_length.", "4B")
	InnerLineEnd = TableRecordLength.Case(finding.Warning,
		"for a further line end within a record", finding.PeerAllows)
	PastMaximumLength = TableRecordLength.Case(finding.Warning,
		"for a delimited record past maximum_record_length", finding.PeerAllows)
	TableLineEnd = finding.Declare("table.line_end", finding.Error,
		"A record does not end with the declared delimiter",
		"Every record, the last too, ends as record_delimiter says. Editors, Git and FTP may convert line ends.", "4C.1")
	TableBOM = finding.Declare("table.byte_order_mark", finding.Warning,
		"A table begins with a byte order mark",
		"Most readers take the mark for part of the first value.", "4C.1")
	TableFieldCount = finding.Declare("table.field_count", finding.Error,
		"A delimited record has the wrong number of fields",
		"Every record has the fields that the label describes. A value that holds the delimiter must be quoted.", "4C.1")
	TableDelimiter = finding.Declare("table.first_delimiter", finding.Warning,
		"A table's first delimiter is not the declared one",
		"The first comma, semicolon, vertical bar or tab outside quotes sets the delimiter, for programs that do not read the "+
			"label.", "4C.1")
	TableBetweenFields = finding.Declare("table.between_fields", finding.Off,
		"A character record has text between its fields",
		"Anything there but blanks, quotes and delimiters suggests that a field is longer than its label says.", "4B.1.1")
)

// recordCheck follows the faults of whole records through one table.
type recordCheck struct {
	maxLength                                        int
	gaps                                             bool
	shape, lineEnd, innerEnd, tooLong, betweenFields tally
}

func (c *Checker) checkTable(e *extent, isLast bool) {
	layout := &c.layout
	if fault := layout.Load(e.node); fault != nil {
		c.reportDefinition(fault)
		return
	}
	c.checkCounts(layout.Record)
	c.planFields()
	if layout.Kind != table.Delimited {
		c.checkFieldPlaces()
		e.end = layout.RowOffset(layout.Records)
	}
	fits := c.checkFit(e)
	isSupplement := e.node.Parent.Name == "File_Area_Metadata"
	if isSupplement {
		c.checkSupplementFields()
	}
	sources := c.planSources()
	if layout.Kind == table.Binary && len(c.needed) == 0 || !c.reach(e) {
		return
	}
	c.checkRecords(isSupplement, sources)
	switch err := c.rows.Err(); {
	case errors.Is(err, table.ErrLong):
		c.inData(finding.Finding{
			Code: TableRecordLength, Record: c.rows.Number() + 1, Fix: "check the table's offset and line ends",
			Message: "the record has more than 32 MiB, so the rest of the table was not read",
		})
	case errors.Is(err, table.ErrShort) && (fits || layout.Kind == table.Delimited):
		c.inLabel(TableRecordCount, e.node.Child("records"), fmt.Sprintf("restore the whole file, or set records to %d", c.rows.Number()),
			"%s has %d records, but the label says %d", c.file.Name, c.rows.Number(), layout.Records)
	case err == nil && layout.Kind != table.Binary:
		if layout.Kind == table.Delimited {
			c.settleLength(e)
		}
		if isLast {
			c.checkSurplus(c.file.Size)
		} else if layout.Kind == table.Delimited {
			c.checkSurplus(e.end)
		}
	}
}

// settleLength ends a delimited table no sooner than its records, which have been read.
func (c *Checker) settleLength(e *extent) {
	end := c.stream.Position()
	if e.end >= 0 && end > e.end {
		c.inLabel(ShortObjectLength, e.node.Child("object_length"), fmt.Sprintf("set object_length to %d", end-e.start),
			"the records of %s have %d bytes, but object_length is %d", object.Name(e.node), end-e.start, e.end-e.start)
	}
	e.end = max(e.end, end)
}

func (c *Checker) checkRecords(isSupplement bool, sources *sourceCheck) {
	layout, rows := &c.layout, &c.rows
	rows.Reset(layout, &c.stream, 0)
	rows.Tolerant = true
	record := recordCheck{gaps: layout.Kind == table.Character && c.isOn(TableBetweenFields)}
	if node := layout.Record.Child("maximum_record_length"); node != nil {
		record.maxLength, _ = strconv.Atoi(node.Value())
	}
	var supplement supplementCheck
	needsEach := record.gaps || isSupplement || sources != nil
	for columns := range c.doubtfulRecords(needsEach, record.maxLength) {
		if c.skips(rows.Number()-1) || layout.Kind != table.Binary && !c.checkRecord(&record) {
			continue
		}
		for _, i := range columns {
			c.checkValue(&c.fields[layout.Columns[i].Field.Position], cell{i, rows.Raw(i), rows.Quoting(i)})
		}
		if isSupplement {
			c.checkSupplementRecord(&supplement)
		} else if sources != nil {
			c.checkSourceRecord(sources)
		}
	}
	if rows.BOM {
		c.inData(finding.Finding{Code: TableBOM, Message: "the table begins with a byte order mark", Fix: "save it without one"})
	}
}

// checkRecord reports whether the fields of a record of text can be found.
func (c *Checker) checkRecord(check *recordCheck) bool {
	layout, rows := &c.layout, &c.rows
	if !rows.IsWhole() || rows.IsHeader() {
		if c.isNew(&check.shape) {
			c.inRecord(c.misshapen())
		}
		return false
	}
	if rows.Ending() != layout.LineEnd && c.isNew(&check.lineEnd) {
		c.inRecord(finding.Finding{
			Code: TableLineEnd,
			Message: fmt.Sprintf("the record ends with %s, but the label says %s", validate.LineEndName(rows.Ending()),
				validate.LineEndName(layout.LineEnd)),
			Fix: "convert the file's line ends, or correct record_delimiter",
		})
	}
	if layout.Kind == table.Character {
		c.checkOneLine(&check.innerEnd)
	}
	if rows.Number() == 1 {
		c.checkFirstDelimiter()
	}
	if check.maxLength > 0 && len(rows.Record()) > check.maxLength && c.isNew(&check.tooLong) {
		c.inRecord(PastMaximumLength.Of(finding.Finding{
			Fix:     "raise maximum_record_length, which counts the line end too",
			Message: fmt.Sprintf("the record has %d bytes, but maximum_record_length is %d", len(rows.Record()), check.maxLength),
		}))
	}
	if check.gaps {
		c.checkGaps(&check.betweenFields)
	}
	return true
}

// checkFirstDelimiter looks at the first record as a program without the label would.
func (c *Checker) checkFirstDelimiter() {
	record, found, quoted := c.rows.Record(), byte(0), false
	for _, b := range record {
		quoted = quoted != (b == '"')
		if !quoted && (b == ',' || b == ';' || b == '|' || b == '\t') {
			found = b
			break
		}
	}
	switch layout := &c.layout; {
	case layout.Kind == table.Delimited && found != 0 && found != layout.Delimiter:
		c.inRecord(finding.Finding{
			Code: TableDelimiter, Fix: "quote the value that holds it, or correct field_delimiter",
			Message: fmt.Sprintf("the first delimiter in the table is %q, but the label says %q", found, layout.Delimiter),
		})
	case layout.Kind == table.Character && found == 0 && len(layout.Columns) > 1 && strings.EqualFold(path.Ext(c.file.Name), ".csv"):
		c.inLabel(validate.FileExtension, layout.Node.Parent.Child("File").Child("file_name"), "end its name in .tab",
			"the extension .csv is reserved for delimited tables, but the fields of %s have no delimiters", c.file.Name)
	}
}

// checkOneLine finds short lines that happen to add up to a record's length.
func (c *Checker) checkOneLine(t *tally) {
	record := c.rows.Record()
	if at := bytes.IndexByte(record, '\n'); at >= 0 && at < len(record)-1 && c.isNew(t) {
		c.inRecord(InnerLineEnd.Of(finding.Finding{
			Fix:     "check record_length, and keep each record on one line",
			Message: fmt.Sprintf("a line ends at byte %d, within the record_length of %d bytes", at+1, c.layout.RecordLength),
		}))
	}
}

func (c *Checker) misshapen() finding.Finding {
	fault := c.misfit()
	if cause, fix := c.rows.Habit(); cause != "" {
		fault.Message, fault.Fix = "the record "+cause, fix
	}
	if c.rows.IsHeader() {
		fault.Code = TableValueType
	}
	return fault
}

func (c *Checker) misfit() finding.Finding {
	layout, rows := &c.layout, &c.rows
	if layout.Kind == table.Delimited {
		return finding.Finding{
			Code:    TableFieldCount,
			Message: fmt.Sprintf("the record has %d fields, but the label describes %d", rows.Count(), len(layout.Columns)),
			Fix:     "check field_delimiter and the table's offset, and quote any value that holds the delimiter",
		}
	}
	found := "is no line end"
	if at := bytes.IndexByte(rows.Record(), '\n'); at >= 0 {
		found = fmt.Sprintf("is no line end, though one ends at byte %d", at+1)
	}
	return finding.Finding{
		Code:    TableRecordLength,
		Message: fmt.Sprintf("at the record_length of %d bytes there %s", layout.RecordLength, found),
		Fix:     "pad every record to one length, and check the table's offset and record_length, which counts the line end",
	}
}

func (c *Checker) inRecord(f finding.Finding) {
	f.Record, f.Evidence = c.rows.Number(), show(c.rows.Record())
	c.inData(f)
}

func (c *Checker) checkGaps(t *tally) {
	record, from := c.rows.Record(), 0
	check := func(to int) {
		to = min(to, len(record))
		if from >= to {
			return
		}
		if gap := bytes.Trim(record[from:to], " \t\r\n,;|\""); len(gap) > 0 && c.isNew(t) {
			c.inRecord(finding.Finding{
				Code: TableBetweenFields, Fix: "check the locations and lengths of the fields on each side",
				Message: fmt.Sprintf(`bytes %d to %d belong to no field, but hold "%s"`, from+1, to, show(gap)),
			})
		}
	}
	for _, column := range c.layout.Columns {
		check(int(column.Start))
		from = max(from, int(column.Start)+column.Field.Length)
	}
	check(len(record))
}

// checkSurplus looks for a further line between a table's records and an offset.
func (c *Checker) checkSurplus(end int64) {
	sample := int(min(end-c.stream.Position(), 4096))
	if sample <= 0 {
		return
	}
	rest := c.stream.Peek(sample)
	rest = value.Trim(rest[:min(len(rest), sample)])
	if len(rest) == 0 {
		return
	}
	line, _, _ := bytes.Cut(rest, []byte("\n"))
	c.inData(SurplusLines.Of(finding.Finding{
		Record: c.layout.Records + 1, Evidence: show(value.Trim(line)),
		Message: fmt.Sprintf("the file goes on after the %d records of %s", c.layout.Records, object.Name(c.layout.Node)),
		Fix:     "raise records, or describe the rest as another object",
	}))
	if records := c.recordsUpTo(end); records > 0 {
		c.mend(c.layout.Node.Child("records"), strconv.FormatInt(records, 10))
	}
}

// recordsUpTo reads on, and returns the table's count if all up to an offset are whole records.
func (c *Checker) recordsUpTo(end int64) int64 {
	declared := c.layout.Records
	defer func() { c.layout.Records = declared }()
	c.layout.Records = object.MaxNumber
	for c.stream.Position() < end {
		if !c.rows.Next() || !c.rows.IsWhole() || len(value.Trim(c.rows.Record())) == 0 {
			return 0
		}
	}
	return c.rows.Number()
}
