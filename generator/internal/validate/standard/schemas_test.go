package standard

import (
	library "github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
)

// schemas lets a product hold anything, but is strict about a thing.
var schemas = all(put("schemas/absent.xsd", `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:p="http://pds.nasa.gov/pds4/pds/v1"
targetNamespace="http://pds.nasa.gov/pds4/pds/v1" elementFormDefault="qualified">
<complexType name="open"><sequence><any processContents="lax" maxOccurs="unbounded"/></sequence></complexType>
<element name="Product_Bundle" type="p:open"/><element name="Product_Collection" type="p:open"/><element name="Product_Observational" type="p:open"/>
<element name="thing"><complexType><sequence><element name="size" type="int"/><element name="id" type="ID" maxOccurs="2"/>
<element name="ref" type="IDREF"/></sequence><attribute name="unit" use="required"/></complexType></element></schema>`),
	put("schemas/absent.sch", `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><ns prefix="p" uri="http://pds.nasa.gov/pds4/pds/v1"/>
<pattern><rule context="p:size"><assert test=". > 0">positive</assert><assert test=". != 13" role="warning">unlucky</assert></rule></pattern></schema>`))

var thing = all(schemas, holding(`<thing unit="m"><size>1</size><id>x</id><id>y</id><ref>x</ref></thing>`))

var schemaPairs = []pair{
	{xsd.XSDSchemaLocation, thing, swap("absent.xsd", "absent.xsd odd")},
	{library.XSDUnreadableSchema, thing, put("schemas/absent.xsd", "<")},
	{xsd.XSDUndeclaredElement, thing, ofClass("Product_Unknown")},
	{xsd.XSDUnexpectedElement, thing, swap("</thing>", "<nonsense/></thing>")},
	{xsd.XSDMissingElement, thing, swap("<ref>x</ref>", "")},
	{xsd.XSDElementOrder, thing, swap("<size>1</size><id>x</id><id>y</id>", "<id>x</id><size>1</size>")},
	{xsd.XSDUnexpectedText, thing, swap("</thing>", "words</thing>")},
	{xsd.XSDInvalidValue, thing, swap("<size>1", "<size>1.5")},
	{xsd.XSDMissingAttribute, thing, swap(` unit="m"`, "")},
	{xsd.XSDUnexpectedAttribute, thing, swap("<size>", `<size a="1">`)},
	{xsd.XSDInvalidNil, thing, swap("<size>", `<size xsi:nil="true">`)},
	{xsd.XSDInvalidType, thing, swap("<size>", `<size xsi:type="open">`)},
	{xsd.XSDDuplicateID, thing, swap("<id>y", "<id>x")},
	{xsd.XSDUnknownID, thing, swap("<ref>x", "<ref>z")},
	{schematron.SchematronAssertion, thing, swap("<size>1", "<size>0")},
	{schematron.SchematronAdvice, thing, swap("<size>1", "<size>13")},
	{schematron.SchematronFailed, thing, swap("<size>1", "<size>one")},
	{library.SchematronUnreadable, thing, put("schemas/absent.sch", "<")},
	{library.SchematronNotNamed, thing, swap("<?xml-model", "<?other")},
	{library.SchematronBadModel, thing, swap("schematypens", "type")},
	{library.SchematronUnpaired, thing, swap("absent.sch", "other.sch")},
}
