package validate

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Foreign is the finding for XML of some other kind. mustBeLabel says that the
// file has no other way to be valid.
func Foreign(rootName string, mustBeLabel bool) finding.Finding {
	return finding.MustBeLabel.If(mustBeLabel).Of(finding.Finding{
		Message: fmt.Sprintf("the root element is %s, so this is not a PDS4 label, and no label describes it", rootName),
		Fix:     "describe it in a label, or remove it",
	})
}

// NoSignOfLabel turns the fault of a file that cannot be parsed into that of
// damaged data, which is less grave.
func NoSignOfLabel(fault finding.Finding, mustBeLabel bool) finding.Finding {
	fault.Message = "this is not a PDS4 label, and no label describes it: " + fault.Message
	fault.Fix = "restore the file if it should be a label; otherwise describe it in one, or remove it"
	return finding.MustBeLabel.If(mustBeLabel).Of(fault)
}

// TooLarge is the finding for a label past label.MaxSize.
func TooLarge(size int64) finding.Finding {
	return finding.Finding{
		Code:    finding.LabelTooLarge,
		Message: fmt.Sprintf("the file has %d bytes, and a label may have %d", size, label.MaxSize),
		Fix:     "move its bulk into a data file",
	}
}

// WrongExtension is the finding for a label whose name lacks the chosen extension, or both.
func WrongExtension(chosen string) finding.Finding {
	return finding.Finding{
		Code:    finding.LabelExtension,
		Message: "the label's name does not end in " + cmp.Or(chosen, ".xml or .lblx"),
		Fix:     "rename it",
	}
}

// BrokeDown is the finding for a defect of this program that a label exposes.
func BrokeDown(what string, cause any) finding.Finding {
	return finding.Finding{
		Code:    finding.LabelCheckFailed,
		Message: fmt.Sprintf("%s: %v", what, cause),
		Fix:     "please report this to pdssite's maintainers, with the label",
	}
}

// Malformed is the finding for XML that cannot be parsed.
func Malformed(data []byte, syntax *label.SyntaxError) finding.Finding {
	fault := finding.Finding{Code: finding.LabelMalformed, Line: syntax.Line, Message: finding.Phrase(syntax.Message), Fix: syntax.Fix}
	text := label.Text(data)
	number := 0
	for line := range strings.Lines(text) {
		if number++; number == syntax.Line {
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
		if column--; column < before {
			line = line[at:]
			break
		}
	}
	return strings.TrimSpace(line)
}
