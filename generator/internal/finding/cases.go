package finding

// Kind is what a check says of a fault: a Code, or a *Case of one. Checks never
// choose a severity.
type Kind interface {
	// Of returns the finding as one of this kind.
	Of(Finding) Finding
}

// Of returns the finding with this code, and its rule's severity.
func (c Code) Of(f Finding) Finding {
	f.Code, f.Severity = c, ""
	return f
}

// Case is a circumstance in which a rule's findings have another severity.
type Case struct {
	Code      Code
	Severity  Severity
	When, Why string
}

// Of returns the finding with this case's code and severity.
func (c *Case) Of(f Finding) Finding {
	f.Code, f.Severity = c.Code, c.Severity
	return f
}

var withArticle = map[Severity]string{Error: "an error", Warning: "a warning", Note: "a note"}

// String returns a sentence to follow the rule's own.
func (c *Case) String() string {
	return "It is " + withArticle[c.Severity] + " " + c.When + ": " + c.Why + "."
}

// If returns the case where it applies, and else its plain rule.
func (c *Case) If(applies bool) Kind {
	if applies {
		return c
	}
	return c.Code
}

// Cases returns the cases of a rule.
func (c Code) Cases() []*Case { return cases[c] }

var cases = map[Code][]*Case{}

func newCase(code Code, severity Severity, when, why string) *Case {
	c := &Case{code, severity, when, why}
	cases[code] = append(cases[code], c)
	return c
}

// peerAllows is the commonest reason: an archive that PDS has accepted must not fail here.
const peerAllows = "NASA's validate lets it pass"

// Every departure from a rule's own severity.
var (
	MustBeLabel = newCase(LabelUnrecognized, Error,
		"for a .lblx file, or a file that was named as the input", "it cannot be meant as data")
	UndeclaredEncoding = newCase(LabelEncoding, Error,
		"where the XML declaration does not state the encoding", "XML tools then refuse the file")
	BreakBesideValue = newCase(IdentifierLineBreak, Warning,
		"for a break between the value and its tags, outside a bundle or collection", "the value is whole, and NASA's validate refuses it only within one")

	UnusedNamespace = newCase(XSDSchemaLocation, Warning,
		"for a wrong pair whose namespace no element uses", "nothing goes unchecked for it")
	AdviceIsNote = newCase(SchematronAdvice, Note,
		`where the rule's role is "info"`, "the dictionary says so")
	FailedAdvice = newCase(SchematronFailed, Warning,
		`where the rule's role is "warning"`, "breaking the rule would be no worse")
	FailedNote = newCase(SchematronFailed, Note,
		`where the rule's role is "info"`, "breaking the rule would be no worse")

	PathCanBeFollowed = newCase(FilePath, Warning,
		`for a ".", a ".." or a backslash in directory_path_name`, "the file can still be found")
	AboveSingleLabel = newCase(FileOutsideInput, Warning,
		"where a single label is the input and its directory_path_name leads upward", "the file may yet lie within the bundle")
	DeviceBaseName = newCase(NameProhibited, Warning,
		"for a device's name with an extension, such as aux.txt", peerAllows)

	UnreadInventoryFormat = newCase(InventoryFormat, Warning,
		"with --no-content", "the inventory is then read only for its members")
	UnreadInventoryRow = newCase(InventoryRow, Warning,
		"with --no-content", "the inventory is then read only for its members")
	MemberInTwoForms = newCase(InventoryDuplicateMember, Warning,
		"for a member that is listed with and without its version", peerAllows)
	UnrelatedDuplicate = newCase(IntegrityDuplicate, Warning,
		"outside a bundle or collection", "a folder of loose labels may hold drafts of one product")

	AxisNumbers = newCase(ObjectDefinition, Warning,
		"for a gap or a repeat in the numbers of an array's axes", "their order is still plain")
	ShortObjectLength = newCase(ObjectDefinition, Warning,
		"for delimited records that run past their object_length", "they are found by their line ends")
	BitStringArray = newCase(ObjectTooLarge, Warning,
		"for an array of bit strings", "the standard gives its elements no size, so no tool reads it")
	UnstructuredOverlap = newCase(ObjectOverlap, Warning,
		"unless both objects are tables, arrays or headers", "the standard fixes the length of only those")
	UnstructuredPastEnd = newCase(ObjectPastEnd, Warning,
		"for objects other than tables, arrays and headers", "the standard fixes the length of only those")
	Placeholder = newCase(ObjectPastEnd, Warning,
		"for an empty file with --no-content", "it stands in for a file that was left out")

	OtherMiscount = newCase(TableCounts, Warning,
		"for every count but that of a character record's fields", peerAllows)
	BitFieldsOutOfOrder = newCase(TableFieldOverlap, Warning,
		"for bit fields that are out of order but share no bits", "each can still be read")
	FieldInLineEnd = newCase(TableFieldOverlap, Warning,
		"for a field that runs into the record's line end", peerAllows)
	SignOutsideCharacterTable = newCase(TableFormatUnfit, Warning,
		"for a wrong sign outside a character table", "no value is aligned by it there")
	UnfitSpecifier = newCase(TableFormatUnfit, Warning,
		"for a specifier that does not suit the data type", peerAllows)
	UnfitWidth = newCase(TableFormatUnfit, Warning,
		"for a width that is not the field's length, or a string's precision that is not its width", peerAllows)
	FormatsConflict = newCase(TableFormatUnfit, Warning,
		"for a validation_format that conflicts with the field_format", "the schemas that forbid it report it as an error")
	SurplusLines = newCase(TableRecordCount, Warning,
		"for further lines after the file's last table, or within a table's object_length", "they may be a trailer, and no records")
	InnerLineEnd = newCase(TableRecordLength, Warning,
		"for a further line end within a record", peerAllows)
	PastMaximumLength = newCase(TableRecordLength, Warning,
		"for a delimited record past maximum_record_length", peerAllows)
	LooseQuotes = newCase(TableQuoting, Warning,
		"for blanks outside the quotes, quotes within an unquoted value, and quotes counted into a fixed-width field", "the value's bounds are still plain")
	DisplayFormat = newCase(TableValueFormat, Warning,
		"against a field_format", "that gives only the greatest width and precision")
	NearFormat = newCase(TableValueFormat, Warning,
		"for a wrong sign, padding, alignment or shape of the exponent", peerAllows)
	PaddedLength = newCase(TableValueLength, Warning,
		"where only the blanks around the value make it too long", peerAllows)
	BrokenWithin = newCase(EncodingBroken, Warning,
		"for a JPEG or PNG file that ends as it must, though its parts do not add up", peerAllows)
)
