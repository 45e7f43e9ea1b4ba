package bundle

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// mustBeLabel reports whether the file at hand has no other way to be valid.
func (w *worker) mustBeLabel() bool {
	return w.product.file.Has(markNamed) || w.product.file.Extension() == ".lblx"
}

func (w *worker) reportForeign(rootName string) {
	w.product.state = foreign
	fault := finding.Finding{
		Code:    finding.LabelUnrecognized,
		Message: fmt.Sprintf("the root element is %s, so this is not a PDS4 label, and no label describes it", rootName),
		Fix:     "describe it in a label, or remove it",
	}
	if w.mustBeLabel() {
		fault.Severity = finding.Error
	}
	w.report(fault)
}

// reportBroken reports a file that cannot be parsed. With no sign that it was
// meant as a label, it may as well be damaged data, which is less grave.
func (w *worker) reportBroken(data []byte, fault finding.Finding) {
	text, _, _ := label.Decode(data)
	signs := w.product.Class != "" || strings.Contains(text, label.PDS) || strings.Contains(text, "<logical_identifier")
	if signs || w.mustBeLabel() && validate.IsLabelName(w.product.file.Name) {
		w.product.state = broken
		w.salvage(text)
	} else {
		fault.Code = finding.LabelUnrecognized
		fault.Message = "this is not a PDS4 label, and no label describes it: " + fault.Message
		fault.Fix = "restore the file if it should be a label; otherwise describe it in one, or remove it"
		if w.mustBeLabel() {
			fault.Severity = finding.Error
		}
	}
	w.report(fault)
}

var salvageable = regexp.MustCompile(`<(?:[\w.-]+:)?(logical_identifier|file_name|directory_path_name)>([^<]*)<`)

// salvage finds the identifier and the files in a broken label, so that its one
// fault does not also show as a missing member and as files without a label.
func (w *worker) salvage(text string) {
	name, folder := "", w.product.file.Folder
	for _, match := range salvageable.FindAllStringSubmatch(text[:min(len(text), 16*headSize)], -1) {
		path := strings.TrimSpace(match[2])
		switch match[1] {
		case "logical_identifier":
			if w.facts.SalvagedLID == "" {
				w.facts.SalvagedLID = path
			}
			continue
		case "file_name":
			name = path
		default:
			path += "/" + name
		}
		if file := folder.Find(path).File; file != nil {
			file.Mark(markMentioned)
		}
	}
}

func malformed(data []byte, syntax *label.SyntaxError) finding.Finding {
	fault := finding.Finding{Code: finding.LabelMalformed, Line: syntax.Line, Message: finding.Phrase(syntax.Message), Fix: syntax.Fix}
	text, _, _ := label.Decode(data)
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
