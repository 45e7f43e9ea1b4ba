package validate

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	FileRecordCount = finding.Declare("file.record_count", finding.Warning,
		"A file has another number of records than its label says",
		"The records of a File are its lines, or the records of all its tables. They are not checked for arrays and encoded files.",
		"2B.1.1")
	InventoryFormat = finding.Declare("inventory.format", finding.Error,
		"An inventory is not plain comma-separated ASCII",
		"An inventory has no byte order mark and no header row, and a comma between its two fields. One that a spreadsheet saved "+
			"otherwise is still read, but other PDS4 tools will misread it.", "9C.1")
	UnreadInventoryFormat = InventoryFormat.Case(finding.Warning,
		"with --no-content", "the inventory is then read only for its members")
	InventoryBlankLine = finding.Declare("inventory.blank_line", finding.Warning,
		"An inventory has a blank line",
		"Every record has two fields. Blank lines are skipped and not counted.", "9C.1")
	InventoryLineEnd = finding.Declare("inventory.line_end", finding.Error,
		"An inventory's line ends are not those that its label declares",
		"Every record, the last too, ends in the label's record_delimiter: carriage return and line feed, or line feed alone. Git "+
			"and FTP can convert them unasked.", "9C.1")
	InventoryRow = finding.Declare("inventory.row", finding.Error,
		"An inventory's row is not a member status and an identifier",
		"The first field is P for a primary member or S for a secondary one. The second is a LID or LIDVID.", "9C.1")
	UnreadInventoryRow = InventoryRow.Case(finding.Warning,
		"with --no-content", "the inventory is then read only for its members")
	InventoryFields = finding.Declare("inventory.identifier_field", finding.Warning,
		"An inventory's second field is not what its label says",
		"Its name is its data type without ASCII_: LID, LIDVID or LIDVID_LID. Every row has an identifier of that type.", "9C.2")
	InventoryRecordCount = finding.Declare("inventory.record_count", finding.Error,
		"An inventory has more or fewer rows than its label says",
		"Tools read as many rows as the label's records attribute gives, so they miss members or fail.", "9C.2")
)

// Inventory reads and checks a collection's inventory. It recovers the members
// from whatever an editor or spreadsheet made of the file.
type Inventory struct {
	Table *label.Node // the label's Inventory element
	File  string      // the inventory's name in findings
	// NoContent reads the file only for its members: line ends and identifiers'
	// syntax go unchecked, and other faults of form are warnings.
	NoContent bool
	Report    Report

	text     *textFile
	list     memberList
	rows     int64
	dataType string // of the identifiers
	reported map[string]bool
}

// Read returns each member once. An error is one of reading the file.
func (v *Inventory) Read(data io.Reader) ([]archive.Entry, error) {
	if offset, _ := strconv.ParseInt(v.Table.Get("offset"), 10, 64); offset > 0 {
		if _, err := io.CopyN(io.Discard, data, offset); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	v.text, v.reported = newTextFile(data), map[string]bool{}
	wantEnd := DeclaredLineEnd(v.Table)
	if fields := v.Table.Child("Record_Delimited").All("Field_Delimited"); len(fields) == 2 {
		v.dataType = fields[1].Get("data_type")
	}
	for v.text.next() {
		if v.text.number == 1 {
			v.checkEncoding()
		}
		if v.readRow() && !v.NoContent && wantEnd != "" && v.text.end != wantEnd {
			v.reportLineEnd(wantEnd)
		}
	}
	if err := v.text.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
		v.Report(finding.Finding{
			Code: InventoryRow, File: v.File, Line: v.text.number + 1,
			Message: fmt.Sprintf("the line has more than %d bytes, so the rest of the file was not read", maxLineLength),
			Fix:     "check that the label names the right file",
		})
	} else if err != nil {
		return v.list.members, err
	} else {
		v.checkCount()
	}
	return v.list.members, nil
}

var separatorNames = map[byte]string{';': "semicolons", '\t': "tabs", '|': "vertical bars", ' ': "spaces"}

func (v *Inventory) checkEncoding() {
	if v.text.utf16 {
		v.reportFormat("the inventory is encoded in UTF-16", "save it as ASCII or UTF-8")
	} else if v.text.bom {
		v.reportFormat("the inventory begins with a byte order mark", "save it without one")
	}
}

// readRow reports whether the line is a record, sound or not.
func (v *Inventory) readRow() bool {
	line := strings.Trim(v.text.text, " \t"+filler)
	if strings.Trim(line, `,;|"`) == "" {
		v.reportRow(finding.Finding{Code: InventoryBlankLine, Message: "the line is blank", Fix: "remove it"})
		return false
	}
	if line[0] == '#' {
		v.reportFormat("the inventory has a comment", "remove it")
		return false
	}
	if v.rows == 0 && isHeader(line) {
		v.reportFormat("the inventory has a header row", "remove it")
		return false
	}
	v.rows++
	status, identifier, rest, separator := splitRow(line)
	if name := separatorNames[separator]; name != "" {
		v.reportFormat("the inventory's fields are separated by "+name, "separate them with a comma")
	}
	if isURN(status) {
		status, identifier = identifier, status
		v.reportFault("the row does not begin with its member status", `begin it with "P," or "S,"`, "")
	} else {
		v.checkFields(status, identifier, rest)
	}
	if identifier != "" {
		secondary := strings.HasPrefix(strings.ToUpper(status), "S")
		v.list.add(archive.Entry{ID: SplitID(identifier), Secondary: secondary, Line: int32(v.text.number)}, v.reportRow)
	}
	return true
}

