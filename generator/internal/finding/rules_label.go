package finding

// Codes for a label taken alone.
const (
	LabelMalformed      Code = "label.malformed"
	LabelTooLarge       Code = "label.too_large"
	LabelUnrecognized   Code = "label.unrecognized"
	LabelNoIdentifier   Code = "label.no_identifier"
	LabelExtension      Code = "label.extension"
	LabelNamespace      Code = "label.namespace"
	LabelNamespaceForm  Code = "label.namespace_form"
	LabelEncoding       Code = "label.encoding"
	LabelLocalReference Code = "label.local_reference"
	LabelTimeOrder      Code = "label.time_order"
	LabelTimeForm       Code = "label.time_form"
	LabelHexCase        Code = "label.hex_case"
	LabelUnit           Code = "label.unit"
	LabelCitation       Code = "label.citation"
	LabelFootprint      Code = "label.footprint"
	LabelModelVersions  Code = "label.model_versions"
	LabelSuperseded     Code = "label.superseded"
	LabelCheckFailed    Code = "label.check_failed"

	IdentifierLID       Code = "identifier.lid_syntax"
	IdentifierVID       Code = "identifier.vid_syntax"
	IdentifierForm      Code = "identifier.form"
	IdentifierReference Code = "identifier.reference_syntax"
	IdentifierLineBreak Code = "identifier.line_break"
	IdentifierLocal     Code = "identifier.local"

	ContextNotFound Code = "context.not_found"
	ContextMismatch Code = "context.mismatch"
)

var labelRules = []Rule{
	{LabelMalformed, Error, "A label is not well-formed XML",
		"No XML tool can read a label with a syntax fault, so nothing else in it can be checked. " +
			"Declared entities and nesting past the reader's limit are refused in the same way.", "3"},
	{LabelTooLarge, Error, "A label is too large to read",
		"A label is held in memory whole, so there is a limit to its size, far above that of real ones.", ""},
	{LabelUnrecognized, Warning, "An XML file is neither a label nor described by one",
		"A label's root element is one of the Product classes. Any other XML file is data, and needs a label " +
			"of its own.", "3"},
	{LabelNoIdentifier, Error, "A label has no logical identifier",
		"Every product is known by the logical_identifier in its Identification_Area. " +
			"Without one it cannot be listed, cited or found.", "2A.3"},
	{LabelExtension, Error, "A label's name has the wrong extension",
		"A label's name ends in .xml or .lblx. Other files are not looked at for labels.", "3"},
	{LabelNamespace, Error, "A label is not in the PDS4 namespace",
		"The root element must be in the namespace http://pds.nasa.gov/pds4/pds/v1.", "6B"},
	{LabelNamespaceForm, Warning, "A namespace does not have the standard's form",
		"It is in lower case, begins with http://, and ends in a version such as v1. Within PDS it begins with http://pds.nasa.gov/pds4/.", "6B.3"},
	{LabelEncoding, Warning, "A label is not in UTF-8",
		"PDS4 text is ASCII or UTF-8. A label in another encoding is still read.", "6A.4"},
	{LabelLocalReference, Error, "A local reference leads nowhere",
		"Each local_identifier_reference must equal a local_identifier of the same label.", "6D.1"},
	{LabelTimeOrder, Warning, "An observation stops before it starts",
		"A search by time cannot find a product whose stop_date_time is earlier than its start_date_time.", "5A.2"},
	{LabelTimeForm, Warning, "A time in a label names no real instant",
		"The day exists in the Gregorian calendar, hours end at 23, and only a real leap second is second 60.", "5A.2"},
	{LabelHexCase, Warning, "A hexadecimal number mixes upper and lower case",
		"The letters of a checksum or a special constant are all in one case.", "6E.3.1"},
	{LabelUnit, Warning, "A unit has two prefixes",
		"Prefixes are reduced: a millikilometre is written m.", "7E"},
	{LabelCitation, Warning, "A DOI has no authors or editors",
		"A bundle or collection that has a DOI names who is to be cited.", "9C.2"},
	{LabelFootprint, Warning, "A map's bounding box disagrees with its projection",
		"The projection, the upper left corner and the size of the image fix what a map covers. Tools that take the box " +
			"from the four corners get it wrong around a pole and across 180°, and a search that trusts the box then misses the map.", ""},
	{LabelModelVersions, Warning, "Labels use several versions of the information model",
		"The standard allows this, and each label is checked against its own version. " +
			"It is reported once, because it often means that some labels were left out of an update.", "6D.3.2"},
	{LabelSuperseded, Note, "A bundle or collection label is set aside for another",
		"Where several versions lie side by side, the one named as the input is judged, or else the newest, " +
			"with the collections that it lists. The others are still read, but their errors count as " +
			"warnings and their members need not be present.", "6D.3.1"},
	{LabelCheckFailed, Error, "A check broke down on this label",
		"This is a defect in pdssite. The label is not known to be valid; all others were checked as usual.", ""},

	{IdentifierLID, Error, "A logical identifier is not well formed",
		"A LID is \"urn\" and three to five more fields, joined by single colons, of up to 255 characters in all. " +
			"Fields hold lower-case letters, digits, dashes, periods and underscores.", "6D.2"},
	{IdentifierVID, Error, "A version identifier is not well formed",
		"A product's version is two integers joined by a period, such as 1.0 or 2.13.", "6D.3.1"},
	{IdentifierForm, Warning, "An identifier departs from the standard's form",
		"A bundle's LID has four fields, a collection's five and any other product's six. Each field begins " +
			"with a letter or digit. The parts of a version have no leading zeros. Supplemental metadata " +
			"are named metadata_*, and an external product has no archive's prefix.", "6D.2"},
	{IdentifierReference, Warning, "A reference is not a well-formed identifier",
		"A lid_reference holds a LID, and a lidvid_reference a LID, two colons and a version. " +
			"Where the label's schema forbids the value too, that is an error of its own.", "6D.3.1"},
	{IdentifierLineBreak, Error, "An identifier is broken across lines",
		"Many tools compare references as they stand, so one with a line break matches nothing.", "6D"},
	{IdentifierLocal, Warning, "A local identifier is repeated, or not well formed",
		"It is unique within its label, begins with a letter or underscore, and holds ASCII letters, digits, underscores, dashes and colons.", "6D.1"},

	{ContextNotFound, Error, "A context product is not registered",
		"A reference to an investigation, instrument, host, target, facility or telescope must lead to a " +
			"context product in the input or in the list given with --context. Without that list this is not checked.", "8B.3"},
	{ContextMismatch, Warning, "A context product is registered under another name or type",
		"The name and type beside a reference should be ones that the context product itself gives, " +
			"or searches by name will miss the product. Letter case does not matter.", "8B.2"},
}
