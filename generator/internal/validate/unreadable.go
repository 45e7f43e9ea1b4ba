package validate

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	LabelMalformed = finding.Declare("label.malformed", finding.Error,
		"A label is not well-formed XML",
		"No XML tool can read a label with a syntax fault, so nothing else in it can be checked. Declared entities and nesting "+
			"past the reader's limit are refused in the same way.", "3")
	LabelTooLarge = finding.Declare("label.too_large", finding.Error,
		"A label is too large to read",
		"A label is held in memory whole, so there is a limit to its size, far above that of real ones.", "")
	LabelUnrecognized = finding.Declare("label.unrecognized", finding.Warning,
		"An XML file is neither a label nor described by one",
		"A label's root element is one of the Product classes. Any other XML file is data, and needs a label of its own.", "3")
	MustBeLabel = LabelUnrecognized.Case(finding.Error,
		"for a .lblx file, or a file that was named as the input", "it cannot be meant as data")
	LabelExtension = finding.Declare("label.extension", finding.Error,
		"A label's name has the wrong extension",
		"A label's name ends in .xml or .lblx. Other files are not looked at for labels.", "3")
	LabelCheckFailed = finding.Declare("label.check_failed", finding.Error,
		"A check broke down on this label",
		"This is a defect in pdssite. The label is not known to be valid; all others were checked as usual.", "")
)

// Foreign is the finding for XML of some other kind. mustBeLabel says that the
// file has no other way to be valid.
func Foreign(rootName string, mustBeLabel bool) finding.Finding {
	return MustBeLabel.If(mustBeLabel).Of(finding.Finding{
		Message: fmt.Sprintf("the root element is %s, so this is not a PDS4 label, and no label describes it", rootName),
		Fix:     "describe it in a label, or remove it",
	})
}

// NoSignOfLabel turns the fault of a file that cannot be parsed into that of
// damaged data, which is less grave.
func NoSignOfLabel(fault finding.Finding, mustBeLabel bool) finding.Finding {
	fault.Message = "this is not a PDS4 label, and no label describes it: " + fault.Message
	fault.Fix = "restore the file if it should be a label; otherwise describe it in one, or remove it"
	return MustBeLabel.If(mustBeLabel).Of(fault)
}

// TooLarge is the finding for a label past label.MaxSize.
func TooLarge(size int64) finding.Finding {
	return finding.Finding{
		Code:    LabelTooLarge,
		Message: fmt.Sprintf("the file has %d bytes, and a label may have %d", size, label.MaxSize),
		Fix:     "move its bulk into a data file",
	}
}

// WrongExtension is the finding for a label whose name lacks the chosen extension, or both.
func WrongExtension(chosen string) finding.Finding {
	return finding.Finding{
		Code:    LabelExtension,
		Message: "the label's name does not end in " + cmp.Or(chosen, ".xml or .lblx"),
		Fix:     "rename it",
	}
}

// BrokeDown is the finding for a defect of this program that a label exposes.
func BrokeDown(what string, cause any) finding.Finding {
	return finding.Finding{
		Code:    LabelCheckFailed,
		Message: fmt.Sprintf("%s: %v", what, cause),
		Fix:     "please report this to pdssite's maintainers, with the label",
	}
}

// Malformed is the finding for XML that cannot be parsed.
func Malformed(data []byte, syntax *label.SyntaxError) finding.Finding {
	fault := finding.Finding{Code: LabelMalformed, Line: syntax.Line, Message: finding.Phrase(syntax.Message), Fix: syntax.Fix}
	text := label.Text(data)
	number := 0
	for line := range strings.Lines(text) {
		number++
		if number == syntax.Line {
			fault.Evidence = excerpt(line, syntax.Column)
			break
		}
	}
	return fault
}

// excerpt returns a line, or of a long one the part from a little before a column.
func excerpt(line string, column int) string {
	const before = 100
	for at := range line {
		column--
		if column < before {
			line = line[at:]
			break
		}
	}
	return strings.TrimSpace(line)
}
