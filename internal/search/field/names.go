// Package field is the vocabulary of search records: the names of their
// fields, and how a value's type and sort key follow from its text.
//
// A label's attributes are named prefix:Parent.prefix:leaf, as in
// "pds:Time_Coordinates.pds:start_date_time". The constants below name the
// fields that are derived from labels, their relations and their files.
package field

import "strings"

// Identity.
const (
	LID          = "lid"
	VID          = "vid"
	LIDVID       = "lidvid" // the bare LID for a context product known only by reference
	Title        = "title"
	ProductClass = "product_class"
	Identifier   = "identifier" // LID, LIDVID and alternate IDs
	// Latest is "true" in the latest version of each LID, and absent elsewhere.
	Latest = "is_latest"
	// External is present in context products from outside the input: "label"
	// where their own label was read, "reference" where it was not.
	External = "external_context"
	// ResourceClass is PDAP's: "DATA_SET" or "PRODUCT".
	ResourceClass = "resource_class"
)

// What was observed, with what, by whom and when. Bundles and collections also
// have their members' values.
const (
	Target          = "target_name"
	TargetType      = "target_type"
	Instrument      = "instrument_name"
	InstrumentType  = "instrument_type"
	InstrumentID    = "instrument_id"
	Host            = "instrument_host_name"
	HostType        = "instrument_host_type"
	Investigation   = "investigation_name"
	ObservingSystem = "observing_system_name"
	StartTime       = "start_time"
	StopTime        = "stop_time"
	Person          = "person"
	ArchiveStatus   = "archive_status"
	ProcessingLevel = "processing_level"
	// Description is the one text that best describes the product.
	Description = "description"
	// PublicationDate is the citation's year or the latest modification date.
	PublicationDate = "publication_date"
)

// Other names, from aliases and context products. A condition on Title, Target
// and so on consults these too (see Consulted); facets and results do not.
const (
	TitleAlias         = "title_alias"
	TargetAlias        = "target_alias"
	InstrumentAlias    = "instrument_alias"
	HostAlias          = "instrument_host_alias"
	InvestigationAlias = "investigation_alias"
)

// Membership, primary and secondary. The first two hold LIDVIDs: a basic
// product has both, and a collection has ParentBundle.
const (
	ParentCollection = "ops:Provenance.ops:parent_collection_identifier"
	ParentBundle     = "ops:Provenance.ops:parent_bundle_identifier"
	Ancestors        = "ops:Provenance.ops:ancestor_refs"
	// DataSet holds the LID, LIDVID and aliases of every data set that contains
	// the record, and of the record itself if it is one.
	DataSet = "data_set_id"
	// DataSetName has the names of the PDS3 data sets that a product belongs to.
	DataSetName = "data_set_name"
	// Collection and CollectionTitle name the one data set that a result shows
	// as the record's own: its nearest primary parent, by LID.
	Collection      = "collection_lid"
	CollectionTitle = "collection_title"
)

// Coverage. A footprint is one bounding box in degrees, east-positive, with
// 0 <= West < 360 and West <= East <= West+360: East passes 360 where the box
// crosses the meridian. A point has equal sides.
const (
	West             = "footprint_west"
	East             = "footprint_east"
	South            = "footprint_south"
	North            = "footprint_north"
	CoordinateSystem = "footprint_latitude_type" // as the label gives it
	MinWavelength    = "minimum_wavelength"      // micrometres
	MaxWavelength    = "maximum_wavelength"
	MinAltitude      = "minimum_spacecraft_altitude" // kilometres
	MaxAltitude      = "maximum_spacecraft_altitude"
)

// Links and files. URLs are percent-encoded, and relative to the site's root
// unless the data is hosted elsewhere. The Data fields run in parallel, one
// value for each file that is present.
const (
	PageURL = "page_url"
	// ThumbnailURL is a small picture of the product, where it has one.
	ThumbnailURL = "thumbnail_url"
	// AccessURL is a product's main data file, or a data set's list of its
	// files' URLs; AccessFormat is that file's media type.
	AccessURL    = "access_url"
	AccessFormat = "access_format"

	LabelURL     = "ops:Label_File_Info.ops:file_ref"
	LabelName    = "ops:Label_File_Info.ops:file_name"
	LabelSize    = "ops:Label_File_Info.ops:file_size"
	LabelMD5     = "ops:Label_File_Info.ops:md5_checksum"
	LabelCreated = "ops:Label_File_Info.ops:creation_date_time"
	DataURL      = "ops:Data_File_Info.ops:file_ref"
	DataName     = "ops:Data_File_Info.ops:file_name"
	DataSize     = "ops:Data_File_Info.ops:file_size"
	DataMD5      = "ops:Data_File_Info.ops:md5_checksum"
	DataCreated  = "ops:Data_File_Info.ops:creation_date_time"
	DataMIME     = "ops:Data_File_Info.ops:mime_type"
)

