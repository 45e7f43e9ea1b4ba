package conformance

import "github.com/pdssite/pdssite/generator/internal/finding"

// withoutProductChecks is what the peer still checks when told to skip products.
var withoutProductChecks = []finding.Code{"name.*", "integrity.*", "inventory.*", finding.LabelExtension}

// severityOptions are the peer's options that are settings of severity here.
var severityOptions = map[string]struct {
	code     finding.Code
	severity finding.Severity
}{
	"missing-member=warning":    {finding.IntegrityMemberNotFound, finding.Warning},
	"context-mismatch=info":     {finding.ContextMismatch, finding.Note},
	"strict-fields=yes":         {finding.TableBetweenFields, finding.Warning},
	"undescribed-bytes=warning": {finding.ObjectUndescribed, finding.Warning},
}

// noLabels stands for the refusal of an input that holds no label.
const noLabels finding.Code = "no labels"

// ourCodes gives, for each type of the peer's errors, our codes for the same fault.
var ourCodes = map[string][]finding.Code{
	"directory.unallowed_name":              {finding.FilePath, finding.NameProhibited},
	"execution.no_products_found":           {noLabels},
	"file.name_has_invalid_characters":      {finding.NameCharacters},
	"file.unallowed_base_name":              {finding.NameProhibited},
	"integrity.duplicate_members":           {finding.IntegrityDuplicate},
	"integrity.duplicate_versions":          {finding.IntegrityDuplicate},
	"integrity.member_not_found":            {finding.IntegrityMemberNotFound},
	"integrity.missing_parent_prefix":       {finding.IntegrityMemberPrefix},
	"integrity.missing_version":             {finding.IntegrityMissingVersion},
	"inventory.duplicate_lidvid":            {finding.InventoryDuplicateMember},
	"inventory_table.invalid_member_status": {finding.InventoryRow},
	"label.bad_extension":                   {finding.LabelExtension},
	"label.checksum_mismatch":               {finding.FileMD5Mismatch, finding.ManifestMismatch},
	"label.context_ref_not_found":           {finding.ContextNotFound},
	"label.duplicate_identifier":            {finding.IntegrityDuplicate},
	"label.file_areas_duplicated_reference": {finding.FileShared},
	"label.filesize_mismatch":               {finding.FileSizeMismatch},
	"label.local_identifier_not_found":      {finding.LabelLocalReference},
	"label.missing_checksum":                {finding.ManifestUnlisted},
	"label.missing_file":                    {finding.FileMissing},
	"label.not_understandable":              {finding.LabelMalformed, finding.LabelUnrecognized},
	"label.schema":                          {"xsd.*", finding.LabelMalformed},
	"label.schematron":                      {"schematron.*"},
	"table.missing_CRLF":                    {finding.InventoryLineEnd, finding.TableLineEnd, finding.TableRecordLength},
	"table.missing_LF":                      {finding.InventoryLineEnd, finding.TableLineEnd, finding.TableRecordLength},
	"table.records_mismatch":                {finding.InventoryRecordCount, finding.TableRecordCount, finding.ObjectPastEnd},
	"validation.invalid_field_value":        {finding.IdentifierLineBreak, finding.TableQuoting},

	"array.bad_file_read":                         {finding.ObjectPastEnd},
	"array.value_out_of_min_max_range":            {finding.ArrayValueRange},
	"file.not_jpeg_compliant":                     {finding.EncodingBroken},
	"file.not_png_compliant":                      {finding.EncodingBroken},
	"label.invalid_object_definition":             {finding.ObjectOverlap, finding.TableCounts, finding.TableFormatUnfit},
	"label.table_definition_problem":              {finding.ObjectDefinition, finding.ObjectPastEnd},
	"pdf.file.not_pdfa_compliant":                 {finding.EncodingPDFA},
	"table.bad_field_read":                        {finding.ObjectDefinition, finding.TableFieldCount},
	"table.field_value_data_type_mismatch":        {finding.TableValueType},
	"table.field_value_format_precision_mismatch": {finding.TableValueFormat},
	"table.field_value_out_of_min_max_range":      {finding.TableValueRange},
	"table.field_value_overlap":                   {finding.TableFieldOverlap},
	"table.fields_mismatch":                       {finding.TableFieldCount},
	"table.record_length_mismatch":                {finding.TableRecordLength, finding.TableLineEnd},
}
