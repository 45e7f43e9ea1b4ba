// Package mend turns the findings that one new value would end into a patch.
//
// It changes only those values' bytes, whatever a label's encoding and line ends,
// and never writes to the input.
package mend

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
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
	// Damaged are the files that get no fix.
	Damaged []Damaged
}

// Write writes a patch for `patch --binary -p1` in the folder of the archive's one root.
// It is empty if there is nothing to mend. Labels that are set aside, or that the last
// release holds, stay as they were published. What describes a damaged file stays too.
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
		mends := mendsIn(findings)
		if len(mends) == 0 && !slices.ContainsFunc(findings, isContentFault) {
			continue
		}
		doc, text, err := product.File.ReadLabel()
		if err != nil {
			return result, fmt.Errorf("cannot mend %s: %w", product.File.Shown(), err)
		}
		result.Damaged = append(result.Damaged, spareDamaged(product.File.Shown(), doc.Root, findings, mends)...)
		if len(mends) > 0 && product.Origin == archive.Labelled && a.Previous.Find(product.ID) != nil {
			result.Published++
			continue
		}
		values, trustsData := valuesOf(mends)
		edits, err := locate(text, doc, values)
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
		result.Labels++
		result.Values += len(edits)
		result.TrustsData = result.TrustsData || trustsData
	}
	return result, w.Flush()
}

// mendsIn returns the findings that have a new value, by the Order of its element.
func mendsIn(findings []finding.Finding) map[int]finding.Finding {
	mends := map[int]finding.Finding{}
	for _, f := range findings {
		if f.Mend.Element != 0 {
			mends[f.Mend.Element] = f
		}
	}
	return mends
}

func valuesOf(mends map[int]finding.Finding) (values map[int]string, trustsData bool) {
	values = map[int]string{}
	for order, f := range mends {
		values[order] = f.Mend.Value
		switch f.Code {
		case validate.FileCaseMismatch, validate.DocumentCount, content.TableCounts, content.TableFieldNumber:
		default:
			trustsData = true
		}
	}
	return values, trustsData
}