// What a PDS3 data set calls itself, and PDAP calls it.
const (
	PDS3ID   = "pds:Data_Set_PDS3.pds:data_set_id"
	PDS3Name = "pds:Data_Set_PDS3.pds:data_set_name"
)

// The attributes that name a product. Unlike Title, they match only whole.
const (
	LabelTitle     = "pds:Identification_Area.pds:title"
	AlternateTitle = "pds:Alias.pds:alternate_title"
	// AlternateID is where migrated products keep their PDS3 identifiers.
	AlternateID = "pds:Alias.pds:alternate_id"
)

// Period is not stored: a condition on it tests overlap with the span from StartTime to StopTime.
const Period = "time"

// References are named RefLID+role and RefLIDVID+role, as "ref_lid_target".
const (
	RefLID    = "ref_lid_"
	RefLIDVID = "ref_lidvid_"
	// RefersTo has the LID of every reference, whatever its role.
	RefersTo = "refers_to"
)

// A column of a supplemental table is named Supplemental+prefix:name in the
// records of the products that it describes. SupplementedBy has those tables' LIDVIDs.
const (
	Supplemental   = "ops:Supplemental."
	SupplementedBy = "supplemented_by"
)

// HarvestTime is the PDS API's paging key. It is not stored: the index makes it
// from a record's rank, so it is unique and in LIDVID order.
const HarvestTime = "ops:Harvest_Info.ops:harvest_date_time"

// Score orders results by how well their words match, when used as a sort field.
const Score = "score"

// Consulted returns the fields that an Equal on the named one looks at.
func Consulted(name string) []string {
	switch name {
	case Title:
		return []string{name, TitleAlias}
	case Target:
		return []string{name, TargetAlias}
	case Instrument:
		return []string{name, InstrumentAlias}
	case Host:
		return []string{name, HostAlias}
	case Investigation:
		return []string{name, InvestigationAlias}
	}
	return []string{name}
}

// MatchesWords reports whether a field is prose, so that words within a value
// match as well as the whole of it. The title attribute of a label is not:
// clients look context products up by it, and "Mars" must not find Mars Express.
func MatchesWords(name string) bool {
	return name == Title || name == TitleAlias || name == Person || name == PDS3Name || name == DataSetName ||
		strings.HasSuffix(name, "description") || strings.HasSuffix(name, "_desc")
}

// InRow reports whether a field is in a record's row: the few values that a
// list of results shows, stored apart so that they load quickly.
func InRow(name string) bool {
	switch name {
	case LID, VID, LIDVID, Title, ProductClass, Latest, External, ResourceClass,
		Target, TargetType, Instrument, InstrumentType, InstrumentID, Host, Investigation,
		StartTime, StopTime, Person, ProcessingLevel, Description, PublicationDate,
		Collection, CollectionTitle, West, East, South, North, CoordinateSystem,
		MinWavelength, MaxWavelength, MinAltitude, MaxAltitude,
		PageURL, ThumbnailURL, AccessURL, AccessFormat, LabelURL, ArchiveStatus, LabelCreated, PDS3ID, PDS3Name,
		RefLID + "investigation", RefLID + "target", RefLID + "instrument_host", RefLID + "instrument",
		RefLID + "telescope", RefLID + "facility", RefLID + "airborne":
		return true
	}
	return false
}

// InText reports whether a field's words count in a search of all text: those of
// the label's own attributes, and the names that context products add.
func InText(name string) bool {
	switch name {
	case Target, TargetAlias, Instrument, InstrumentAlias, InstrumentType, InstrumentID,
		Host, HostAlias, Investigation, InvestigationAlias:
		return true
	}
	return IsAttribute(name)
}
