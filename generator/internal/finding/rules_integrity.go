package finding

// Codes for inventories, and for the relations between products.
const (
	InventoryFormat          Code = "inventory.format"
	InventoryBlankLine       Code = "inventory.blank_line"
	InventoryLineEnd         Code = "inventory.line_end"
	InventoryRow             Code = "inventory.row"
	InventoryFields          Code = "inventory.identifier_field"
	InventoryRecordCount     Code = "inventory.record_count"
	InventoryDuplicateMember Code = "inventory.duplicate_member"

	IntegrityMemberNotFound    Code = "integrity.member_not_found"
	IntegrityMissingVersion    Code = "integrity.missing_version"
	IntegrityMemberPrefix      Code = "integrity.member_prefix"
	IntegrityMemberClass       Code = "integrity.member_class"
	IntegrityCollectionType    Code = "integrity.collection_type"
	IntegrityDuplicate         Code = "integrity.duplicate_lidvid"
	IntegrityOrphan            Code = "integrity.orphan"
	IntegrityReferenceNotFound Code = "integrity.reference_not_found"
	IntegrityMixedExtensions   Code = "integrity.mixed_extensions"
)

var integrityRules = []Rule{
	{InventoryFormat, Error, "An inventory is not plain comma-separated ASCII",
		"An inventory has no byte order mark and no header row, and a comma between its two fields. " +
			"One that a spreadsheet saved otherwise is still read, but other PDS4 tools will misread it.", "9C.1"},
	{InventoryBlankLine, Warning, "An inventory has a blank line",
		"Every record has two fields. Blank lines are skipped and not counted.", "9C.1"},
	{InventoryLineEnd, Error, "An inventory's line ends are not those that its label declares",
		"Every record, the last too, ends in the label's record_delimiter: carriage return and line feed, " +
			"or line feed alone. Git and FTP can convert them unasked.", "9C.1"},
	{InventoryRow, Error, "An inventory's row is not a member status and an identifier",
		"The first field is P for a primary member or S for a secondary one. The second is a LID or LIDVID.", "9C.1"},
	{InventoryFields, Warning, "An inventory's second field is not what its label says",
		"Its name is its data type without ASCII_: LID, LIDVID or LIDVID_LID. Every row has an identifier of that type.", "9C.2"},
	{InventoryRecordCount, Error, "An inventory has more or fewer rows than its label says",
		"Tools read as many rows as the label's records attribute gives, so they miss members or fail.", "9C.2"},
	{InventoryDuplicateMember, Error, "A member is listed twice",
		"An inventory has one row for each member, and a bundle's label one Bundle_Member_Entry.", "9C"},

	{IntegrityMemberNotFound, Error, "A primary member is not in the input",
		"A primary member is delivered with its collection or bundle; a secondary one may be archived elsewhere. " +
			"For a delivery of part of a bundle, set this code to \"warning\".", "2A.4"},
	{IntegrityMissingVersion, Error, "A primary member is listed without its version",
		"An inventory names each primary member by LIDVID.", "9C.1"},
	{IntegrityMemberPrefix, Error, "A primary member's LID does not extend its parent's",
		"A collection's LID is its bundle's and one more field, and a product's is its collection's and one more.", "6D.2"},
	{IntegrityMemberClass, Warning, "A member is of the wrong kind",
		"A bundle's members are collections, and a collection's members are basic products.", "2A"},
	{IntegrityCollectionType, Warning, "A collection's type does not suit its members, or its bundle's entry",
		"Document, SPICE kernel, XML schema and context collections hold only products of their own class. Context products are secondary " +
			"members outside the context bundle. A bundle keeps its schemas in one collection, and its entries give their collections' types.", "2A.5"},
	{IntegrityDuplicate, Error, "Two labels have the same LIDVID",
		"Each version of each product has a LIDVID of its own. The first label by path keeps it, and the other gets " +
			"a page but no search record.", "6D.3.1"},
	{IntegrityOrphan, Warning, "No inventory or bundle lists a product",
		"Membership comes from inventories and bundle labels, not from folders. " +
			"A product that none of them lists, in any version, is not part of the archive.", "9C"},
	{IntegrityReferenceNotFound, Warning, "A reference into the archive leads nowhere",
		"The identifier lies within a bundle or collection of the input, but no label there has it.", "6D.2"},
	{IntegrityMixedExtensions, Warning, "A collection's labels mix .xml and .lblx",
		"All the members of one collection use the same extension for their labels.", "2A.2"},
}