// isHeader also knows a title, and a spreadsheet's "sep=;".
func isHeader(line string) bool {
	status, _, _, _ := splitRow(line)
	return len(status) > 1 && !strings.Contains(strings.ToLower(line), "urn:")
}

func isURN(field string) bool {
	return len(field) > 4 && strings.EqualFold(field[:4], "urn:")
}

// splitRow takes the first character that could be a separator for the row's.
func splitRow(line string) (first, second, rest string, separator byte) {
	at := strings.IndexAny(line, ",;|")
	if at < 0 {
		at = strings.IndexAny(line, "\t ")
	}
	if at < 0 {
		return unpad(line), "", "", 0
	}
	second, rest, _ = strings.Cut(strings.TrimLeft(line[at+1:], " \t"), line[at:at+1])
	if rest == "" && strings.HasSuffix(line[at+1:], line[at:at+1]) {
		rest = line[at : at+1]
	}
	return unpad(line[:at]), unpad(second), rest, line[at]
}

func unpad(field string) string {
	return strings.Trim(field, " \t\"")
}

func (v *Inventory) checkFields(status, identifier, rest string) {
	switch {
	case identifier == "":
		v.reportFault("the row has no identifier", "write it like P,urn:nasa:pds:bundle:collection:product::1.0", "")
	case status != "P" && status != "S":
		v.reportFault(fmt.Sprintf("the member status is %q", status), "write P for a primary member or S for a secondary one", status)
	case rest != "":
		v.reportFault("the row has more than two fields", "keep only the member status and the identifier", "")
	case !v.NoContent:
		if problem := identifierProblem(identifier); problem != "" {
			v.reportFault("the identifier "+problem, "copy it from the member's label", identifier)
		} else {
			v.checkForm(identifier)
		}
	}
}

func (v *Inventory) checkForm(identifier string) {
	versioned := strings.Contains(identifier, "::")
	if flaw := IdentifierFlaw(identifier); flaw != "" {
		v.reportRow(finding.Finding{
			Code: IdentifierForm, Message: "the identifier " + flaw, Fix: "correct it here and in the member's label", Mark: identifier,
		})
	} else if v.dataType == "ASCII_LID" && versioned || v.dataType == "ASCII_LIDVID" && !versioned {
		v.reportRow(finding.Finding{
			Code: InventoryFields, Message: "the identifier is no " + v.dataType, Fix: "declare the field as ASCII_LIDVID_LID", Mark: identifier,
		})
	}
}

func (v *Inventory) checkCount() {
	check := func(node *label.Node, code finding.Code) {
		if declared, err := strconv.ParseInt(node.Value(), 10, 64); err == nil && declared != v.rows {
			f := At(node, code, fmt.Sprintf("records is %d, but %s has %d", declared, v.File, v.rows),
				fmt.Sprintf("set records to %d, or restore the inventory that the label describes", v.rows))
			f.Mend = Mend(node, strconv.FormatInt(v.rows, 10))
			v.Report(f)
		}
	}
	check(v.Table.Child("records"), InventoryRecordCount)
	check(v.Table.Parent.Child("File").Child("records"), FileRecordCount)
}

func checkInventoryFields(inventory *label.Node, report Report) {
	fields := inventory.Child("Record_Delimited").All("Field_Delimited")
	if len(fields) != 2 {
		return // the schemas report it
	}
	name, dataType := fields[1].Child("name"), fields[1].Get("data_type")
	if strings.HasPrefix(dataType, "ASCII_LID") && "ASCII_"+name.Value() != dataType {
		report(At(name, InventoryFields, "the field's name does not match its data type, "+dataType,
			"name it LIDVID_LID, with the type ASCII_LIDVID_LID"))
	}
}

// reportLineEnd reports each wrong kind of line end once: one conversion mends them all.
func (v *Inventory) reportLineEnd(want string) {
	if v.reported[v.text.end] {
		return
	}
	v.reported[v.text.end] = true
	fault := finding.Finding{
		Code: InventoryLineEnd, File: v.File, Line: v.text.number,
		Message: fmt.Sprintf("lines end in %s, but the label declares %s", LineEndName(v.text.end), LineEndName(want)),
		Fix:     "convert the line ends to " + LineEndName(want),
	}
	if v.text.end == "" {
		fault.Message, fault.Fix = "the last row has no line end", "end it with "+LineEndName(want)
	}
	v.Report(fault)
}

func (v *Inventory) reportFormat(message, fix string) {
	if !v.reported[message] {
		v.reported[message] = true
		v.reportRow(UnreadInventoryFormat.If(v.NoContent).Of(finding.Finding{Message: message, Fix: fix}))
	}
}

func (v *Inventory) reportFault(message, fix, mark string) {
	v.reportRow(UnreadInventoryRow.If(v.NoContent).Of(finding.Finding{Message: message, Fix: fix, Mark: mark}))
}

func (v *Inventory) reportRow(fault finding.Finding) {
	fault.File, fault.Line, fault.Evidence = v.File, v.text.number, strings.TrimSpace(v.text.text)
	v.Report(fault)
}

// CheckName checks the name of the inventory's file.
func (v *Inventory) CheckName() {
	if !strings.EqualFold(path.Ext(v.File), ".csv") {
		v.Report(finding.Finding{
			Code: NameConvention, File: v.File,
			Message: "an inventory's name should end in .csv",
			Fix:     "rename it, here and in the collection's label",
		})
	}
}
