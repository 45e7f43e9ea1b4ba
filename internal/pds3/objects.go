package pds3

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
)

// kindOf returns the standard's object of which a name is a variant: TABLE for IMAGE_INDEX_TABLE, and for TABLE_2.
func kindOf(name string) string {
	name = strings.TrimRight(name, "0123456789_")
	return name[strings.LastIndexByte(name, '_')+1:]
}

var (
	tableKinds = []string{"TABLE", "SERIES", "SPECTRUM", "PALETTE", "GAZETTEER", "INDEX"}
	arrayKinds = []string{"IMAGE", "QUBE", "CUBE", "HISTOGRAM", "ARRAY", "COLLECTION"}
)

// classOf goes by what an object holds where its name does not tell.
func classOf(block *odl.Statement) string {
	switch kind := kindOf(block.Name); {
	case kind == "SPREADSHEET" || block.Block("FIELD") != nil && block.Keyword("ROWS") != nil:
		return "SPREADSHEET"
	case slices.Contains(tableKinds, kind) || block.Block("COLUMN") != nil:
		return "TABLE"
	case !slices.Contains(arrayKinds, kind) && block.Keyword("LINE_SAMPLES") != nil && block.Keyword("SAMPLE_BITS") != nil:
		return "IMAGE"
	default:
		return kind
	}
}

func holdsNumbers(block *odl.Statement) bool {
	class := classOf(block)
	return block.IsBlock && (class == "TABLE" || class == "SPREADSHEET" || slices.Contains(arrayKinds, class))
}

// describeFiles describes the objects of a label, or of one of the FILE objects of a combined label.
func (t *translator) describeFiles(file *odl.Statement) {
	var pointers, unplaced []*odl.Statement
	byName := map[string][]*odl.Statement{}
	for _, s := range file.Children {
		if name, isPointer := strings.CutPrefix(s.Name, "^"); isPointer && !isInclusion(s) {
			pointers, byName[name] = append(pointers, s), append(byName[name], s)
		}
	}
	for _, s := range file.Children {
		switch waiting := byName[s.Name]; {
		case !s.IsBlock:
		case kindOf(s.Name) == "FILE":
			t.describeFiles(s)
		case len(waiting) > 0 && !strings.Contains(s.Name, "CATALOG") && !strings.Contains(s.Name, "MAP_PROJECTION"):
			byName[s.Name] = waiting[1:]
			t.describe(file, s, waiting[0])
		case holdsNumbers(s) || s.Name == "TEXT" || kindOf(s.Name) == "DOCUMENT":
			unplaced = append(unplaced, s)
		}
	}
	pointers = slices.DeleteFunc(pointers, func(s *odl.Statement) bool { return t.placed[s] })
	for _, s := range unplaced {
		t.describeUnplaced(file, s, pointers, len(unplaced) == 1)
	}
	if name := file.Get("FILE_NAME"); name != "" && (file != t.top || len(t.dataPaths()) == 1 && IsLabelName(t.Name)) {
		if at, found := t.locate(name, ""); found || file.Name != "UNCOMPRESSED_FILE" && file != t.top {
			t.area(dataArea, at, file.Keyword("FILE_NAME").Line)
		}
	}
}

// describeUnplaced describes an object that no pointer has the name of, if only one place can be meant.
func (t *translator) describeUnplaced(file, block *odl.Statement, pointers []*odl.Statement, alone bool) {
	var akin []*odl.Statement
	for i := 0; alone && i < len(pointers); i++ {
		named := &odl.Statement{Name: pointers[i].Name[1:], IsBlock: true}
		if classOf(named) == classOf(block) || !holdsNumbers(block) && kindOf(named.Name) == "DOCUMENT" {
			akin = append(akin, pointers[i])
		}
	}
	pointer := &odl.Statement{Line: block.Line}
	switch {
	case len(akin) == 1:
		pointer = akin[0]
	case alone && !holdsNumbers(block) && Extension(t.Name) != ".lbl":
		pointer.Values = []odl.Value{{Text: itoa(int64(t.label.Size) + 1), Unit: "BYTES"}}
	case alone && file.Get("FILE_NAME") != "" && IsLabelName(t.Name) && len(t.placed) == 0:
		pointer.Values = []odl.Value{{Text: file.Get("FILE_NAME"), Quoted: true}}
	default:
		t.fault(Pointer, block.Line, "add ^"+block.Name, "no pointer says where %s lies", block.Name)
		return
	}
	t.describe(file, block, pointer)
}

// description is one object on its way into the tree.
type description struct {
	*translator
	// file has the keywords of the object's file: it is the label's top, or a FILE object.
	file, block *odl.Statement
	node        *label.Node
	path        string
	offset      int64
	// refusal is the first reason not to decode the object.
	refusal string
}

