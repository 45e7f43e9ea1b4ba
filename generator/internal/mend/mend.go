// Package mend turns the findings that a new value or an inventory's row would end into a patch.
//
// Of a label it changes only those values' bytes, whatever a label's encoding and line ends,
// and never writes to the input.
package mend

import (
	"bufio"
	"fmt"
	"io"
	"maps"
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
	Labels, Values, Inventories int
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
func Write(out io.Writer, a *archive.Archive) (Result, error) {
	unlisted, err := findOrphans(a)
	if err != nil {
		return Result{}, err
	}
	p := &patch{out: bufio.NewWriter(out), archive: a, unlisted: unlisted}
	for _, product := range a.Labels {
		if product.Is(archive.SetAside) {
			continue
		}
		if err := p.add(product); err != nil {
			return p.Result, fmt.Errorf("cannot mend %s: %w", product.File.Shown(), err)
		}
	}
	return p.Result, p.out.Flush()
}

type patch struct {
	Result
	out      *bufio.Writer
	archive  *archive.Archive
	unlisted orphans
}

func (p *patch) add(product *archive.Product) error {
	findings, err := p.archive.FindingsOf(product)
	mends := mendsIn(findings)
	isCollection := product.Class == archive.CollectionClass && product.Origin == archive.Labelled
	if err != nil || len(mends) == 0 && !slices.ContainsFunc(findings, isContentFault) && !isCollection {
		return err
	}
	doc, text, err := product.File.ReadLabel()
	if err != nil {
		return err
	}
	var listing *inventory
	if isCollection {
		if listing, err = mendedInventory(p.archive, product, doc.Root, findings, p.unlisted); err != nil {
			return err
		}
	}
	if listing == nil {
		p.Damaged = append(p.Damaged, spareDamaged(product.File.Shown(), doc.Root, findings, mends)...)
	}
	values, trustsData := valuesOf(mends)
	if listing != nil {
		maps.DeleteFunc(values, func(order int, _ string) bool { return mends[order].Code != validate.FileCaseMismatch })
		maps.Copy(values, listing.values())
	}
	if (len(values) > 0 || listing != nil) && product.Origin == archive.Labelled && p.archive.Previous.Find(product.ID) != nil {
		p.Published++
		return nil
	}
	edits, err := locate(text, doc, values)
	if err != nil {
		return err
	}
	if listing != nil {
		writeDiff(p.out, listing.file.Path(), listing.text, listing.bytes())
		p.Inventories++
	}
	if len(edits) == 0 {
		return nil
	}
	if trustsData && !p.TrustsData {
		fmt.Fprintln(p.out, "#", Caution) // patch passes over text between files
	}
	writeDiff(p.out, product.File.Path(), text, apply(text, edits))
	p.Labels++
	p.Values += len(edits)
	p.TrustsData = p.TrustsData || trustsData
	return nil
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
