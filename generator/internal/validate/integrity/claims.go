package integrity

import (
	"fmt"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
)

// The rules that this file checks.
var (
	FileShared = finding.Declare("file.shared", finding.Error,
		"An observational data file is described twice",
		"Observational data belong to one product only, supplemental ones too. Versions of the same product may share a file.", "2A.3")
)

// claim is one label's description of a file that is described again.
type claim struct {
	product       *archive.Product
	observational bool
}

func (j *judge) checkSharedFiles() {
	for _, described := range j.facts.Files {
		file := j.FileOf(j.product, described)
		if file == nil || !file.Has(archive.MarkDescribedTwice) || !file.Has(archive.MarkObservational) {
			continue
		}
		this := claim{j.product, described.Observational()}
		earlier := j.claims[file]
		if at := slices.IndexFunc(earlier, this.conflictsWith); at >= 0 {
			j.report(finding.Finding{
				Code: FileShared, Line: described.Line,
				Message: fmt.Sprintf("%s is already described by %s", described.Name, earlier[at].product.File.Shown()),
				Fix:     "describe the file once, and refer to that product from any other",
			})
		}
		// The first claim of each kind stands for the rest.
		if !slices.ContainsFunc(earlier, func(c claim) bool { return c.observational == this.observational }) {
			j.claims[file] = append(earlier, this)
		}
	}
}

func (c claim) conflictsWith(other claim) bool {
	versions := c.product.ID.LID == other.product.ID.LID && c.product.ID.VID != other.product.ID.VID
	return (c.observational || other.observational) && !versions
}
