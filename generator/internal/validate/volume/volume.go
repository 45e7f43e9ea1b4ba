// Package volume holds the rules of PDS3. Its labels are translated, so the checks of data
// are those of PDS4: this package keeps the findings that bear on PDS3, and gives them its words.
package volume

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds3/odl"
)

// Unchecked is what every report on PDS3 labels says, so that none calls them valid.
const Unchecked = "PDS3 labels were not checked against the PDS3 data dictionary."

// The rules that this file checks. They cite no section, as those are of the PDS4 standard.
var (
	Syntax = finding.Declare("pds3.syntax", finding.Error,
		"A PDS3 label departs from the Object Description Language",
		"Chapter 12 of the PDS3 Standards Reference defines it. A label may have 8 MiB, and nest 32 deep.", "")
	Slip = Syntax.Case(finding.Warning,
		"for a missing END, value or pair of quotes, or an END_OBJECT with another name", "what was meant is still plain")
	Pointer = finding.Declare("pds3.pointer", finding.Error,
		"A PDS3 pointer leads nowhere",
		"Each data object has a pointer to a file beside its label, and a format file lies there or in the volume's LABEL folder "+
			"(chapter 14). Letter case and a disc's \";1\" do not matter.", "")
	LooseReference = Pointer.Case(finding.Warning,
		"for a pointer to a catalogue file or a description", "the data can be read without it")
	Definition = finding.Declare("pds3.object", finding.Error,
		"A PDS3 object's description cannot be followed",
		"Appendix A gives the keywords that each object needs. Where they are missing or contradict one another, nothing is decoded.", "")
	Undecoded = finding.Declare("pds3.not_decoded", finding.Note,
		"A PDS3 object is of a kind that pdssite does not decode",
		"Its file is published, but its values are neither checked, shown nor converted.", "")
	Fit = finding.Declare("pds3.fit", finding.Error,
		"A PDS3 object does not fit its file",
		"The file was cut short or had its line ends converted, or the label's pointer, counts or lengths are wrong.", "")
	LooseFit = Fit.Case(finding.Warning,
		"for a wrong length that the file gives away, further lines, and objects other than tables and images",
		"the values can still be read")
	Value = finding.Declare("pds3.value_type", finding.Error,
		"A value in a PDS3 table or label is not of its type",
		"Blanks, special constants, N/A, UNK and NULL are accepted.", "")
	LabelValue = Value.Case(finding.Warning,
		"for a time in a label", "only searches by time miss the product")
	Index = finding.Declare("pds3.index", finding.Warning,
		"A PDS3 index disagrees with the volume",
		"Each row names a product of the volume, and gives the identifiers, target and times that its label does. The label prevails.", "")
	RepeatedID = finding.Declare("pds3.repeated_id", finding.Warning,
		"Two PDS3 products have the same identifier",
		"A PRODUCT_ID is unique within its data set. The first product by path keeps it, and the other is known by its path.", "")
)

// Malformed is the one finding of a label that cannot be parsed.
func Malformed(fault *odl.Error) finding.Finding {
	return finding.Finding{Code: Syntax, Line: fault.Line, Message: fault.Message, Fix: fault.Fix}
}

// Finding is that of a fault which translating met.
func Finding(fault pds3.Fault) finding.Finding {
	kinds := [...]finding.Kind{
		pds3.Slip: Slip, pds3.Pointer: Pointer, pds3.Definition: Definition, pds3.Undecoded: Undecoded, pds3.Value: LabelValue, pds3.Index: Index,
		pds3.Misfit: LooseFit,
	}
	return kinds[fault.Kind].Of(finding.Finding{Line: fault.Line, Message: fault.Message, Fix: fault.Fix})
}

// CheckFound reports a file that is absent though it is required, or whose size is not that of its records.
func CheckFound(file validate.File, match input.Match, dataRequired bool, report validate.Report) {
	fault := finding.Finding{Line: file.Line, Message: file.Name + " is missing", Fix: "put the file beside the label, or correct the pointer"}
	if match.Path == "" {
		fault.Message = file.Name + " lies outside the input, so it was not read"
	}
	if file.Area.Name == pds3.FormatArea {
		fault.Fix = "put the file beside the label, or give the whole volume with its LABEL folder"
	}
	expected := file.Node.Child(pds3.ExpectedSize)
	switch {
	case match.File == nil && file.Area.Name == pds3.ReferenceArea && dataRequired:
		report(LooseReference.Of(fault))
	case match.File == nil && (dataRequired || file.Area.Name == pds3.FormatArea):
		report(Pointer.Of(fault))
	case dataRequired && expected != nil && expected.Text != strconv.FormatInt(match.File.Size, 10):
		report(LooseFit.Of(finding.Finding{
			Line: expected.Line, Fix: "restore the file, or correct FILE_RECORDS or RECORD_BYTES",
			Message: fmt.Sprintf("%s has %d bytes, but FILE_RECORDS and RECORD_BYTES make %s", file.Name, match.File.Size, expected.Text),
		}))
	}
}

var words = strings.NewReplacer("record_length", "ROW_BYTES", "field_delimiter", "FIELD_DELIMITER", "set records", "set ROWS",
	"raise records", "raise ROWS", "object's offset", "object's pointer", "table's offset", "table's pointer", "field's", "column's",
	"an ASCII_Real", "a real number", "an ASCII_Integer", "a whole number", "an ASCII_Date_Time", "a date or time",
	"an ASCII_String", "ASCII text")

// OfContent passes on those findings of package content that are faults in PDS3 too.
func OfContent(report validate.Report) validate.Report {
	return func(f finding.Finding) {
		if f.Code == content.TableRecordLength && f.Severity == finding.Warning { // a row may have several lines
			return
		}
		var kind finding.Kind
		switch f.Code {
		case content.ObjectPastEnd, content.TableRecordCount, content.TableRecordLength, content.TableFieldCount:
			kind = LooseFit.If(f.Severity == finding.Warning)
		case content.TableValueType:
			kind = Value
		case content.ObjectDefinition:
			kind = Definition
		default:
			return
		}
		if f.File == "" { // it would quote the translation
			f.Evidence, f.Mark = "", ""
		}
		f.Mend, f.Message, f.Fix = finding.Mend{}, words.Replace(f.Message), words.Replace(f.Fix)
		report(kind.Of(f))
	}
}

// StrayRow is the finding of an index's row that names no product.
func StrayRow(table string, row int64, named string, present bool) finding.Finding {
	why := "is not in the input"
	if present {
		why = "has no label"
	}
	return finding.Finding{
		Code: Index, File: table, Record: row, Message: fmt.Sprintf("the row names %s, which %s", named, why),
		Fix: "add the product or correct the row; to publish an index without its products, give --no-content",
	}
}

// Repeated is the finding of a product whose identifier another keeps.
func Repeated(product, keeper *archive.Product) finding.Finding {
	return finding.Finding{
		Code: RepeatedID, File: product.File.Shown(), Evidence: product.ID.Shown(),
		Message: keeper.File.Shown() + " gives the same identifier, so this product is known by its path",
		Fix:     "give each product a PRODUCT_ID of its own",
	}
}
