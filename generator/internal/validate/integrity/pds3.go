package integrity

import (
	"fmt"
	"path"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
)

// PDS3Revised is the one rule of releases that PDS3 has of its own.
var PDS3Revised = finding.Declare("pds3.revised", finding.Warning,
	"A PDS3 product has changed since the last release",
	"PDS3 gives products no versions, so the page that people cite now shows other bytes.", "")

// checkPDS3 makes those checks that hold for both standards.
func (j *judge) checkPDS3() {
	product := j.product
	if product.Is(archive.Indexed) {
		return
	}
	j.checkManifest()
	published := j.Previous.Find(product.ID)
	if product.Origin != archive.Labelled || published == nil {
		return
	}
	j.checkWithdrawnPDS3()
	var changed []string
	old := j.contents[published]
	if old.LabelMD5 != j.facts.MD5 && old.LabelMD5 != "" && j.facts.MD5 != "" {
		changed = append(changed, product.File.Name())
	}
	for _, described := range j.facts.Files {
		for _, was := range old.Files {
			isNamesake := strings.EqualFold(was.Name, path.Base(described.Path)) && was.Name != product.File.Name()
			if isNamesake && described.Measured && was.MD5 != "" && was.MD5 != described.MD5 {
				changed = append(changed, was.Name)
			}
		}
	}
	if changed != nil {
		j.report(finding.Finding{
			Code: PDS3Revised, Line: 1, Message: "the last release had another " + strings.Join(changed, " and another "),
			Fix: "restore what was published, or tell of the change in the volume's ERRATA.TXT",
		})
	}
}

// checkWithdrawnPDS3 tells once of all the published products that the input lacks.
func (j *judge) checkWithdrawnPDS3() {
	if j.soughtPDS3 {
		return
	}
	j.soughtPDS3 = true
	var gone []*archive.Published
	for _, published := range j.all {
		if published.ID.IsPDS3() && j.Find(published.ID) == nil {
			gone = append(gone, published)
		}
	}
	if gone != nil {
		j.report(finding.Finding{
			Code: ReleaseWithdrawn, Fix: "give every volume as an input, unless they are meant to go",
			Message: fmt.Sprintf("the input lacks %d of the last release's PDS3 products, such as %s", len(gone), gone[0].ID.Shown()),
		})
	}
}
