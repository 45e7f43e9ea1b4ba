package validate

import (
	"fmt"
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	DocumentFormat = finding.Declare("document.format", finding.Warning,
		"A document is in no format that PDS accepts",
		"One edition is PDF/A or flat text without markup. Figures outside a PDF are JPEG, GIF, PNG or TIFF, and videos only add "+
			"to a text.", "8A.2.2")
	DocumentCount = finding.Declare("document.count", finding.Warning,
		"A document miscounts its editions or files",
		"document_editions counts the Document_Edition classes, and files each edition's Document_File classes.", "8A.2.2")
)

func checkDocument(document *label.Node, report Report) {
	editions := document.All("Document_Edition")
	checkCount(document.Child("document_editions"), len(editions), report)
	anyCompliant := false
	for _, edition := range editions {
		files := edition.All("Document_File")
		checkCount(edition.Child("files"), len(files), report)
		hasText := false
		var figure *label.Node
		for _, file := range files {
			switch standard := file.Child("document_standard_id"); standard.Value() {
			case "7-Bit ASCII Text", "UTF-8 Text", "PDF/A", "PDF": // whether a PDF is PDF/A is a check of its own
				hasText = true
			case "Encapsulated Postscript":
				figure = standard
			}
		}
		anyCompliant = anyCompliant || hasText
		if hasText && figure != nil && len(editions) == 1 {
			report(At(figure, DocumentFormat, "a figure is in Encapsulated Postscript", "convert it to JPEG, GIF, PNG or TIFF"))
		}
	}
	if len(editions) > 0 && !anyCompliant {
		report(At(document, DocumentFormat, "no edition of the document is in plain text or PDF/A", "add one that is; the others may stay"))
	}
}

func checkCount(node *label.Node, count int, report Report) {
	if declared, err := strconv.Atoi(node.Value()); err == nil && declared != count {
		f := At(node, DocumentCount, fmt.Sprintf("%s is %d, but the %s has %d", node.Name, declared, node.Parent.Name, count),
			fmt.Sprintf("set %s to %d, or add what is missing", node.Name, count))
		f.Mend = Mend(node, strconv.Itoa(count))
		report(f)
	}
}
