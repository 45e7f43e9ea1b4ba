package finding

// Codes for files, their names and checksum manifests.
const (
	FileMissing      Code = "file.missing"
	FileUnreadable   Code = "file.unreadable"
	FileCaseMismatch Code = "file.case_mismatch"
	FileSizeMismatch Code = "file.size_mismatch"
	FileMD5Mismatch  Code = "file.checksum_mismatch"
	FileRecordCount  Code = "file.record_count"
	FilePath         Code = "file.path"
	FileOutsideInput Code = "file.outside_input"
	FileShared       Code = "file.shared"
	FileExtension    Code = "file.extension"
	FileUnlabelled   Code = "file.unlabelled"
	FileLink         Code = "file.link_not_followed"
	FileSkipped      Code = "file.skipped"

	NameCharacters     Code = "name.characters"
	NameTooLong        Code = "name.too_long"
	NameCaseClash      Code = "name.case_clash"
	NameProhibited     Code = "name.prohibited"
	NameReservedFile   Code = "name.reserved_file"
	NameReservedFolder Code = "name.reserved_folder"
	NameKernelFolder   Code = "name.kernel_folder"
	NameConvention     Code = "name.convention"

	ManifestSyntax   Code = "manifest.syntax"
	ManifestMismatch Code = "manifest.checksum_mismatch"
	ManifestUnlisted Code = "manifest.file_not_listed"
	ManifestAbsent   Code = "manifest.file_absent"
)

var fileRules = []Rule{
	{FileMissing, Error, "A file that a label names is missing",
		"A label's files lie in its own folder, or in the subfolder that directory_path_name gives.", "2B.1.1"},
	{FileUnreadable, Error, "A file or folder cannot be read",
		"The system refused it or failed while reading it, or it changed during the run, so it went unchecked.", ""},
	{FileCaseMismatch, Warning, "A file's name differs in letter case from its label's",
		"The file was found and checked, but tools on systems that tell upper from lower case will miss it.", "6C.1.1"},
	{FileSizeMismatch, Error, "A file's size differs from its label's",
		"The file is not the one that the label describes. It may have been cut short or edited, " +
			"or had its line ends converted in transfer.", "2B.1.1"},
	{FileMD5Mismatch, Error, "A file's MD5 checksum differs from its label's",
		"The file has changed since the label was written. If the change was meant, the product needs a new version.", "6D.3.1"},
	{FileRecordCount, Warning, "A file has another number of records than its label says",
		"The records of a File are its lines, or the records of all its tables. They are not checked for arrays and encoded files.", "2B.1.1"},
	{FilePath, Error, "A label gives a file's place in a forbidden way",
		"file_name is a bare name, and directory_path_name leads from the label's folder to a subfolder, " +
			"with forward slashes.", "6C.2.4"},
	{FileOutsideInput, Error, "A label names a file outside the input",
		"Nothing outside the input is ever read or published.", "6C.2.4"},
	{FileShared, Error, "An observational data file is described twice",
		"Observational data belong to one product only, supplemental ones too. Versions of the same product may share a file.", "2A.3"},
	{FileExtension, Warning, "A file's extension does not suit its content",
		"Extensions such as .pdf, .tab, .csv and those of SPICE kernels are reserved for their formats, and programs choose a reader by them.", "6C.1.6"},
	{FileUnlabelled, Warning, "No label describes a file",
		"Every file of a bundle is a label or is named by one. Others are not part of the archive and may be lost.", "3"},
	{FileLink, Warning, "A symbolic link was not followed",
		"Links are followed only to files within the input. One that leaves the input, loops or " +
			"leads nowhere is neither read nor published. A linked folder is read under its real name only.", ""},
	{FileSkipped, Warning, "A file that is no part of an archive was skipped",
		"Files that a desktop leaves behind (.DS_Store, ._*, Thumbs.db, desktop.ini, __MACOSX), and pipes, " +
			"sockets and devices, are neither read nor published.", "6C.1.1"},

	{NameCharacters, Error, "A file or folder name has a forbidden character",
		"A name is an ASCII letter or digit, followed by letters, digits, dashes and underscores. " +
			"A file's name may hold periods too.", "6C.1.1"},
	{NameTooLong, Error, "A file or folder name is too long", "A name has at most 255 characters.", "6C.1.1"},
	{NameCaseClash, Error, "Two names in a folder differ only in letter case",
		"On Windows, macOS and discs, one would overwrite the other.", "6C.1.1"},
	{NameProhibited, Error, "A file or folder has a prohibited name",
		"The names a.out, core, aux, con, nul, prn, com1 to com9 and lpt1 to lpt9 have a meaning of their own on " +
			"some systems.", "6C.1.4"},
	{NameReservedFile, Warning, "A file has a name reserved for another kind of product",
		"bundle*.xml and readme*.txt are a bundle's, collection*.xml and collection*.csv a collection's, and catalog*.xml and " +
			"pds4_pds*.xsd, .sch and .xml a schema's. The same holds for .lblx.", "6C.1.3"},
	{NameReservedFolder, Warning, "A folder has a name reserved for something else",
		"The names browse, calibration, context, data, document, geometry, miscellaneous, spice_kernels " +
			"and xml_schema are for the top folders of collections of those types.", "6C.2.2"},
	{NameKernelFolder, Warning, "A SPICE kernel is not in the folder of its type",
		"Below spice_kernels, kernels and their labels lie in folders named for their types, such as ck and spk.", "2B.2.2.3"},
	{NameConvention, Warning, "A name departs from the standard's layout",
		"A bundle's label is named bundle*, a collection's label collection*, and its inventory ends in .csv. " +
			"A file's name has " +
			"an extension, and no name ends in a dash, underscore or period.", "2B.2.2"},

	{ManifestSyntax, Error, "A line of the checksum manifest cannot be read",
		"Each line holds an MD5 checksum of 32 hexadecimal digits and then a file's path, as md5sum writes them.", ""},
	{ManifestMismatch, Error, "A file's MD5 checksum differs from the manifest's",
		"The file has changed since the manifest was written.", ""},
	{ManifestUnlisted, Error, "The checksum manifest lacks a file",
		"The manifest must list every label, and every file that a label names.", ""},
	{ManifestAbsent, Warning, "The checksum manifest lists a file that is not in the input",
		"The file was lost or renamed, or the manifest covers more than was delivered.", ""},
}
