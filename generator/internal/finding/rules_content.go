package finding

// Codes for data objects and what they hold.
const (
	ObjectDefinition  Code = "object.definition"
	ObjectTooLarge    Code = "object.not_read"
	ObjectOverlap     Code = "object.overlap"
	ObjectOrder       Code = "object.out_of_order"
	ObjectPastEnd     Code = "object.past_end_of_file"
	ObjectUndescribed Code = "object.undescribed_bytes"
	ObjectConstant    Code = "object.unusable_constant"
	ObjectHeader      Code = "object.header"
	ObjectMD5Mismatch Code = "object.checksum_mismatch"
	ObjectClass       Code = "object.general_class"
	ObjectComposite   Code = "object.composite"

	TableCounts        Code = "table.member_count"
	TableFieldNumber   Code = "table.field_number"
	TableBitLength     Code = "table.bit_length"
	TableFieldOverlap  Code = "table.field_overlap"
	TableFormatUnfit   Code = "table.format_definition"
	TableRecordCount   Code = "table.record_count"
	TableRecordLength  Code = "table.record_length"
	TableLineEnd       Code = "table.line_end"
	TableBOM           Code = "table.byte_order_mark"
	TableFieldCount    Code = "table.field_count"
	TableDelimiter     Code = "table.first_delimiter"
	TableQuoting       Code = "table.quoting"
	TableBetweenFields Code = "table.between_fields"
	TableValueType     Code = "table.value_type"
	TableValueForm     Code = "table.value_form"
	TableValueLength   Code = "table.value_length"
	TableValueFormat   Code = "table.value_format"
	TableValueRange    Code = "table.value_range"
	TableValueInvalid  Code = "table.value_not_valid"
	SourceTable        Code = "table.source_product"

	ArrayValueRange   Code = "array.value_range"
	ArrayValueInvalid Code = "array.value_not_valid"

	EncodingBroken   Code = "encoding.broken"
	EncodingMismatch Code = "encoding.mismatch"
	EncodingPDFA     Code = "encoding.not_pdfa"
	TextEncoding     Code = "text.encoding"
	TextLineEnd      Code = "text.line_end"
	DocumentFormat   Code = "document.format"
	DocumentCount    Code = "document.count"

	SupplementTable     Code = "supplement.table"
	SupplementFieldName Code = "supplement.field_name"
	SupplementRecord    Code = "supplement.record"
)

