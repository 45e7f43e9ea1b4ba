// Package integrity holds the checks that need more than one label: membership,
// references, duplicates, shared files, manifests and the layout of folders.
package integrity

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
)

// The rules that this file checks.
var (
	IntegrityDuplicate = finding.Declare("integrity.duplicate_lidvid", finding.Error,
		"Two labels have the same LIDVID",
		"Each version of each product has a LIDVID of its own. The first label by path keeps it, and the other gets a page but no "+
			"search record.", "6D.3.1")
	UnrelatedDuplicate = IntegrityDuplicate.Case(finding.Warning,
		"outside a bundle or collection", "a folder of loose labels may hold drafts of one product")
	LabelModelVersions = finding.Declare("label.model_versions", finding.Warning,
		"Labels use several versions of the information model",
		"The standard allows this, and each label is checked against its own version. It is reported once, because it often means "+
			"that some labels were left out of an update.", "6D.3.2")
)

// Standards is what an archive is judged against, beyond itself.
type Standards struct {
	// Registry and Manifest are nil where none was given.
	Registry   Registry
	Manifest   *Manifest
	Severities finding.Severities
	// PartialRegistry says that a context product may be registered though the Registry lacks it.
	PartialRegistry bool
}

// judge makes the checks that relate a label to others, and settles each
// label's findings. It takes labels in path order, so its results never vary.
type judge struct {
	*archive.Archive
	Standards
	holds map[*input.Folder]holding
	// salvaged holds the LIDs of broken labels, whose absence is no news.
	salvaged map[string]bool
	// unlisted holds the folders of aggregates whose members are not known.
	unlisted        map[*input.Folder]bool
	collectionTypes map[*archive.Product]string
	claims          map[*input.File][]claim
	described       map[*archive.Product]validate.Registered
	// withoutContext counts the labels whose references to context products went unchecked.
	withoutContext int
	// firstModel is the first label's model version, until another is met.
	firstModel, firstModelFile string
	modelsDiffer               bool
	encoder                    codec.Encoder

	releases

	// The label at hand.
	product *archive.Product
	facts   archive.Facts
	list    finding.List
}

// Check judges an archive whose versions and members are linked. It sets aside
// the labels that are not to be judged, and stores all findings.
func Check(ctx context.Context, a *archive.Archive, against Standards, progress func(done, total int)) error {
	j := &judge{Archive: a, Standards: against, claims: map[*input.File][]claim{}, described: map[*archive.Product]validate.Registered{}}
	defer j.noteUncheckedContext()
	defer countFailedMembers(a)
	j.chooseVersions()
	if err := j.findGaps(); err != nil {
		return err
	}
	if err := j.recallPrevious(ctx); err != nil {
		return err
	}
	for i, product := range a.Labels {
		if product.Is(archive.Repeat) {
			continue
		}
		if err := cmp.Or(ctx.Err(), j.check(ctx, product)); err != nil {
			return err
		}
		progress(i+1, len(a.Labels))
	}
	j.noteUncompared()
	return j.settleLayout()
}

// findGaps notes what broken labels and missing inventories leave unknown, and the type of each collection.
func (j *judge) findGaps() error {
	j.salvaged, j.unlisted, j.collectionTypes = map[string]bool{}, map[*input.Folder]bool{}, map[*archive.Product]string{}
	for _, product := range j.Labels {
		if !product.Is(archive.Broken) && product.Class != archive.CollectionClass {
			continue
		}
		facts, err := j.Facts(product)
		if err != nil {
			return err
		}
		j.salvaged[strings.Clone(facts.SalvagedLID)], j.collectionTypes[product] = true, strings.Clone(facts.CollectionType)
		if archive.IsAggregate(product.Class) && !product.Is(archive.SetAside) && (product.Is(archive.Broken) || facts.Inventory == "") {
			j.unlisted[product.File.Folder] = true
		}
	}
	delete(j.salvaged, "")
	return nil
}

func (j *judge) check(ctx context.Context, product *archive.Product) (err error) {
	j.product, j.list = product, finding.List{}
	related := j.RootOf(product).Related()
	if j.facts, err = j.Facts(product); err != nil {
		return err
	}
	if err := j.carryFiles(ctx); err != nil {
		return err
	}
	for _, f := range j.facts.Findings {
		if f.Code == validate.IdentifierLineBreak && j.inAggregate(product.File.Folder) {
			f = validate.IdentifierLineBreak.Of(f)
		}
		j.report(f)
	}
	if product.Is(archive.PDS3) {
		j.checkPDS3()
		return j.settle()
	}
	validate.Name(product.File.Name(), false, j.report)
	j.checkManifest()
	if product.Origin != archive.Unreadable {
		j.checkDuplicate(related)
		j.checkModel()
		j.checkSharedFiles()
		j.checkContext()
	}
	if product.Origin != archive.Unreadable && related {
		j.checkMembership()
	}
	if product.Origin == archive.Labelled && j.Previous != nil {
		j.checkRelease(ctx)
	}
	if product.Origin == archive.Labelled && related {
		if err := j.checkSuccession(); err != nil {
			return err
		}
	}
	return j.settle()
}

func (j *judge) report(f finding.Finding) { j.list.Add(f) }

// settle gives the label's findings their final form, and stores them.
func (j *judge) settle() error {
	product, findings := j.product, j.list.Findings()
	if !product.Is(archive.Foreign | archive.Indexed) {
		j.Summary.Labels++
	}
	if len(findings) == 0 {
		return nil
	}
	shown, id := product.File.Shown(), product.ID.Shown()
	for i := range findings {
		f := &findings[i]
		f.File, f.LIDVID = cmp.Or(f.File, shown), id
		// An old version cannot be mended, but it can be put back as it was published.
		j.Severities.Settle(f, product.Is(archive.SetAside) && f.Code.Family() != "release.*")
	}
	findings = slices.DeleteFunc(findings, func(f finding.Finding) bool { return f.Severity == finding.Off })
	slices.SortStableFunc(findings, func(f, g finding.Finding) int {
		return cmp.Or(
			strings.Compare(strings.TrimPrefix(f.File, shown), strings.TrimPrefix(g.File, shown)), // the label first
			cmp.Compare(f.Line, g.Line), cmp.Compare(f.Record, g.Record))
	})
	return j.StoreFindings(&j.encoder, product, findings)
}

func (j *judge) checkDuplicate(related bool) {
	if j.product.Origin != archive.Duplicate {
		return
	}
	fault := finding.Finding{
		Line: j.facts.Line, Evidence: j.product.ID.String(),
		Message: j.Find(j.product.ID).File.Shown() + " has the same LIDVID",
		Fix:     "remove one of the two, or give it its own LID or version",
	}
	j.report(UnrelatedDuplicate.If(!related).Of(fault))
}

func (j *judge) checkModel() {
	switch model := j.facts.Model; {
	case j.modelsDiffer || model == "" || model == j.firstModel || j.product.Is(archive.SetAside):
	case j.firstModel == "":
		j.firstModel, j.firstModelFile = strings.Clone(model), j.product.File.Shown()
	default:
		j.modelsDiffer = true
		j.report(finding.Finding{
			Code: LabelModelVersions, Line: j.facts.ModelLine,
			Message: fmt.Sprintf("this label uses version %s of the information model, but %s uses %s", model, j.firstModelFile, j.firstModel),
			Fix:     "nothing is needed if that is meant; further versions are not reported",
		})
	}
}
