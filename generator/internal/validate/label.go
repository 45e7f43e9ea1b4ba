// Package validate holds the checks that need one label, name or file at a
// time. They take what was already read, and pass their findings to a Report.
//
// Its subpackages check schemas and the content of data files. Package bundle
// calls all of them, and makes the checks that relate one label to another.
package validate

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// Report receives findings. One without a File is about the label at hand.
type Report func(finding.Finding)

// Label makes the checks that need nothing but the label: its tree and its bytes.
func Label(doc *label.Document, data []byte, report Report) {
	root := doc.Root
	if root.Space != label.PDS {
		report(finding.Finding{
			Code: finding.LabelNamespace, Line: root.Line,
			Message: fmt.Sprintf("%s is in the namespace %q", root.Name, root.Space),
			Fix:     fmt.Sprintf("declare xmlns=%q on it", label.PDS),
		})
	}
	checkEncoding(doc, data, report)
	checkIdentity(root, report)

	locals := map[string]bool{}
	var localReferences []*label.Node
	root.Walk(func(node *label.Node) bool {
		switch node.Name {
		case "local_identifier":
			locals[node.Value()] = true
		case "local_identifier_reference":
			localReferences = append(localReferences, node)
		case "lid_reference", "lidvid_reference":
			checkReference(node, report)
		case "Time_Coordinates":
			checkTimeOrder(node, report)
		}
		return true
	})
	for _, node := range localReferences {
		if node.Space == label.PDS && !locals[node.Value()] {
			report(finding.Finding{
				Code: finding.LabelLocalReference, Line: node.Line, Evidence: Quote(node), Mark: node.Value(),
				Message: fmt.Sprintf("no local_identifier in this label is %q", node.Value()),
				Fix:     "give that local_identifier to the object that is meant, or correct the reference",
			})
		}
	}
}

// Quote returns a simple element as evidence.
func Quote(node *label.Node) string {
	return "<" + node.Name + ">" + node.Value() + "</" + node.Name + ">"
}

func checkEncoding(doc *label.Document, data []byte, report Report) {
	if doc.Encoding == "UTF-8" {
		return
	}
	fault := finding.Finding{
		Code: finding.LabelEncoding, Line: 1,
		Message: "the label is encoded in " + doc.Encoding,
		Fix:     `save it as UTF-8, with encoding="UTF-8" in its XML declaration`,
	}
	text, _, _ := label.Decode(data)
	declared := ""
	if declaration, _, _ := strings.Cut(text, "?>"); strings.HasPrefix(declaration, "<?xml ") {
		declared = label.Instruction{Data: strings.TrimPrefix(declaration, "<?xml ")}.Attr("encoding")
	}
	if strings.EqualFold(declared, "UTF-8") || declared == "" && !doc.BOM {
		fault = finding.UndeclaredEncoding.Of(fault)
		fault.Message += ", but XML tools will take it for UTF-8"
		if doc.Encoding != "UTF-16" {
			fault.Line += bytes.Count(data[:firstInvalidUTF8(data)], []byte("\n"))
		}
	}
	report(fault)
}

func firstInvalidUTF8(data []byte) int {
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
	return 0
}

func checkTimeOrder(times *label.Node, report Report) {
	stopNode := times.Child("stop_date_time")
	start, hasStart := pdstime.Parse(times.Get("start_date_time"))
	stop, hasStop := pdstime.Parse(stopNode.Value())
	if hasStart && hasStop && stop.EndKey() <= start.Key() {
		report(finding.Finding{
			Code: finding.LabelTimeOrder, Line: stopNode.Line, Evidence: Quote(stopNode), Mark: stopNode.Value(),
			Message: "the stop time is before the start time, " + times.Get("start_date_time"),
			Fix:     "correct or swap the two times",
		})
	}
}
