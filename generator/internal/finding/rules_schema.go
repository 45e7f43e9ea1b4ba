package finding

// The codes of a label's faults against its XML schemas and Schematron files.
const (
	XSDSchemaLocation      Code = "xsd.schema_location"
	XSDLocalAddress        Code = "xsd.local_address"
	XSDUnreadableSchema    Code = "xsd.unreadable_schema"
	XSDUndeclaredElement   Code = "xsd.undeclared_element"
	XSDUnexpectedElement   Code = "xsd.unexpected_element"
	XSDMissingElement      Code = "xsd.missing_element"
	XSDElementOrder        Code = "xsd.element_order"
	XSDUnexpectedText      Code = "xsd.unexpected_text"
	XSDInvalidValue        Code = "xsd.invalid_value"
	XSDMissingAttribute    Code = "xsd.missing_attribute"
	XSDUnexpectedAttribute Code = "xsd.unexpected_attribute"
	XSDInvalidNil          Code = "xsd.invalid_nil"
	XSDInvalidType         Code = "xsd.invalid_type"
	XSDDuplicateID         Code = "xsd.duplicate_id"
	XSDUnknownID           Code = "xsd.unknown_id"

	SchematronAssertion  Code = "schematron.assertion"
	SchematronAdvice     Code = "schematron.advice"
	SchematronFailed     Code = "schematron.evaluation_failed"
	SchematronUnreadable Code = "schematron.unreadable_file"
	SchematronNotNamed   Code = "schematron.not_named"
	SchematronBadModel   Code = "schematron.bad_xml_model"
	SchematronUnpaired   Code = "schematron.unpaired"
)

var schemaRules = []Rule{
	{XSDSchemaLocation, Error, "The label does not name its schemas properly",
		"The root element's xsi:schemaLocation must hold pairs of a namespace and the address of its XSD file, one pair for each namespace in use. Each file must define the namespace it is paired with.", "3"},
	{XSDLocalAddress, Warning, "A schema is named by a place that others cannot reach",
		"A label names its XSD and Schematron files by their addresses in the released repository, not by a path on somebody's disk.", "3"},
	{XSDUnreadableSchema, Error, "A schema that the label needs is damaged",
		"The file was found, but it is not a well-formed XML schema, so the label cannot be shown to conform to it.", "3"},
	{XSDUndeclaredElement, Error, "No schema declares the element",
		"The root element, and each element directly within Mission_Area or Discipline_Area, must be declared at the top level of a schema that the label names.", "3"},
	{XSDUnexpectedElement, Error, "An element is not allowed where it stands",
		"A class may hold only the elements that its schema lists, and no more often than the schema allows. Names are case-sensitive.", "3"},
	{XSDMissingElement, Error, "A required element is missing",
		"A class must hold every element that its schema marks as required.", "3"},
	{XSDElementOrder, Error, "Elements are out of order",
		"A class's elements must come in the order that its schema gives.", "3"},
	{XSDUnexpectedText, Error, "Text stands between elements",
		"A class holds elements only. Loose text is usually left over from editing.", "3"},
	{XSDInvalidValue, Error, "A value does not suit its type",
		"Each value must have the form, length and range that its schema gives, and be one of the listed values where there is a list, as there is for units.", "5A"},
	{XSDMissingAttribute, Error, "A required XML attribute is missing",
		"An element must carry the XML attributes that its schema requires. For a measured quantity, that is its unit.", "3"},
	{XSDUnexpectedAttribute, Error, "An XML attribute is not allowed",
		"An element may carry only the XML attributes that its schema declares for it.", "3"},
	{XSDInvalidNil, Error, "xsi:nil is misused",
		"Only an element that its schema declares nillable may have xsi:nil, and a nil element must be empty.", "3"},
	{XSDInvalidType, Error, "An element has no usable type",
		"xsi:type must name a type derived from the declared one, and an abstract element or type cannot be used directly.", "3"},
	{XSDDuplicateID, Error, "A local identifier is used twice",
		"A value of the type xs:ID, such as a local_identifier, must be unique within its label.", "5A"},
	{XSDUnknownID, Error, "A local reference leads nowhere",
		"A value of the type xs:IDREF, such as a local_identifier_reference, must equal an identifier in the same label.", "5A"},
	{SchematronAssertion, Error, "The label breaks a Schematron rule",
		"A dictionary's Schematron file lists permitted values and ties values to one another. The message is the dictionary's own.", "3"},
	{SchematronAdvice, Warning, "A Schematron rule advises a change",
		"The dictionary marks this rule as a warning or a note. Most such rules concern deprecated elements and values.", "3"},
	{SchematronFailed, Error, "A Schematron rule cannot be applied to the label",
		"The rule met something that it cannot work with, such as text where it compares numbers, or two elements where it expects one.", "3"},
	{SchematronUnreadable, Error, "A Schematron file that the label needs is damaged",
		"The file was found, but it is not well-formed Schematron, so the label cannot be shown to obey it.", "3"},
	{SchematronNotNamed, Warning, "The label names no Schematron file",
		"An xml-model instruction before the root element must name each dictionary's Schematron file. Without it, those rules are not applied.", "3"},
	{SchematronBadModel, Warning, "An xml-model instruction is incomplete",
		`The instruction needs an href, and schematypens="http://purl.oclc.org/dsdl/schematron". Other tools may ignore it otherwise.`, "3"},
	{SchematronUnpaired, Warning, "The XSD and Schematron files do not pair up",
		"A dictionary is an XSD file and a Schematron file of the same name and version. A label should name both.", "3"},
}
