package nasa

import (
	"cmp"
	"slices"
	"strings"
)

// These codes stand for what is said of a run, and is no finding of pdssite's.
const (
	noProducts    = "execution.no_products"
	refused       = "execution.refused"
	addedContexts = "execution.added_contexts"
	alternatePath = "execution.alternate_path"
)

// types gives that tool's type of message for a code or a family, with every severity that the
// type has there. A key with a space applies where the message holds the words after it.
var types = []struct{ key, name string }{
	{noProducts, "error.execution.no_products_found"},
	{addedContexts, "warning.product_not_registered"},
	{"xsd.unreadable_schema", "error.label.unresolvable_resource"},
	{"xsd.local_address", ""},
	{"xsd.*", "error|warning.label.schema"},
	{"schematron.unreadable_file", "error.label.unresolvable_resource"},
	{"schematron.not_named", "warning.label.missing_schematron_spec"},
	{"schematron.bad_xml_model", "warning.label.bad_schematypens"},
	{"schematron.unpaired", "error|warning.label.schema"},
	{"schematron.*", "error|warning|info.label.schematron"},

	{"label.malformed", "error|warning.label.not_understandable"},
	{"label.too_large", "error|warning.label.not_understandable"},
	{"label.unrecognized", "error|warning.label.not_understandable"},
	{"label.namespace", "error|warning.label.schema"},
	{"label.no_identifier", "error|warning.label.schema"},
	{"label.extension", "error.label.bad_extension"},
	{"label.local_reference", "error.label.local_identifier_not_found"},
	{"label.model_versions", "warning.integrity.pds4_version_mismatch"},
	{"label.check_failed", "error.validation.internal_error"},
	{"identifier.line_break", "error.validation.invalid_field_value"},
	{"context.not_found", "error.label.context_ref_not_found"},
	{"context.mismatch", "warning|info.label.context_ref_mismatch"},

	{"file.missing", "error.label.missing_file"},
	{"file.outside_input", "error.label.missing_file"},
	{"file.case_mismatch", "warning.label.file_ref_case_mismatch"},
	{"file.size_mismatch", "error.label.filesize_mismatch"},
	{"file.checksum_mismatch", "error.label.checksum_mismatch"},
	{"file.path", "error.directory.unallowed_name"},
	{"file.shared", "error.label.file_areas_duplicated_reference"},
	{"file.extension", "error.validation.file_naming_problem"},
	{"file.unlabelled", "warning.file.not_referenced_in_label"},
	{"manifest.checksum_mismatch", "error.label.checksum_mismatch"},
	{"manifest.file_not_listed", "error.label.missing_checksum"},
	{"name.characters", "error.file.name_has_invalid_characters"},
	{"name.too_long", "error.file.name_too_long"},
	{`name.prohibited "a.out"`, "error.file.unallowed_name"},
	{"name.prohibited", "error.file.unallowed_base_name"},
	{"name.reserved_file", "warning.file.reserved_name_mismatch"},
	{"name.reserved_folder", "warning.sub_directory.unallowed_name"},

	{"inventory.line_end declares LF", "error.table.missing_LF"},
	{"inventory.line_end", "error.table.missing_CRLF"},
	{"inventory.row member status", "error.inventory_table.invalid_member_status"},
	{"inventory.row the identifier", "error.table.field_value_data_type_mismatch"},
	{"inventory.row", "error.table.fields_mismatch"},
	{"inventory.record_count", "error.table.records_mismatch"},
	{"inventory.duplicate_member", "error.inventory.duplicate_lidvid"},
	{"integrity.member_not_found", "error|warning.integrity.member_not_found"},
	{"integrity.missing_version", "error.integrity.missing_version"},
	{"integrity.member_prefix", "error.integrity.missing_parent_prefix"},
	{"integrity.duplicate_lidvid", "error.label.duplicate_identifier"},
	{"integrity.orphan", "warning.integrity.unreferenced_member"},
	{"integrity.reference_not_found", "warning.integrity.reference_not_found"},

	{"object.definition", "error.label.table_definition_problem"},
	{"object.overlap", "error.label.invalid_object_definition"},
	{"object.out_of_order", "warning.data_objects.out_of_order"},
	{"object.past_end_of_file the array", "error.array.bad_file_read"},
	{"object.past_end_of_file", "error.label.table_definition_problem"},
	{"object.undescribed_bytes", "warning.data.not_described"},
	{"table.member_count", "error.label.invalid_object_definition"},
	{"table.format_definition", "error.label.invalid_object_definition"},
	{"table.field_overlap", "error.table.field_value_overlap"},
	{"table.record_count", "error.table.records_mismatch"},
	{"table.record_length", "error.table.record_length_mismatch"},
	{"table.line_end says LF", "error.table.missing_LF"},
	{"table.line_end", "error.table.missing_CRLF"},
	{"table.field_count", "error.table.fields_mismatch"},
	{"table.quoting", "error.validation.invalid_field_value"},
	{"table.between_fields", "warning.table.characters_between_fields"},
	{"table.value_type", "error.table.field_value_data_type_mismatch"},
	{"table.value_length", "error|warning.table.field_value_too_long"},
	{"table.value_format is wider", "error|warning.table.field_value_too_long"},
	{"table.value_format decimals than", "error|warning.table.field_value_format_precision_mismatch"},
	{"table.value_format at the left", "error|warning.table.field_value_not_left_justified"},
	{"table.value_format at the right", "error|warning.table.field_value_not_right_justified"},
	{"table.value_format", "error|warning.table.field_value_format_specifier_mismatch"},
	{"table.value_range is no number", "error.table.field_value_not_a_number"},
	{"table.value_range", "error.table.field_value_out_of_min_max_range"},
	{"table.value_not_valid", "warning.table.field_value_out_of_special_constant_min_max_range"},
	{"array.value_range _scaled_value", "error.array.value_out_of_scaled_min_max_range"},
	{"array.value_range", "error.array.value_out_of_min_max_range"},
	{"array.value_not_valid", "warning.array.value_out_of_special_constant_min_max_range"},

	{"encoding.not_pdfa", "error.pdf.file.not_pdfa_compliant"},
	{"encoding.broken is not JPEG", "error.file.not_jpeg_compliant"},
	{"encoding.broken is not PNG", "error.file.not_png_compliant"},
	{"encoding.broken is not WAV", "error.file.not_wav_compliant"},
	{"encoding.broken", "error.file.not_mp4_m4a_compliant"},
	{"encoding.mismatch is not GIF", "warning.file.not_gif_mimetype"},
	{"encoding.mismatch is not TIFF", "warning.file.not_tiff_mimetype"},
	{"encoding.mismatch is not HTML", "warning.file.not_html_mimetype"},
	{"encoding.mismatch is not LaTEX", "warning.file.not_latex_mimetype"},
	{"encoding.mismatch is not MPEG-4", "warning.file.not_mp4_mimetype"},
	{"encoding.mismatch is not Microsoft Word", "warning.file.not_msword_mimetype"},
	{"encoding.mismatch is not Microsoft Excel", "warning.file.not_msexcel_mimetype"},
	{"encoding.mismatch is not Postscript", "warning.file.not_postscript_mimetype"},
	{"encoding.mismatch is not Encapsulated", "warning.file.not_encapsulated_postscript_mimetype"},
}