func (t *translator) describe(file, block, pointer *odl.Statement) {
	t.placed[pointer] = true
	names, class := filesOf(pointer), classOf(block)
	if len(pointer.Values) == 0 || odl.IsNone(pointer.Values[0].Text) {
		return
	}
	if len(names) == len(pointer.Values) && (class == "DOCUMENT" || len(names) > 1 && !holdsNumbers(block)) {
		for _, name := range names {
			at, _ := t.locate(name, "")
			t.area("Document_File", at, pointer.Line)
		}
		return
	}
	d := &description{translator: t, file: file, block: block, node: t.node("", block.Line), path: t.Name}
	d.refusal = t.incomplete[block]
	d.place(pointer, names)
	t.set(d.node, "name", cmp.Or(block.Get("NAME"), block.Name), "local_identifier", block.Name, "offset", itoa(d.offset),
		"description", prose(block.Get("DESCRIPTION", "NOTE")))
	common := len(d.node.Children)
	switch {
	case class == "TABLE":
		d.table()
	case class == "SPREADSHEET":
		d.spreadsheet()
	case slices.Contains(pictureExtensions, Extension(d.path)) && d.offset == 0:
		d.node.Name = "Encoded_Image"
	case slices.Contains(arrayKinds, class):
		d.array(class)
	default:
		d.bytes(class)
	}
	if d.refusal != "" {
		d.withhold(common)
	}
	if area := t.area(dataArea, d.path, pointer.Line); area.Name != "Document_File" {
		area.Name = dataArea
		adopt(area, d.node)
		d.noteFileSize(area.Child("File"))
	}
}

var pictureExtensions = []string{".gif", ".jpg", ".jpeg", ".png"}

// withhold leaves of an object only its class, so that nothing can read it by half a description.
func (d *description) withhold(common int) {
	d.node.Children = d.node.Children[:common]
	d.set(d.node, object.NotDecoded, d.refusal)
	switch {
	case strings.HasPrefix(d.node.Name, "Table"):
		d.node.Name = "Table"
		d.add(d.node, "Record_Binary")
	case strings.HasPrefix(d.node.Name, "Array"):
		d.node.Name = "Array"
		d.add(d.node, "Axis_Array")
		d.add(d.node, "Axis_Array")
	}
}

// refuse says why an object is not decoded, unless there is a reason already.
func (d *description) refuse(kind Kind, at *odl.Statement, format string, arguments ...any) {
	if d.refusal != "" {
		return
	}
	d.refusal = fmt.Sprintf(format, arguments...)
	fix := "correct the label"
	if kind == Undecoded {
		fix = "nothing is needed: its file is published as it is"
	}
	d.fault(kind, at.Line, fix, "%s is not decoded: %s", d.block.Name, d.refusal)
}

// count returns a keyword that must be a whole number, and after a refusal its least value.
func (d *description) count(block *odl.Statement, name string, least int64) int64 {
	const most = 1 << 40
	number, ok := odl.Integer(block.Get(name))
	switch {
	case block.Get(name) == "":
		d.refuse(Definition, block, "%s gives no %s", cmp.Or(block.Get("NAME"), block.Name, "the label"), name)
	case !ok || number < least || number > most:
		d.refuse(Definition, block.Keyword(name), "%s is %.40q, which is no whole number from %d to 2^40", name, block.Get(name), least)
	default:
		return number
	}
	return least
}

// optional is count for a keyword with a default, which is also its least value.
func (d *description) optional(block *odl.Statement, name string, otherwise int64) int64 {
	if block.Get(name) == "" {
		return otherwise
	}
	return d.count(block, name, otherwise)
}

// ofFile returns a keyword of the object's file, which a FILE object may leave to the label's top.
func (d *description) ofFile(name string) string { return cmp.Or(d.file.Get(name), d.top.Get(name)) }

// recordBytes is 0 unless the file's records have a fixed length.
func (d *description) recordBytes() int64 {
	length, _ := odl.Integer(d.ofFile("RECORD_BYTES"))
	if symbol(d.ofFile("RECORD_TYPE")) != "FIXED_LENGTH" || length < 0 || length > 1<<31 {
		return 0
	}
	return length
}

// ExpectedSize is the child of a File that has the product of FILE_RECORDS and RECORD_BYTES.
const ExpectedSize = "expected_size"

func (d *description) noteFileSize(file *label.Node) {
	records, _ := odl.Integer(d.file.Get("FILE_RECORDS"))
	if size := records * d.recordBytes(); records < 1<<31 && size > 0 && file.Child(ExpectedSize) == nil {
		d.set(file, ExpectedSize, itoa(size))
		file.Child(ExpectedSize).Line = d.file.Keyword("FILE_RECORDS").Line
	}
}

