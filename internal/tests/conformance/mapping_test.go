package conformance

// withoutProductChecks is what the peer still checks when told to skip products.
var withoutProductChecks = []string{"name.*", "integrity.*", "inventory.*", "label.extension"}

// severityOptions are the peer's options that are settings of severity here.
var severityOptions = map[string]struct{ code, severity string }{
	"missing-member=warning":    {"integrity.member_not_found", "warning"},
	"context-mismatch=info":     {"context.mismatch", "note"},
	"strict-fields=yes":         {"table.between_fields", "warning"},
	"undescribed-bytes=warning": {"object.undescribed_bytes", "warning"},
}

// noLabels stands for the refusal of an input that holds no label.
const noLabels = "no labels"

// ourCodes gives, for each type of the peer's errors, our codes for the same fault.
var ourCodes = map[string][]string{
	"directory.unallowed_name":              {"file.path", "name.prohibited"},
	"execution.no_products_found":           {noLabels},
	"file.name_has_invalid_characters":      {"name.characters"},
	"file.unallowed_base_name":              {"name.prohibited"},
	"integrity.duplicate_members":           {"integrity.duplicate_lidvid"},
	"integrity.duplicate_versions":          {"integrity.duplicate_lidvid"},
	"integrity.member_not_found":            {"integrity.member_not_found"},
	"integrity.missing_parent_prefix":       {"integrity.member_prefix"},
	"integrity.missing_version":             {"integrity.missing_version"},
	"inventory.duplicate_lidvid":            {"inventory.duplicate_member"},
	"inventory_table.invalid_member_status": {"inventory.row"},
	"label.bad_extension":                   {"label.extension"},
	"label.checksum_mismatch":               {"file.checksum_mismatch", "manifest.checksum_mismatch"},
	"label.context_ref_not_found":           {"context.not_found"},
	"label.duplicate_identifier":            {"integrity.duplicate_lidvid"},
	"label.file_areas_duplicated_reference": {"file.shared"},
	"label.filesize_mismatch":               {"file.size_mismatch"},
	"label.local_identifier_not_found":      {"label.local_reference"},
	"label.missing_checksum":                {"manifest.file_not_listed"},
	"label.missing_file":                    {"file.missing"},
	"label.not_understandable":              {"label.malformed", "label.unrecognized"},
	"label.schema":                          {"xsd.*", "label.malformed"},
	"label.schematron":                      {"schematron.*"},
	"table.missing_CRLF":                    {"inventory.line_end", "table.line_end", "table.record_length"},
	"table.missing_LF":                      {"inventory.line_end", "table.line_end", "table.record_length"},
	"table.records_mismatch":                {"inventory.record_count", "table.record_count", "object.past_end_of_file"},
	"validation.invalid_field_value":        {"identifier.line_break", "table.quoting"},

	"array.bad_file_read":                         {"object.past_end_of_file"},
	"array.value_out_of_min_max_range":            {"array.value_range"},
	"file.not_jpeg_compliant":                     {"encoding.broken"},
	"file.not_png_compliant":                      {"encoding.broken"},
	"label.invalid_object_definition":             {"object.overlap", "table.member_count", "table.format_definition"},
	"label.table_definition_problem":              {"object.definition", "object.past_end_of_file"},
	"pdf.file.not_pdfa_compliant":                 {"encoding.not_pdfa"},
	"table.bad_field_read":                        {"object.definition", "table.field_count"},
	"table.field_value_data_type_mismatch":        {"table.value_type"},
	"table.field_value_format_precision_mismatch": {"table.value_format"},
	"table.field_value_out_of_min_max_range":      {"table.value_range"},
	"table.field_value_overlap":                   {"table.field_overlap"},
	"table.fields_mismatch":                       {"table.field_count"},
	"table.record_length_mismatch":                {"table.record_length", "table.line_end"},
}

// differences gives the cases whose verdict is not the peer's, with our errors.
var differences = map[string][]string{
	// Two bit fields overlap. The peer lets that pass here, but reports it in 392-2.
	"209-2": {"table.field_overlap"},
}

// lacking gives the failing cases in which we miss one of the peer's types of error.
var lacking = map[string][]string{
	// The label writes the file's spaces as %20, so the file is reported as missing.
	"6-1": {"pdf.file.not_pdfa_compliant"},
	"6-2": {"pdf.file.not_pdfa_compliant"},
	// The file is missing, which is one finding here.
	"15-1": {"array.bad_file_read"},
	// A record of the wrong length is one finding, and its values are not read.
	"292-7": {"table.field_value_data_type_mismatch"},
	// A quoted line break is reported, and its record then read whole.
	"357-1": {"table.bad_field_read"},
	// A table whose description cannot be followed gets one finding.
	"392-3": {"table.field_value_overlap"},
	// ESA's PSA dictionary, which the labels name, is not at hand. 416-4 is also as 292-7.
	"416-2": {"label.schematron"},
	"416-4": {"label.schematron", "table.field_value_data_type_mismatch"},
}

// otherwiseTyped gives the cases whose fault we find, but report under another of the peer's types.
var otherwiseTyped = map[string][]string{
	// A field outside its record is a fault of the description here, before anything is read.
	"209-3": {"table.bad_field_read"},
	"392-3": {"table.bad_field_read"},
	// A record of the wrong length and one with the wrong end are one finding here.
	"292-8": {"table.record_length_mismatch"},
	"416-4": {"table.missing_CRLF"},
}
