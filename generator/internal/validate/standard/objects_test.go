package standard

import (
	"crypto/md5"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

func md5Of(text string) string { return fmt.Sprintf("%x", md5.Sum([]byte(text))) }

func renamed(object, from, to string) string { return strings.ReplaceAll(object, from+">", to+">") }

var (
	fixed = describing("t.tab", Character(2, 11,
		Field("Character", "n", "ASCII_Real", 1, 4, Leaves("field_number 1 validation_format %4.2f"), E("Field_Statistics", Leaves("maximum 5")),
			Special("valid_minimum 1"))+
			Field("Character", "v", "ASCII_VID", 6, 4, Leaves("field_number 2"))+Leaves("fields 2")), "1.50  1.0\r\n2.50 10.0\r\n")
	delimited = describing("t.csv", Delimited(2, Cell("a", "ASCII_String", Leaves("maximum_field_length 3"))+Cell("b", "ASCII_Integer")),
		"\"x;y\",1\r\nzzz,2\r\n")
	packed = describing("t.dat", Binary(1, 9, Field("Binary", "p", "UnsignedBitString", 1, 9, E("Packed_Data_Fields",
		E("Field_Bit", Leaves("name b data_type UnsignedBitString start_bit_location 1 stop_bit_location 64"))))), "123456789")
	vector = renamed(Array("UnsignedByte", "", Special("missing_constant 9 valid_minimum 1")+E("Object_Statistics", Leaves("maximum 5")), 2),
		"<Array", "<Array_1D")
	image = describing("t.dat",
		E("Header", Leaves("local_identifier head offset 0 object_length 6 parsing_standard_id FITS md5_checksum "+md5Of("SIMPLE")))+
			strings.NewReplacer("</Array>", "</Array_1D>", "<offset>0", "<offset>6").Replace(vector)+
			E("Composite_Structure", component("pixels", "has_primary_component"), component("head", "has_component"),
				E("Local_ID_Relation", Leaves("id_reference_from pixels id_reference_to head"))), "SIMPLE\x01\x05")
	stream = all(describing("t.txt",
		E("Stream_Text", Leaves("offset 0 record_delimiter Line-Feed"), E("parsing_standard_id", "7-Bit ASCII Text")), "one\ntwo\n"),
		swap("t.txt</file_name>", "t.txt</file_name><records>2</records>"))
	internalSources = describing("t.csv", renamed(Delimited(1, Cell("a", "ASCII_String")+Cell("b", "ASCII_LIDVID_LID")), "Table_Delimited",
		"Table_Delimited_Source_Product_Internal"),
		"data_to_raw_source_product, urn:nasa:pds:demo:data:b::1.0\r\n")
	externalSources = describing("t.csv",
		renamed(Delimited(1, strings.Repeat(Cell("a", "ASCII_String"), 4)), "Table_Delimited", "Table_Delimited_Source_Product_External"),
		"data_to_raw_source_product, GO-J:7400r.img,, JAXA\r\n")
	supplement = all(describing("t.csv", Delimited(1, Cell("id", "ASCII_LIDVID_LID")+Cell("thing", "ASCII_Real")), "urn:a:b:c::1.0,1\r\n"),
		func(files tree) { files.Edit("data/a.xml", "File_Area_Ancillary", "File_Area_Metadata") })
)

func component(id, kind string) string {
	return E("Local_ID_Reference", Leaves("id_reference_to "+id+" id_reference_type "+kind))
}

func encoded(name, standard, data string) func(tree) {
	return describing(name, E("Encoded_Image", Leaves("offset 0 encoding_standard_id "+standard)), data)
}

var objectPairs = []pair{
	{content.ObjectDefinition, fixed, swap("<field_location>6", "<field_location>60")},
	{content.ObjectTooLarge, fixed, swap("<record_length>11", "<record_length>1100000000")},
	{content.ObjectOverlap, image, swap("<offset>6", "<offset>5")},
	{content.ObjectOrder, image, swap("<offset>0", "<offset>7")},
	{content.ObjectPastEnd, image, swap("\x01\x05", "\x01")},
	{content.ObjectUndescribed, image, swap("\x01\x05", "\x01\x05\x00")},
	{content.ObjectConstant, image, swap("<missing_constant>9", "<missing_constant>none")},
	{content.ObjectHeader, image, swap("SIMPLE", "SAMPLE")},
	{content.ObjectMD5Mismatch, image, swap("SIMPLE", "SAMPLE")},
	{validate.ObjectClass, image, func(files tree) { files.Edit("data/a.xml", "Array_1D", "Array") }},
	{validate.ObjectComposite, image, swap("has_primary_component", "has_component")},
	{validate.ObjectComposite, image, swap("<id_reference_to>head", "<id_reference_to>lost")},
	{validate.ObjectComposite, image, swap("<id_reference_from>pixels", "<id_reference_from>head")},
	{content.ArrayValueRange, image, swap("\x01\x05", "\x01\x06")},
	{content.ArrayValueInvalid, image, swap("\x01\x05", "\x00\x05")},

	{content.TableCounts, fixed, swap("<fields>2", "<fields>3")},
	{content.TableFieldNumber, fixed, swap("<field_number>2", "<field_number>7")},
	{content.TableBitLength, packed, swap(">64<", ">65<")},
	{content.TableFieldOverlap, fixed, swap("<field_location>6", "<field_location>4")},
	{content.TableFormatUnfit, fixed, swap("%4.2f", "%5.2f")},
	{content.TableRecordCount, delimited, swap("zzz,2\r\n", "")},
	{content.TableRecordLength, fixed, swap("1.50  1.0", "1.50 1.0")},
	{content.TableLineEnd, delimited, swap("zzz,2\r", "zzz,2")},
	{content.TableBOM, delimited, swap(`"x;y"`, "\ufeffx")},
	{content.TableFieldCount, delimited, swap("zzz,2", "zzz,2,")},
	{content.TableDelimiter, delimited, swap(`"x;y"`, "x;y")},
	{content.TableQuoting, delimited, swap("zzz", `"z`)},
	{content.TableBetweenFields, fixed, swap("1.50 ", "1.505")},
	{content.TableValueType, delimited, swap("zzz,2", "zzz,z")},
	{content.TableValueForm, fixed, swap("10.0\r", "1.00\r")},
	{content.TableValueLength, delimited, swap("zzz", "zzzz")},
	{content.TableValueFormat, fixed, swap("2.50", " 2.5")},
	{content.TableValueRange, fixed, swap("2.50", "5.50")},
	{content.TableValueInvalid, fixed, swap("2.50", "0.50")},
	{content.SourceTable, internalSources, swap("data_to_raw", "data_to_old")},
	{content.SourceTable, internalSources, put("data/t.csv", "data_to_raw_source_product,urn:nasa:pds:demo:data:b\r\n")},
	{content.SourceTable, externalSources, swap(" JAXA", "")},
	{integrity.IntegrityReferenceNotFound, internalSources, swap(", urn:nasa:pds:demo:data:b", ",urn:nasa:pds:demo:data:c")},

	{content.TextEncoding, stream, swap("two", "twö")},
	{content.TextLineEnd, stream, swap("two\n", "two\r\n")},
	{validate.FileRecordCount, stream, swap("two\n", "two\nthree")},
	{content.EncodingBroken, encoded("t.jpg", "JPEG", "\xff\xd8\xff\xd9 and more"), swap("\xd9 and", " and")},
	{content.EncodingMismatch, encoded("t.gif", "GIF", "GIF89a"), swap("GIF89a", "PNG")},
	{content.EncodingPDFA, encoded("t.pdf", "PDF", "%PDF-1.4"), swap(">PDF<", ">PDF/A<")},

	{content.SupplementTable, supplement, swap("ASCII_LIDVID_LID", "ASCII_String")},
	{content.SupplementFieldName, supplement, swap(">thing<", ">Sun Angle<")},
	{content.SupplementFieldName, all(supplement, schemas), swap(">thing<", ">nothing<")},
	{content.SupplementRecord, supplement, swap("c::1.0,1", "c,1")},
}
