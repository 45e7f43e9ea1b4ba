package content

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

func check(t testing.TB, area, data string) []finding.Finding {
	doc, err := label.Parse([]byte(area))
	if err != nil {
		t.Fatal(err)
	}
	var found []finding.Finding
	checker := Checker{Severities: finding.Severities{TableBetweenFields: finding.Warning, ObjectUndescribed: finding.Warning}}
	file := File{Name: "data", Data: io.MultiReader(strings.NewReader(data)), Size: int64(len(data))}
	checker.Check(doc.Root, file, func(f finding.Finding) { found = append(found, f) })
	return found
}

// brief gives each finding as its code, with "!" for an error and its record.
func brief(found []finding.Finding) string {
	var words []string
	for _, f := range found {
		word := string(f.Code)
		if (finding.Severities{}).Of(f) == finding.Error {
			word += "!"
		}
		if f.Record > 0 {
			word += fmt.Sprint("@", f.Record)
		}
		if _, known := finding.Lookup(f.Code); !known || f.Fix == "" || strings.Contains(f.Message, "%!") {
			word += "(ill-formed)"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func area(objects ...string) string { return E("File_Area_Observational", objects...) }

func TestObjectsAreChecked(t *testing.T) {
	number := func(more ...string) string { return Field("Character", "n", "ASCII_Real", 1, 4, more...) }
	pair := Cell("a", "ASCII_String", Leaves("maximum_field_length 3")) + Cell("b", "ASCII_Integer")
	statistics := E("Field_Statistics", Leaves("minimum 1 maximum 5"))
	bit := func(first, last int) string {
		return E("Field_Bit", Leaves(fmt.Sprintf("name b data_type UnsignedBitString start_bit_location %d stop_bit_location %d", first, last)))
	}
	packed := func(bits string) string {
		return Binary(1, 1, Field("Binary", "p", "UnsignedByte", 1, 1, E("Packed_Data_Fields", bits)))
	}
	header := func(offset, length int) string {
		return E("Header", Leaves(fmt.Sprintf("offset %d object_length %d parsing_standard_id FITS", offset, length)))
	}
	sized := func(records, length int) string {
		return strings.Replace(Delimited(records, pair), "<records>", E("object_length", fmt.Sprint(length))+"<records>", 1)
	}
	for name, c := range map[string][3]string{
		"sound":            {Character(2, 6, number()), " 1.5\r\n    \r\n", ""},
		"not a number":     {Character(2, 6, number()), " 1.5\r\n NaN\r\n", "table.value_type!@2"},
		"constant as text": {Character(1, 6, number(Special("missing_constant N/A"))), " N/A\r\n", ""},
		"converted ends":   {Character(2, 6, number()), " 1.5\n 2.5\n", "object.past_end_of_file! table.line_end!@1 table.line_end!@2"},
		"ragged":           {Character(1, 6, number()), "1.5\r\n ", "table.record_length!@1"},
		"surplus":          {Character(1, 6, number()), " 1.5\r\n 2.5\r\n", "table.record_count@2 object.undescribed_bytes"},
		"between":          {Character(1, 7, number()), " 1.55\r\n", "table.between_fields@1"},
		"exact format":     {Character(2, 6, number(Leaves("validation_format %4.2f"))), "1.50\r\n 1.5\r\n", "table.value_format!@2"},
		"loose format":     {Character(2, 6, number(Leaves("field_format %4.1f"))), "   1\r\n1.55\r\n", "table.value_format@2"},
		"signed format":    {Character(0, 6, number(Leaves("field_format %-4.1f"))), "", "table.format_definition!"},
		"statistics": {
			Character(3, 6, number(statistics, Special("missing_constant -9"))), "-9.0\r\n   5\r\n 5.1\r\n", "table.value_range!@3",
		},
		"valid range":     {Character(1, 6, number(Special("valid_minimum 0"))), "  -1\r\n", "table.value_not_valid@1"},
		"overlap":         {Character(0, 9, number()+Field("Character", "m", "ASCII_Real", 4, 2)), "", "table.field_overlap!"},
		"outside":         {Character(0, 3, number()), "", "object.definition!"},
		"miscounted":      {strings.Replace(Character(0, 6, number()), "<Field_", "<fields>2</fields><Field_", 1), "", "table.member_count!"},
		"absurd count":    {Character(1<<62, 6, number()), "", "object.definition!"},
		"absurd record":   {Character(1, 1<<40, number()), "", "object.not_read!"},
		"bits overlap":    {packed(bit(1, 4) + bit(4, 8)), "x", "table.field_overlap!"},
		"bits outside":    {packed(bit(1, 9)), "x", "object.definition!"},
		"binary range":    {Binary(2, 1, Field("Binary", "n", "SignedByte", 1, 1, statistics)), "\x01\xff", "table.value_range!@2"},
		"delimited":       {Delimited(2, pair), "\"a,b\",1\r\n,\r\n", ""},
		"too few records": {Delimited(2, pair), "a,1\r\n", "table.record_count!"},
		"too many fields": {Delimited(1, pair), "a,1,2\r\n", "table.field_count!@1"},
		"too long":        {Delimited(1, pair), "abcd,1\r\n", "table.value_length!@1"},
		"quotes":          {Delimited(2, pair), "\"a\"\"\",1\r\n\"a\nb\",1\r\n", "table.quoting!@1 table.quoting!@2"},
		"marked, unended": {Delimited(1, pair), "\ufeffa,1", "table.line_end!@1 table.byte_order_mark"},
		"text statistics": {
			Delimited(4, Cell("a", "ASCII_String", statistics+Special("missing_constant N/A"))), "3\r\n6\r\nN/A\r\nabc\r\n",
			"table.value_range!@2 table.value_range!@4",
		},
		"range of dates": {
			Delimited(2, Cell("a", "ASCII_Date_YMD", Special("valid_maximum 2020-01-01"))), "2020-01-01\r\n2020-01-02\r\n",
			"table.value_not_valid@2",
		},
		"undated limits": {
			Delimited(1, Cell("a", "ASCII_Date_YMD", statistics)), "2020-01-02\r\n", "object.unusable_constant object.unusable_constant",
		},
		"of its length":    {sized(1, 5) + header(5, 6), "a,1\r\nSIMPLE", ""},
		"past its length":  {sized(2, 5), "a,1\r\nb,2\r\n", "object.definition"},
		"surplus within":   {sized(1, 10) + header(10, 6), "a,1\r\nb,2\r\nSIMPLE", "table.record_count@2"},
		"two lines in one": {Character(1, 12, number()), " 1.5\r\n 2.5\r\n", "table.record_length@1 table.between_fields@1"},
		"bits miscounted":  {packed(Leaves("bit_fields 2") + bit(1, 4)), "x", "table.member_count"},
		"scaled to zero": {
			Array("UnsignedByte", "scaling_factor 0.1 value_offset -0.3", E("Object_Statistics", Leaves("maximum_scaled_value 0")), 2),
			"\x00\x03", "",
		},
		"a step too far": {
			Array("UnsignedMSB4", "scaling_factor 1 value_offset -1e9", E("Object_Statistics", Leaves("maximum_scaled_value 0")), 1),
			"\x3b\x9a\xca\x01", "array.value_range!",
		},
		"time of day": {
			Delimited(3, Cell("a", "ASCII_Time", Special("valid_minimum 01:00 valid_maximum 12:00:00"))), "12:00:00\r\n00:59Z\r\n23:00:00\r\n",
			"table.value_not_valid@2 table.value_not_valid@3",
		},
		"format of reals": {
			Character(0, 6, Field("Character", "n", "ASCII_Integer", 1, 4, Leaves("field_format %4.0f"))), "", "table.format_definition",
		},
		"format too wide": {Character(0, 6, number(Leaves("field_format %7.2f"))), "", "table.format_definition"},
		"cut string":      {Delimited(0, Cell("a", "ASCII_String", Leaves("field_format %-5.3s"))), "", "table.format_definition"},
		"two formats":     {Character(0, 6, number(Leaves("field_format %4.1f validation_format %4.2f"))), "", "table.format_definition"},
		"exact sign":      {Character(2, 6, number(Leaves("validation_format %+4.1f"))), "+1.5\r\n 1.5\r\n", "table.value_format@2"},
		"exact exponent": {
			Character(3, 11, Field("Character", "n", "ASCII_Real", 1, 9, Leaves("validation_format %9.2e"))),
			" 1.50e+00\r\n15.00e-01\r\n 1.50E+00\r\n", "table.value_format@2 table.value_format@3",
		},
		"padded": {Delimited(1, pair), "a   ,1\r\n", "table.value_length@1"},
		"summed": {
			strings.Replace(header(0, 6), "<offset>", Leaves("md5_checksum e5564829e2f85f6a6873a9d5c4f26d09")+"<offset>", 1), "SIMPLE", "",
		},
		"short array": {Array("SignedMSB2", "", "", 2), "abc", "object.past_end_of_file!"},
		"array range": {Array("SignedMSB2", "", E("Object_Statistics", Leaves("minimum 0")), 2), "\x00\x01\xff\xff", "array.value_range!"},
		"scaled range": {
			Array("UnsignedByte", "scaling_factor -2", E("Object_Statistics", Leaves("minimum_scaled_value -4")), 2), "\x02\x03",
			"array.value_range!",
		},
		"pattern of bits": {
			Array("IEEE754LSBSingle", "", Special("missing_constant 0xFF7FFFFB valid_minimum 0.1"), 3),
			"\xfb\xff\x7f\xff\xcd\xcc\xcc\x3d\x00\x00\x00\x00", "array.value_not_valid",
		},
		"unusable constant": {Array("UnsignedByte", "", Special("missing_constant none"), 1), "x", "object.unusable_constant"},
		"headers":           {header(5, 6) + header(0, 6), "SIMPLE = T ", "object.out_of_order object.overlap! object.header"},
	} {
		if got := brief(check(t, area(c[0]), c[1])); got != c[2] {
			t.Errorf("%s: got %q, want %q", name, got, c[2])
		}
	}
}

func TestTypesHaveTheirForms(t *testing.T) {
	for dataType, c := range map[string][2]string{
		"ASCII_Real":                    {"1 +1. -.5 1E-300", ". e5 1e 1e999 INF 0x1 1_0 1D3"},
		"ASCII_Integer":                 {"-9223372036854775808 +007", "9223372036854775808 1.0 -"},
		"ASCII_NonNegative_Integer":     {"18446744073709551615", "-1 18446744073709551616"},
		"ASCII_Numeric_Base16":          {"ffffffffffffffffF", "-1 0x1 g"},
		"ASCII_Numeric_Base8":           {"17", "8"},
		"ASCII_Boolean":                 {"true 0", "True 2"},
		"ASCII_Date_YMD":                {"2020 2020-02 2020-02-29Z -0001-01-01", "2021-02-29 2020-13 2020-001 2020-01-01T00 20"},
		"ASCII_Date_Time_DOY":           {"2016-366T23:59:60.5 2020-001T23:59", "2021-366 2020-001T 2020-001T12:00:60 2020-001T1 2020-001T24:01"},
		"ASCII_Date_Time_YMD_UTC":       {"2020Z 2020-01-01T00:00:00.1Z", "2020-01-01T00:00:00 2020-01T00Z 2020-01-01T00:00:00.Z"},
		"ASCII_Time":                    {"23 23:59Z", "25 23:60"},
		"ASCII_LIDVID":                  {"urn:nasa:pds:a.b::1.10", "urn:nasa:pds:a urn:nasa:pds:A::1.0 urn:nasa::1.0"},
		"ASCII_DOI":                     {"10.1/x", "11.1/x"},
		"ASCII_BibCode":                 {"1974AJ.....79..819H", "1974AJ"},
		"ASCII_AnyURI":                  {"https://a.example/b%20c", "a%2 <a>"},
		"ASCII_File_Specification_Name": {"a/b/c.d a.b", "a/ a.b/c.d ../a.b _a.b"},
		"ASCII_String":                  {"a~", "é"},
		"UTF8_String":                   {"é", "\xe9"},
	} {
		for i, want := range []string{"", "table.value_type!@1"} {
			for text := range strings.FieldsSeq(c[i]) {
				if got := brief(check(t, area(Delimited(1, Cell("a", dataType))), text+"\r\n")); got != want {
					t.Errorf("%q as %s: got %q", text, dataType, got)
				}
			}
		}
	}
}

func TestRepeatedFaultsAreCountedWithoutAllocating(t *testing.T) {
	run := func(records int) float64 {
		described, data := area(Delimited(records, Cell("a", "ASCII_Real")+Cell("b", "ASCII_Real"))), strings.Repeat("x,1.5\r\n", records)
		return testing.AllocsPerRun(1, func() {
			var total int64
			for _, f := range check(t, described, data) {
				total += f.Count()
			}
			if total != int64(records) {
				t.Errorf("counted %d of %d faults", total, records)
			}
		})
	}
	few := run(10)
	if many := run(100_000); many > few+50 {
		t.Errorf("%v allocations for 10 faults, and %v for 100,000", few, many)
	}
}

func TestSupplementalTablesFollowTheirRules(t *testing.T) {
	described := E("File_Area_Metadata",
		Delimited(3, Cell("id", "ASCII_LIDVID_LID")+Cell("geom:phase_angle", "ASCII_Real")+Cell("Sun Angle", "ASCII_Real")))
	got := brief(check(t, described, "urn:a:b:c::1.0,1,2\r\nurn:a:b:c::1.0,1,2\r\nurn:a:b:c,1,2\r\n"))
	if want := "supplement.field_name supplement.record@2 supplement.record@3"; got != want {
		t.Errorf("got %q", got)
	}
}

func box(kind, content string) string {
	return "\x00\x00\x00" + string([]byte{byte(8 + len(content))}) + kind + content
}

// pdf returns a file of one page, with more entries in its catalog.
func pdf(metadata, more string) string {
	text, index := "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
	for i, object := range []string{
		"<</Type/Catalog/Pages 2 0 R/Metadata 4 0 R" + more + ">>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]>>",
		fmt.Sprintf("<</Type/Metadata/Subtype/XML/Length %d>>\nstream\n%s\nendstream", len(metadata), metadata),
	} {
		index += fmt.Sprintf("%010d 00000 n \n", len(text))
		text += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return text + index + fmt.Sprintf("trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", len(text))
}

func TestEncodedFilesAreWhatTheyClaim(t *testing.T) {
	const claim = `<a pdfaid:part="1"><pdfaid:conformance>B</pdfaid:conformance></a>`
	movie := box("ftyp", "mp42") + box("mdat", "...") + box("moov", box("trak", box("stsd", "12345678"+box("avc1", ""))))
	wave := "RIFF....WAVEfmt \x01\x00\x00\x00..data\x02\x00\x00\x00.."
	// The first segment holds a thumbnail's end marker, and the first chunk the word IEND.
	const jpeg = "\xff\xd8\xff\xe1\x00\x08\xff\xd8\xff\xd9..\xff\xda\x00\x02.\xff\x00\xff\xd0.\xff\xff\xd9"
	const png = "\x89PNG\r\n\x1a\n\x00\x00\x00\x04tEXtIEND....\x00\x00\x00\x00IEND...."
	trailer := strings.Repeat("trailer ", headSize)
	large := "%PDF-1.4" + strings.Repeat(" ", maxParsedPDF)
	for i, c := range [][3]string{
		{"JPEG", jpeg, ""}, {"JPEG", jpeg + trailer, ""}, {"JPEG", jpeg[:len(jpeg)-2], "encoding.broken!"},
		{"JPEG", jpeg[:11], "encoding.broken!"}, {"JPEG", "\xff\xd8\xff\xe1\x01\x00\xff\xd9", "encoding.broken"},
		{"PNG", png, ""}, {"PNG", png + trailer, ""}, {"PNG", png[:18], "encoding.broken!"}, {"PNG", "", "encoding.broken!"},
		{"MP4/H.264", movie + trailer, ""}, {"WAV", wave + trailer, ""},
		{"MPEG-4", box("ftyp", "") + box("moov", box("hdlr", "12345678vide")), "encoding.mismatch"},
		{"UTF-8 Text", strings.Repeat("é€\r\n", 40_000), ""}, {"UTF-8 Text", "caf\xe9\n", "text.encoding"},
		{"UTF-8 Text", "\xc3", "text.encoding"},
		{"UTF-8 Text", "a\x00\r\x00\n\x00", "text.encoding"}, {"7-Bit ASCII Text", "a\n\x00\x00", ""}, {"7-Bit ASCII Text", "é", "text.encoding"},
		{"UTF-8 Text", "a\r\nb\n", "text.line_end"}, {"UTF-8 Text", "a\rb", "text.line_end"}, {"UTF-8 Text", "<HTML>", "document.format"},
		{"WAV", wave, ""}, {"WAV", wave[:len(wave)-1], "encoding.broken!"},
		{"MP4/H.264", movie, ""}, {"MP4/H.264/AAC", movie, "encoding.broken!"}, {"MP4/H.264", movie[:30], "encoding.broken!"},
		{"GIF", "GIF89a", ""}, {"TIFF", "GIF89a", "encoding.mismatch"},
		{"HTML 4.01", "\ufeff <HTML>", ""}, {"LaTEX", "<html>", "encoding.mismatch"},
		{"PDF", pdf("none", ""), "encoding.not_pdfa!"}, {"PDF/A", pdf(claim, ""), ""}, {"PDF/A", pdf("none", ""), "encoding.not_pdfa!"},
		{"PDF/A", pdf(strings.Replace(claim, "1", "2", 1), ""), "encoding.not_pdfa!"},
		{"PDF/A", pdf(claim, "/Names<</EmbeddedFiles<<>>>>"), "encoding.not_pdfa!"}, {"PDF/A", "%PDF-1.4 " + claim, "encoding.not_pdfa!"},
		{"PDF/A", large + claim, ""}, {"PDF/A", large, "encoding.not_pdfa!"},
	} {
		if found := check(t, E("Document_File", E("document_standard_id", c[0])), c[1]); brief(found) != c[2] {
			t.Errorf("case %d, %s: got %+v", i, c[0], found)
		}
	}
}

func FuzzCheck(f *testing.F) {
	f.Add(area(Delimited(2, Cell("a", "ASCII_Time")+Group("Delimited", 2, 0, 0, Cell("b", "ASCII_Real", Leaves("field_format %4.1f"))))),
		"\"1\n\",2,3\r\n")
	f.Add(area(Character(2, 6, Group("Character", 2, 1, 4, Field("Character", "n", "ASCII_Integer", 1, 2)))), " 1 2\r\n")
	f.Add(area(Array("SignedMSB2", "value_offset 1", Special("valid_maximum 1"), 1, 2)), "abcd")
	f.Add(E("Document_File", E("document_standard_id", "MPEG-4")), box("ftyp", "")+box("moov", box("stsd", "")))
	f.Fuzz(func(t *testing.T, described, data string) {
		if _, err := label.Parse([]byte(described)); err == nil {
			check(t, described, data)
		}
	})
}

func TestValuesThatToolsReadMayStillLackTheExactForm(t *testing.T) {
	for dataType, c := range map[string][2]string{
		"ASCII_Date_Time_YMD": {
			"2012-06-30T23:59:60 2024-02-24 2040-12-31T23:59:60Z", "2012-02-01T23:59:60 2013-06-30T23:59:60 2012-02-01T24:00:00",
		},
		"ASCII_Date_Time_DOY":       {"2012-182T23:59:60 2400", "2012-181T23:59:60"},
		"ASCII_Time":                {"23:59:60", "24 24Z 24:00:00"},
		"ASCII_VID":                 {"0.1 10.0", "1.01 01.0"},
		"ASCII_LIDVID_LID":          {"urn:a:b:01:d.02:e::1.0", "urn:a:b:c::1.01 urn:a:b:c:d:e:f urn:a:b:_c"},
		"ASCII_NonNegative_Integer": {"007", "+7"},
	} {
		for i, want := range []string{"", "table.value_form@1"} {
			for text := range strings.FieldsSeq(c[i]) {
				if got := brief(check(t, area(Delimited(1, Cell("a", dataType))), text+"\r\n")); got != want {
					t.Errorf("%q as %s: got %q", text, dataType, got)
				}
			}
		}
	}
}
