// Package mend turns the findings that one new value would end into a patch.
//
// It changes only those values' bytes, whatever a label's encoding and line ends,
// and never writes to the input.
package mend

import (
	"bufio"
	"fmt"
	"io"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
)

// Caution goes with every patch that takes the data's word against the label's.
const Caution = "A wrong checksum, size or count may mean damaged data: apply the patch only if the files are the right ones."

// Result counts what a patch changes.
type Result struct {
	Labels, Values int
	// TrustsData says that some new value was measured from a data file.
	TrustsData bool
	// Published counts the labels that could be mended, but for the last release holding their LIDVIDs.
	Published int
}

// Write writes a patch for `patch --binary -p1` in the folder of the archive's one root.
// It is empty if there is nothing to mend. Labels that are set aside, or that the last
// release holds, stay as they were published.
func Write(out io.Writer, a *archive.Archive) (result Result, err error) {
	w := bufio.NewWriter(out)
	for _, product := range a.Labels {
		if product.Is(archive.SetAside) {
			continue
		}
		findings, err := a.FindingsOf(product)
		if err != nil {
			return result, err
		}
		values, trustsData := mendsIn(findings)
		if len(values) == 0 {
			continue
		}
		if product.Origin == archive.Labelled && a.Previous.Find(product.ID) != nil {
			result.Published++
			continue
		}
		text, err := archive.ReadAll(product.File)
		if err != nil {
			return result, err
		}
		edits, err := locate(text, values)
		if err != nil {
			return result, fmt.Errorf("cannot mend %s: %w", product.File.Shown(), err)
		}
		if len(edits) == 0 {
			continue
		}
		if trustsData && !result.TrustsData {
			fmt.Fprintln(w, "#", Caution) // patch passes over text between files
		}
		writeDiff(w, product.File.Path(), text, apply(text, edits))
		result = Result{result.Labels + 1, result.Values + len(edits), result.TrustsData || trustsData, result.Published}
	}
	return result, w.Flush()
}

// mendsIn returns the new values, by the Order of their elements.
func mendsIn(findings []finding.Finding) (values map[int]string, trustsData bool) {
	for _, f := range findings {
		if f.Mend.Element == 0 {
			continue
		}
		if values == nil {
			values = map[int]string{}
		}
		values[f.Mend.Element] = f.Mend.Value
		switch f.Code {
		case finding.FileCaseMismatch, finding.DocumentCount, finding.TableCounts, finding.TableFieldNumber:
		default:
			trustsData = true
		}
	}
	return values, trustsData
}