var contentRules = []Rule{
	{ObjectDefinition, Error, "A table's or array's description cannot be followed",
		"Fields lie within their group and record, and bit fields within their field. A binary field is as long as its type, " +
			"and a group's length is that of all its repetitions. An array has one Axis_Array for each axis.", "4"},
	{ObjectTooLarge, Error, "An object is past the limits of reading, and was not checked",
		"A record may have 32 MiB and 2,097,152 values.", ""},
	{ObjectOverlap, Error, "Two data objects share bytes",
		"Each object starts where the one before it ends, or later.", "2B.1.1"},
	{ObjectOrder, Warning, "Data objects are not listed in the order of their offsets",
		"Some readers take a file's objects in the label's order.", "2B.1.1"},
	{ObjectPastEnd, Error, "A data object does not fit in its file",
		"The file was cut short, or the label's offset, counts or lengths are wrong.", "4"},
	{ObjectUndescribed, Off, "No object describes the end of a file",
		"Such bytes may be padding, as in FITS files, or data that the label forgot.", "2B.1.1"},
	{ObjectConstant, Warning, "A special constant or statistic is no value of its data type",
		"It can match no value, and was left out of the checks.", "5"},
	{ObjectHeader, Warning, "A header does not begin as its standard demands",
		"A FITS header begins with SIMPLE or XTENSION, and a VICAR header with LBLSIZE. Its offset may be wrong.", "4C"},
	{ObjectMD5Mismatch, Warning, "A data object's MD5 checksum differs from its label's",
		"The checksum of a table, array or other object covers its own bytes. One without a length runs up to the next, or to the end of the file.", "6D.3.1"},
	{ObjectClass, Warning, "An array is described by too general a class",
		"The most specific class that suits an object must be used. An array that a Local_Internal_Reference leads to is exempt.", "9F"},
	{ObjectComposite, Warning, "A composite structure does not hold together",
		"Its components are data objects of its own file. Exactly one is primary, and each is related to another.", "9H"},

	{TableCounts, Error, "A record or group miscounts its fields or groups",
		"The attributes fields, groups and bit_fields count direct members only, each once.", "4B.2"},
	{TableFieldNumber, Warning, "A field or group has the wrong number",
		"Fields are numbered from 1 within their record or group, and so are groups, each apart from the other.", "4B.2"},
	{TableBitLength, Warning, "A bit field is too long",
		"An integer that is stored as a bit string has at most 64 bits.", "5C.4"},
	{TableFieldOverlap, Error, "Fields overlap, or are out of order",
		"Fields and bit fields are defined in the order in which they are stored, and share no bytes or bits.", "4B.1"},
	{TableFormatUnfit, Error, "A field's format does not suit its type",
		"A string's format never begins with %+, nor a number's with %-. The specifier suits the data type, " +
			"and in a character table the width is the field's length.", "4B.1.2"},
	{TableRecordCount, Error, "A table has another number of records than its label says",
		"Tools read as many records as the label's records attribute gives, so they miss data or fail.", "4B"},
	{TableRecordLength, Error, "A record has the wrong length",
		"In a character table every record has record_length bytes, its line end included. A delimited one has at most maximum_record_length.", "4B"},
	{TableLineEnd, Error, "A record does not end with the declared delimiter",
		"Every record, the last too, ends as record_delimiter says. Editors, Git and FTP may convert line ends.", "4C.1"},
	{TableBOM, Warning, "A table begins with a byte order mark",
		"Most readers take the mark for part of the first value.", "4C.1"},
	{TableFieldCount, Error, "A delimited record has the wrong number of fields",
		"Every record has the fields that the label describes. A value that holds the delimiter must be quoted.", "4C.1"},
	{TableDelimiter, Warning, "A table's first delimiter is not the declared one",
		"The first comma, semicolon, vertical bar or tab outside quotes sets the delimiter, for programs that do not read the label.", "4C.1"},
	{TableQuoting, Error, "A field holds a stray quote or a line break",
		"Quotes only bracket a whole field, which then holds none. No field holds a line break.", "4C.1"},
	{TableBetweenFields, Off, "A character record has text between its fields",
		"Anything there but blanks, quotes and delimiters suggests that a field is longer than its label says.", "4B.1.1"},
	{TableValueType, Error, "A value is not of its field's data type",
		"Blank values and special constants are accepted. NaN and infinities are not allowed in text.", "5A"},
	{TableValueForm, Warning, "A value can be read, but does not have the standard's exact form",
		"Hours end at 23, and only a real leap second is second 60. A non-negative integer has no sign, and a version no leading zero. " +
			"A LID has at most six fields, each beginning with a letter or digit.", "5A"},
	{TableValueLength, Error, "A value is longer than maximum_field_length",
		"The length counts bytes, without the bracketing quotes.", "4C.2"},
	{TableValueFormat, Error, "A value does not have its field's format",
		"A validation_format must be matched exactly. A field_format gives the greatest width and precision.", "4B.1.2"},
	{TableValueRange, Error, "A value lies outside its field's statistics",
		"Field_Statistics gives the least and the greatest stored value, special constants aside. " +
			"Text that is no number cannot meet them.", ""},
	{TableValueInvalid, Warning, "A value lies outside its field's valid range",
		"It is beyond valid_minimum or valid_maximum, and is none of the special constants.", ""},
	{SourceTable, Warning, "A table of source products departs from the standard",
		"Its fields are parted by commas, and the first is one of five reference types. An internal source is a LIDVID. " +
			"An external one has an identifier, and a DOI or a curating facility.", "8A.3"},

	{ArrayValueRange, Error, "An element lies outside its array's statistics",
		"Object_Statistics gives the least and the greatest value, stored and scaled, special constants aside.", ""},
	{ArrayValueInvalid, Warning, "An element lies outside its array's valid range",
		"It is beyond valid_minimum or valid_maximum, and is none of the special constants.", ""},

	{EncodingBroken, Error, "An image, sound or video is not in its declared format",
		"JPEG, PNG, WAV and MPEG-4 files must begin, and where the format says so end, as their standards demand. " +
			"Other bytes may follow. Video is H.264, and sound in MPEG-4 is AAC.", "4D"},
	{EncodingMismatch, Warning, "A file does not look like its declared format",
		"Its first bytes are not those of the format that the label names.", "4D"},
	{EncodingPDFA, Error, "A PDF file is not PDF/A-1",
		"A document in PDF, and any file labelled PDF/A, is PDF/A-1a or 1b. It must claim one of them, be readable and unencrypted, and hold " +
			"no scripts, attachments, layers, LZW or JPEG 2000. The rest of that profile is not checked.", "4D"},
	{TextEncoding, Warning, "Text is not in its declared encoding",
		"A readme, document, Stream_Text or header that is labelled 7-Bit ASCII Text has no other characters. All other text is UTF-8.", "6A"},
	{TextLineEnd, Warning, "A line of text does not end as it should",
		"Lines end as record_delimiter says. A document declares none, and ends all its lines alike, in CRLF or in LF.", "4C"},
	{DocumentFormat, Warning, "A document is in no format that PDS accepts",
		"One edition is PDF/A or flat text without markup. Figures outside a PDF are JPEG, GIF, PNG or TIFF, and videos only add to a text.", "8A.2.2"},
	{DocumentCount, Warning, "A document miscounts its editions or files",
		"document_editions counts the Document_Edition classes, and files each edition's Document_File classes.", "8A.2.2"},

	{SupplementTable, Warning, "A supplemental product is not laid out as the standard demands",
		"It has one character or delimited table, and perhaps a header. The first field is the LIDVID of the product described.", "9G"},
	{SupplementFieldName, Warning, "A supplemental field is not named as an attribute",
		"Each field has the name of a PDS4 attribute, with its dictionary's prefix unless that is the common one.", "9G"},
	{SupplementRecord, Warning, "A supplemental record names no product version, or repeats another",
		"Each record begins with a LIDVID. Several records of one product differ in the fields that follow.", "9G"},
}
