package nasa

import "strings"

// noProducts stands for the refusal of an input that holds no label.
const noProducts = "execution.no_products"

// types gives that tool's type of message, without its severity, for a code or a
// family. A key with a space applies where the message holds the words after it.
var types = []struct{ key, name string }{
	{noProducts, "execution.no_products_found"},
	{"xsd.unreadable_schema", "label.unresolvable_resource"},
	{"xsd.local_address", ""},
	{"xsd.*", "label.schema"},
	{"schematron.unreadable_file", "label.unresolvable_resource"},
	{"schematron.not_named", "label.missing_schematron_spec"},
	{"schematron.bad_xml_model", "label.bad_schematypens"},
	{"schematron.unpaired", "label.schema"},
	{"schematron.*", "label.schematron"},

	{"label.malformed", "label.not_understandable"},
	{"label.too_large", "label.not_understandable"},
	{"label.unrecognized", "label.not_understandable"},
	{"label.namespace", "label.schema"},
	{"label.no_identifier", "label.schema"},
	{"label.extension", "label.bad_extension"},
	{"label.local_reference", "label.local_identifier_not_found"},
	{"label.model_versions", "integrity.pds4_version_mismatch"},
	{"label.check_failed", "validation.internal_error"},
	{"identifier.line_break", "validation.invalid_field_value"},
	{"context.not_found", "label.context_ref_not_found"},
	{"context.mismatch", "label.context_ref_mismatch"},

	{"file.missing", "label.missing_file"},
	{"file.outside_input", "label.missing_file"},
	{"file.case_mismatch", "label.file_ref_case_mismatch"},
	{"file.size_mismatch", "label.filesize_mismatch"},
	{"file.checksum_mismatch", "label.checksum_mismatch"},
	{"file.path", "directory.unallowed_name"},
	{"file.shared", "label.file_areas_duplicated_reference"},
	{"file.extension", "validation.file_naming_problem"},
	{"file.unlabelled", "file.not_referenced_in_label"},
	{"manifest.checksum_mismatch", "label.checksum_mismatch"},
	{"manifest.file_not_listed", "label.missing_checksum"},
	{"name.characters", "file.name_has_invalid_characters"},
	{"name.too_long", "file.name_too_long"},
	{"name.prohibited", "file.unallowed_base_name"},
	{"name.reserved_file", "file.reserved_name_mismatch"},
	{"name.reserved_folder", "sub_directory.unallowed_name"},

	{"inventory.line_end declares LF", "table.missing_LF"},
	{"inventory.line_end", "table.missing_CRLF"},
	{"inventory.row member status", "inventory_table.invalid_member_status"},
	{"inventory.row the identifier", "table.field_value_data_type_mismatch"},
	{"inventory.row", "table.fields_mismatch"},
	{"inventory.record_count", "table.records_mismatch"},
	{"inventory.duplicate_member", "inventory.duplicate_lidvid"},
	{"integrity.member_not_found", "integrity.member_not_found"},
	{"integrity.missing_version", "integrity.missing_version"},
	{"integrity.member_prefix", "integrity.missing_parent_prefix"},
	{"integrity.duplicate_lidvid", "label.duplicate_identifier"},
	{"integrity.orphan", "integrity.unreferenced_member"},
	{"integrity.reference_not_found", "integrity.reference_not_found"},

	{"object.definition", "label.table_definition_problem"},
	{"object.overlap", "label.invalid_object_definition"},
	{"object.out_of_order", "data_objects.out_of_order"},
	{"object.past_end_of_file the array", "array.bad_file_read"},
	{"object.past_end_of_file", "label.table_definition_problem"},
	{"object.undescribed_bytes", "data.not_described"},
	{"table.member_count", "label.invalid_object_definition"},
	{"table.format_definition", "label.invalid_object_definition"},
	{"table.field_overlap", "table.field_value_overlap"},
	{"table.record_count", "table.records_mismatch"},
	{"table.record_length", "table.record_length_mismatch"},
	{"table.line_end says LF", "table.missing_LF"},
	{"table.line_end", "table.missing_CRLF"},
	{"table.field_count", "table.fields_mismatch"},
	{"table.quoting", "validation.invalid_field_value"},
	{"table.between_fields", "table.characters_between_fields"},
	{"table.value_type", "table.field_value_data_type_mismatch"},
	{"table.value_length", "table.field_value_too_long"},
	{"table.value_format is wider", "table.field_value_too_long"},
	{"table.value_format decimals than", "table.field_value_format_precision_mismatch"},
	{"table.value_format at the left", "table.field_value_not_left_justified"},
	{"table.value_format at the right", "table.field_value_not_right_justified"},
	{"table.value_format", "table.field_value_format_specifier_mismatch"},
	{"table.value_range is no number", "table.field_value_not_a_number"},
	{"table.value_range", "table.field_value_out_of_min_max_range"},
	{"table.value_not_valid", "table.field_value_out_of_special_constant_min_max_range"},
	{"array.value_range _scaled_value", "array.value_out_of_scaled_min_max_range"},
	{"array.value_range", "array.value_out_of_min_max_range"},
	{"array.value_not_valid", "array.value_out_of_special_constant_min_max_range"},

	{"encoding.not_pdfa", "pdf.file.not_pdfa_compliant"},
	{"encoding.broken is not JPEG", "file.not_jpeg_compliant"},
	{"encoding.broken is not PNG", "file.not_png_compliant"},
	{"encoding.broken is not WAV", "file.not_wav_compliant"},
	{"encoding.broken", "file.not_mp4_m4a_compliant"},
	{"encoding.mismatch is not GIF", "file.not_gif_mimetype"},
	{"encoding.mismatch is not TIFF", "file.not_tiff_mimetype"},
	{"encoding.mismatch is not HTML", "file.not_html_mimetype"},
	{"encoding.mismatch is not LaTEX", "file.not_latex_mimetype"},
	{"encoding.mismatch is not MPEG-4", "file.not_mp4_mimetype"},
	{"encoding.mismatch is not Microsoft Word", "file.not_msword_mimetype"},
	{"encoding.mismatch is not Microsoft Excel", "file.not_msexcel_mimetype"},
	{"encoding.mismatch is not Postscript", "file.not_postscript_mimetype"},
	{"encoding.mismatch is not Encapsulated", "file.not_encapsulated_postscript_mimetype"},
}

// typeOf returns a finding's type. A rule that the tool lacks keeps its code, as in
// "warning.pdssite.text.encoding".
func typeOf(f Finding) string {
	severity := strings.ToLower(severityOf(f))
	for _, each := range types {
		code, words, _ := strings.Cut(each.key, " ")
		if code != f.Code && code != f.Family || !strings.Contains(f.Message, words) {
			continue
		}
		switch each.name {
		case "":
			return severity + ".pdssite." + f.Code
		case "validation.file_naming_problem": // so named there, though it is a warning
			severity = "error"
		}
		return severity + "." + each.name
	}
	return severity + ".pdssite." + f.Code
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
