package standard

import (
	"strings"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

var (
	times     = holding(E("Time_Coordinates", Leaves("start_date_time 2016-12-31T23:59:60Z stop_date_time 2017-02-28T00:00Z")))
	local     = holding(Leaves("local_identifier image_1 local_identifier image_2 local_identifier_reference image_1"))
	reference = holding(bundletest.InternalReference("urn:nasa:pds:other::1.0", "x"))
	target    = all(holding(bundletest.TargetArea("Mars", bundletest.MarsLID)), put("context.json",
		`{"Product_Context": [{"name": "Ares", "lidvid": "`+bundletest.MarsLID+`::1.0"}, {"name": "Mars", "lidvid": "`+
			bundletest.MarsLID+`::1.0"}]}`))
	document = all(put("data/guide.txt", "Words.\r\n"),
		holding(E("Document", Leaves("document_editions 1"), E("Document_Edition", Leaves("files 1"),
			E("Document_File", Leaves("file_name guide.txt"), E("document_standard_id", "UTF-8 Text"))))))
	// projected has ten by ten pixels of a kilometre, on a body where that is a degree.
	projected = all(put("data/map.img", strings.Repeat("\x00", 100)), holding(E("Observation_Area", E("Discipline_Area", E("Cartography",
		E("Spatial_Domain", E("Bounding_Coordinates",
			Leaves("west_bounding_coordinate 0 east_bounding_coordinate 10 south_bounding_coordinate 0 north_bounding_coordinate 10"))),
		E("Spatial_Reference_Information", E("Planar", E("Map_Projection", E("Equirectangular")),
			E("Planar_Coordinate_Information", E("Coordinate_Representation",
				`<pixel_resolution_x unit="km/pixel">1</pixel_resolution_x><pixel_resolution_y unit="km/pixel">1</pixel_resolution_y>`)),
			E("Geo_Transformation", Leaves("upperleft_corner_x 0 upperleft_corner_y 10000")))),
		E("Geodetic_Model", Leaves("a_axis_radius 57295.78")))))+
		E("File_Area_Observational", E("File", Leaves("file_name map.img")),
			strings.NewReplacer("<Array>", "<Array_2D_Map>", "</Array>", "</Array_2D_Map>").Replace(Array("UnsignedByte", "", "", 10, 10)))))
)

func ofClass(class string) func(tree) {
	return func(files tree) { files.Edit("data/a.xml", "Product_Observational", class) }
}

var labelPairs = []pair{
	{validate.LabelMalformed, nil, swap("</title>", "")},
	{validate.LabelUnrecognized, nil, put("data/notes.xml", "<notes/>")},
	{validate.LabelNoIdentifier, nil, swap(">urn:nasa:pds:demo:data:a<", "><")},
	{validate.LabelNamespace, nil, swap("pds/v1", "pds/v2")},
	{validate.LabelNamespaceForm, holding(`<m:a xmlns:m="http://example.org/m/v1"/>`), swap("/m/v1", "/M/v1")},
	{validate.LabelNamespaceForm, holding(`<m:a xmlns:m="http://example.org/m/v1"/>`), swap("/m/v1", "/m")},
	{validate.LabelNamespaceForm, holding(`<m:a xmlns:m="http://example.org/m/v1"/>`), swap("http://example.org", "http://pds.nasa.gov")},
	{validate.LabelEncoding, swap("Title", "Titré"), swap("é", "\xe9")},
	{validate.LabelLocalReference, local, swap("image_1", "image_3")},
	{validate.LabelTimeOrder, times, swap("2017-02", "2015-02")},
	{validate.LabelTimeForm, times, swap("2016-12", "2015-12")},
	{validate.LabelTimeForm, times, swap("02-28", "02-29")},
	{validate.LabelHexCase, holding(Special("missing_constant 0xFFFB")), swap("FFFB", "FFfb")},
	{validate.LabelUnit, holding(Leaves("unit km/s unit mm unit ppm")), swap("km/s", "mkm/s")},
	{validate.LabelFootprint, projected, swap("<east_bounding_coordinate>10", "<east_bounding_coordinate>50")},
	{
		validate.LabelCitation, swap("</Identification_Area>",
			E("Citation_Information", Leaves("author_list A doi 10.1/x"))+"</Identification_Area>"), swap(Leaves("author_list A"), ""),
	},
	{integrity.LabelModelVersions, nil, swap("1.21.0.0", "1.20.0.0")},
	{integrity.LabelSuperseded, nil, put("bundle_2.xml", bundletest.BundleLabel("2.0", bundletest.CollectionLID))},
	{validate.XSDLocalAddress, nil, swap("https://example.invalid/absent.xsd", "file:///home/me/absent.xsd")},
	{validate.XSDLocalAddress, nil, swap("https://example.invalid/absent.sch", `C:\absent.sch`)},

	{validate.IdentifierLID, nil, swap("data:a<", "data:A<")},
	{validate.IdentifierVID, nil, swap(">1.0<", ">1<")},
	{validate.IdentifierForm, nil, swap(">1.0<", ">1.01<")},
	{validate.IdentifierForm, reference, swap("other::1.0", "other::01.0")},
	{validate.IdentifierForm, holding(E("Modification_Detail", Leaves("version_id 0.1"))), swap(">0.1<", ">0.01<")},
	{validate.IdentifierForm, nil, ofClass("Product_Metadata_Supplemental")},
	{validate.IdentifierForm, nil, ofClass("Product_External")},
	{validate.IdentifierReference, reference, swap("other::1.0", "other")},
	{validate.IdentifierLineBreak, reference, swap("other::", "other\n::")},
	{validate.IdentifierLocal, local, swap("image_2", "image_1")},
	{validate.IdentifierLocal, local, swap("image_2", "2nd")},

	{integrity.ContextNotFound, target, func(files tree) { files.Edit("data/a.xml", "planet.mars", "planet.mras") }},
	{validate.ContextMismatch, target, swap(">Mars<", ">Mras<")},

	{validate.DocumentCount, document, swap("<files>1", "<files>2")},
	{validate.DocumentCount, document, swap("<document_editions>1", "<document_editions>2")},
	{validate.DocumentFormat, document, swap("UTF-8 Text", "Rich Text")},
	{content.TextEncoding, document, swap("Words", "W\xf6rds")},
}

// withManifest lists every file as it then is.
func withManifest(files tree) {
	var lines strings.Builder
	for path, text := range files {
		lines.WriteString(md5Of(text) + "  " + path + "\n")
	}
	files["manifest.md5"] = lines.String()
}

func kernel(files tree) {
	for path := range files {
		if rest, found := strings.CutPrefix(path, "data/"); found {
			files.Move(path, "spice_kernels/ck/"+rest)
		}
	}
}

var filePairs = []pair{
	{validate.FileMissing, nil, move("data/a.txt", "data/c.txt")},
	{validate.FileCaseMismatch, nil, move("data/a.txt", "data/A.txt")},
	{validate.FileSizeMismatch, nil, put("data/a.txt", "")},
	{validate.FileMD5Mismatch, nil, swap("data of a", "date of a")},
	{validate.FilePath, document, swap("guide.txt</file_name>", "guide.txt</file_name>"+Leaves("directory_path_name ./"))},
	{validate.FileOutsideInput, nil, swap(">a.txt", ">../../a.txt")},
	{integrity.FileShared, nil, holding(E("File_Area_Observational_Supplemental", E("File", Leaves("file_name b.txt"))))},
	{
		validate.FileExtension, describing("t.csv", Delimited(1, Cell("a", "ASCII_String")), "x\r\n"),
		all(move("data/t.csv", "data/t.pdf"), swap("t.csv", "t.pdf")),
	},
	{validate.FileExtension, describing("k.bc", E("SPICE_Kernel", Leaves("offset 0 kernel_type CK")), "x"), swap(">CK<", ">SPK<")},
	{integrity.FileUnlabelled, nil, put("data/notes.txt", "")},
	{integrity.FileSkipped, nil, put("data/.DS_Store", "")},

	{validate.NameCharacters, nil, move("data/a.xml", "data/a 1.xml")},
	{validate.NameTooLong, move("data/a.xml", "data/"+strings.Repeat("a", 251)+".xml"), put(strings.Repeat("a", 252)+".txt", "")},
	{integrity.NameCaseClash, nil, put("data/A.txt", "")},
	{validate.NameProhibited, nil, move("data/a.xml", "data/aux.xml")},
	{validate.NameReservedFile, move("data/a.xml", "data/a_catalog.xml"), move("data/a_catalog.xml", "data/catalog_a.xml")},
	{
		validate.NameReservedFile, describing("readme.abc", "", ""),
		all(move("data/readme.abc", "data/README.TXT"), swap("readme.abc", "README.TXT")),
	},
	{validate.NameReservedFolder, all(put("raw/.git", ""), put("data/x/browse_1/.git", "")), put("data/x/browse/.git", "")},
	{validate.NameReservedFolder, typed("Data"), swap(">Data<", ">Calibration<")},
	{
		validate.NameKernelFolder, all(describing("k.bc", E("SPICE_Kernel", Leaves("offset 0 kernel_type CK")), "x"), kernel),
		swap(">CK<", ">SPK<"),
	},
	{validate.NameConvention, nil, move("bundle.xml", "top.xml")},

	{validate.ManifestSyntax, withManifest, swap("  bundle.xml", "")},
	{integrity.ManifestMismatch, withManifest, swap("Title", "Name")},
	{integrity.ManifestUnlisted, withManifest, swap("  bundle.xml", "  data/a.txt")},
	{integrity.ManifestAbsent, withManifest, swap("  bundle.xml", "  lost.xml")},
}

// typed gives the collection a type.
func typed(kind string) func(tree) {
	return swap("<File_Area_Inventory>", E("Collection", E("collection_type", kind))+"<File_Area_Inventory>")
}

var memberPairs = []pair{
	{validate.InventoryFormat, nil, swap("P,", "P;")},
	{validate.InventoryBlankLine, nil, swap("\r\nP,", "\r\n\r\nP,")},
	{validate.InventoryLineEnd, nil, swap("\r\nP,", "\nP,")},
	{validate.InventoryRow, nil, swap("P,", "X,")},
	{validate.InventoryFields, nil, swap(">LIDVID_LID<", ">Member<")},
	{validate.InventoryFields, nil, all(swap(">LIDVID_LID<", ">LID<"), swap("ASCII_LIDVID_LID", "ASCII_LID"))},
	{validate.InventoryRecordCount, nil, swap("<records>2", "<records>3")},
	{validate.InventoryDuplicateMember, nil, swap("data:b::1.0", "data:a::1.0")},
	{validate.InventoryDuplicateMember, nil, swap("P,"+bundletest.ScanID("b"), "S,urn:nasa:pds:demo:data:a")},
	{
		validate.FileRecordCount, swap("collection.csv</file_name>", "collection.csv</file_name><records>2</records>"),
		swap("<records>2", "<records>3"),
	},

	{integrity.IntegrityMemberNotFound, nil, swap("data:b::1.0", "data:c::1.0")},
	{integrity.IntegrityMissingVersion, nil, swap("data:b::1.0", "data:b")},
	{integrity.IntegrityMemberPrefix, nil, all(swap("data:b<", "date:b<"), swap("data:b::", "date:b::"))},
	{integrity.IntegrityMemberClass, nil, swap("P,"+bundletest.ScanID("b"), "S,urn:nasa:pds:other:data")},
	{integrity.IntegrityCollectionType, typed("Data"), swap(">Data<", ">Document<")},
	{integrity.IntegrityCollectionType, typed("Data"), swap(">Data<", ">SPICE Kernel<")},
	{integrity.IntegrityCollectionType, typed("Data"), swap(">Data<", ">Context<")},
	{integrity.IntegrityCollectionType, typed("Data"), ofClass("Product_XML_Schema")},
	{
		integrity.IntegrityCollectionType,
		all(typed("Data"), swap("</member_status>", "</member_status>"+Leaves("reference_type bundle_has_data_collection"))),
		swap("has_data", "has_browse"),
	},
	{integrity.IntegrityCollectionType, nil, all(typed("XML Schema"), func(files tree) {
		files["bundle.xml"] = bundletest.BundleLabel("1.0", bundletest.CollectionLID, bundletest.CollectionLID+"2")
		files["data/collection.csv"] = ""
		files["data/collection_2.xml"] = strings.Replace(files["data/collection.xml"], "data<", "data2<", 1)
	})},
	{integrity.IntegrityDuplicate, nil, swap("data:b<", "data:a<")},
	{integrity.IntegrityOrphan, nil, func(files tree) { files.AddScan("c", "") }},
	{integrity.IntegrityReferenceNotFound, reference, swap("other::1.0", "demo:lost::1.0")},
	{integrity.IntegrityMixedExtensions, nil, move("data/a.xml", "data/a.lblx")},
}