// place follows a pointer, which counts records or bytes from 1.
func (d *description) place(pointer *odl.Statement, names []string) {
	found := true
	if len(names) > 0 {
		d.path, found = d.locate(names[0], "")
	}
	if packed := d.top.Block("COMPRESSED_FILE").Get("FILE_NAME"); !found && packed != "" {
		d.path, _ = d.locate(packed, "")
		d.refuse(Undecoded, pointer, "it is compressed within %s", packed)
		return
	}
	last, recordType := pointer.Values[len(pointer.Values)-1], symbol(d.ofFile("RECORD_TYPE"))
	start, isOffset := odl.Integer(last.Text)
	length, _ := odl.Integer(d.ofFile("RECORD_BYTES"))
	switch {
	case recordType == "VARIABLE_LENGTH" && holdsNumbers(d.block) && !slices.Contains(pictureExtensions, Extension(d.path)):
		d.refuse(Undecoded, pointer, "its file has records of variable length")
	case len(names) > 1 || len(pointer.Values) > len(names)+1:
		d.refuse(Pointer, pointer, "its pointer gives more than one place")
	case !isOffset || len(names) == len(pointer.Values):
	case start < 1 || start > 1<<40:
		d.refuse(Pointer, pointer, "its pointer gives %d, but records and bytes count from 1", start)
	case strings.HasPrefix(strings.ToUpper(last.Unit), "BYTE") || start == 1:
		d.offset = start - 1
	case recordType == "VARIABLE_LENGTH":
		d.refuse(Undecoded, pointer, "its file has records of variable length")
	case recordType == "STREAM" && d.isText():
		d.offset = d.afterLines(start - 1)
		if d.offset < 0 && found && !d.NoData {
			d.refuse(Pointer, pointer, "its file has no line %d", start)
		} else if d.offset < 0 {
			d.refusal = cmp.Or(d.refusal, "its file is not at hand")
		}
		d.offset = max(d.offset, 0)
	case recordType == "STREAM" || length < 1 || length > 1<<31 || start > object.MaxNumber/length:
		d.refuse(Pointer, pointer, "its pointer counts records, whose length the label does not fix")
	default:
		d.offset = (start - 1) * length
	}
	if d.path == d.Name && d.offset < int64(len(strings.TrimSpace(d.label.Text))) && holdsNumbers(d.block) {
		d.refuse(Pointer, pointer, "its pointer leads into the label itself")
	}
}

func (d *description) isText() bool {
	return symbol(d.block.Get("INTERCHANGE_FORMAT")) != "BINARY" && !slices.Contains(arrayKinds, classOf(d.block))
}

// afterLines returns the offset that follows so many lines, or -1. It looks only at a file's first 64 MiB.
func (d *description) afterLines(lines int64) (offset int64) {
	if d.NoData {
		return -1
	}
	file, err := d.Open(d.path)
	if err != nil {
		return -1
	}
	defer file.Close()
	in := bufio.NewReader(io.LimitReader(file, 64<<20))
	for lines > 0 {
		line, err := in.ReadSlice('\n')
		offset += int64(len(line))
		if err == nil {
			lines--
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return -1
		}
	}
	return offset
}

// checkPacking refuses rows or lines that may each have a record to themselves, though the label gives them no padding.
func (d *description) checkPacking(count, length int64) {
	record := d.recordBytes()
	records, _ := odl.Integer(d.file.Get("FILE_RECORDS"))
	if count > 1 && length < record && record%length != 0 && records-d.offset/record == count {
		d.refuse(Definition, d.block, "its %d rows or lines have %d bytes each, but FILE_RECORDS gives each a record of %d",
			count, length, record)
	}
}

// bytes describes a header, a text, or any other object without a structure.
func (d *description) bytes(class string) {
	switch {
	case class == "HEADER" || class == "HISTORY":
		d.node.Name = "Header"
	case class == "TEXT" || class == "DOCUMENT" || symbol(d.block.Get("INTERCHANGE_FORMAT")) == "ASCII":
		d.node.Name = "Stream_Text"
	default:
		d.node.Name = "Encoded_Byte_Stream"
	}
	length, _ := odl.Integer(d.block.Get("BYTES"))
	if records, _ := odl.Integer(d.block.Get("RECORDS")); length <= 0 && records < 1<<31 {
		length = records * d.recordBytes()
	}
	if length > 0 {
		d.set(d.node, "object_length", itoa(length))
	}
	d.set(d.node, "parsing_standard_id", d.block.Get("HEADER_TYPE"))
}