// folderTypes replace those of a file's name.
var folderTypes = map[string]string{
	"name.characters": "error.directory.name_has_invalid_characters",
	"name.too_long":   "error.directory.name_too_long",
	"name.prohibited": "error.directory.unallowed_name",
}

// misnamedWarnings are those that the tool gives under a type of another severity.
var misnamedWarnings = map[string]string{
	"file.extension":     "error.validation.file_naming_problem",
	"table.record_count": "error.table.records_mismatch",
	alternatePath:        "info.validation.general",
}

// typeOf returns a finding's type. One that the tool lacks, or lacks at this severity,
// keeps its code, as in "warning.pdssite.text.encoding".
func typeOf(f Finding, ofFolder bool) string {
	if name := misnamedWarnings[f.Code]; name != "" && f.Severity == "warning" {
		return name
	}
	known := listedType(f)
	if ofFolder {
		known = cmp.Or(folderTypes[f.Code], known)
	}
	severity := strings.ToLower(severityOf(f))
	severities, name, _ := strings.Cut(known, ".")
	if !slices.Contains(strings.Split(severities, "|"), severity) {
		name = "pdssite." + f.Code
	}
	return severity + "." + name
}

func listedType(f Finding) string {
	for _, each := range types {
		code, words, _ := strings.Cut(each.key, " ")
		if (code == f.Code || code == f.Family) && strings.Contains(f.Message, words) {
			return each.name
		}
	}
	return ""
}

func severityOf(f Finding) string {
	if f.Severity == "note" {
		return "INFO"
	}
	return strings.ToUpper(f.Severity)
}

// isIntegrity tells the findings that belong in the report's part on the bundle or collection.
func isIntegrity(f Finding) bool {
	return f.Family == "integrity.*" || f.Family == "release.*"
}
