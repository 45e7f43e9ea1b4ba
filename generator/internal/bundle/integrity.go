package bundle

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
)

// judge makes the checks that relate a label to others, and settles each
// label's findings. It takes labels in path order, so its results never vary.
type judge struct {
	*Archive
	latest   byLID
	registry registry
	// salvaged holds the LIDs of broken labels, whose absence is no news.
	salvaged map[string]bool
	// unlisted holds the folders of aggregates whose members are not known.
	unlisted map[*input.Folder]bool
	claims   map[*input.File][]claim
	// firstModel is the first label's model version, until another is met.
	firstModel, firstModelFile string
	modelsDiffer               bool
	encoder                    encoder

	// The label at hand.
	product *Product
	facts   facts
	list    finding.List
}

func (a *Archive) checkIntegrity(ctx context.Context, options Options, latest byLID, registry registry) error {
	j := &judge{Archive: a, latest: latest, registry: registry, claims: map[*input.File][]claim{}}
	if err := j.findGaps(); err != nil {
		return err
	}
	for i, product := range a.labels {
		if err := cmp.Or(ctx.Err(), j.check(product)); err != nil {
			return err
		}
		options.Progress("Relating products", i+1, len(a.labels))
	}
	a.checkLayout(a.Summary.Add)
	return nil
}

// findGaps notes what broken labels and missing inventories leave unknown.
func (j *judge) findGaps() error {
	j.salvaged, j.unlisted = map[string]bool{}, map[*input.Folder]bool{}
	for _, product := range j.labels {
		if !product.is(broken) && (product.Class != validate.CollectionClass || product.Members != nil) {
			continue
		}
		facts, err := j.loadFacts(product)
		if err != nil {
			return err
		}
		j.salvaged[strings.Clone(facts.SalvagedLID)] = true
		if isAggregate(product.Class) && !product.is(setAside) && (product.is(broken) || facts.Inventory == "") {
			j.unlisted[product.file.Folder] = true
		}
	}
	delete(j.salvaged, "")
	return nil
}

func (j *judge) check(product *Product) (err error) {
	j.product, j.list = product, finding.List{}
	related := j.rootOf(product).related()
	if j.facts, err = j.loadFacts(product); err != nil {
		return err
	}
	for _, f := range j.facts.Findings {
		if f.Code == finding.IdentifierLineBreak && j.inAggregate(product.file.Folder) {
			f.Severity = finding.Error
		}
		j.report(f)
	}
	validate.Name(product.file.Name, false, j.report)
	j.checkManifest()
	if product.Origin != Unreadable {
		j.checkDuplicate(related)
		j.checkModel()
		j.checkSharedFiles()
		j.checkContext()
	}
	if product.Origin != Unreadable && related {
		j.checkMembership()
	}
	return j.settle()
}

func (j *judge) report(f finding.Finding) { j.list.Add(f) }

// settle gives the label's findings their final form, counts and spills them.
func (j *judge) settle() (err error) {
	product, findings := j.product, j.list.Findings()
	if !product.is(foreign) {
		j.Summary.Labels++
	}
	if len(findings) == 0 {
		return nil
	}
	shown, id := product.file.Shown(), product.ID.String()
	for i := range findings {
		f := &findings[i]
		f.File, f.LIDVID, f.Severity = cmp.Or(f.File, shown), id, j.severities.Of(*f)
		if f.Severity == finding.Error && product.is(setAside) {
			f.Severity = finding.Warning
		}
	}
	findings = slices.DeleteFunc(findings, func(f finding.Finding) bool { return f.Severity == finding.Off })
	slices.SortStableFunc(findings, func(f, g finding.Finding) int {
		return cmp.Or(
			strings.Compare(strings.TrimPrefix(f.File, shown), strings.TrimPrefix(g.File, shown)), // the label first
			cmp.Compare(f.Line, g.Line), cmp.Compare(f.Record, g.Record))
	})
	for _, f := range findings {
		j.Summary.Add(f)
		switch f.Severity {
		case finding.Error:
			product.Errors += int(f.Count())
		case finding.Warning:
			product.Warnings += int(f.Count())
		}
	}
	product.findings, err = j.spill.write(j.encoder.findings(findings))
	return err
}

func (j *judge) checkDuplicate(related bool) {
	if j.product.Origin != Duplicate {
		return
	}
	fault := finding.Finding{
		Code: finding.IntegrityDuplicate, Line: j.facts.Line, Evidence: j.product.ID.String(),
		Message: j.latest.find(j.product.ID).file.Shown() + " has the same LIDVID",
		Fix:     "remove one of the two, or give it its own LID or version",
	}
	if !related {
		fault.Severity = finding.Warning
	}
	j.report(fault)
}

func (j *judge) checkModel() {
	switch model := j.facts.Model; {
	case j.modelsDiffer || model == "" || model == j.firstModel || j.product.is(setAside):
	case j.firstModel == "":
		j.firstModel, j.firstModelFile = strings.Clone(model), j.product.file.Shown()
	default:
		j.modelsDiffer = true
		j.report(finding.Finding{
			Code: finding.LabelModelVersions, Line: j.facts.ModelLine,
			Message: fmt.Sprintf("this label uses version %s of the information model, but %s uses %s", model, j.firstModelFile, j.firstModel),
			Fix:     "nothing is needed if that is meant; further versions are not reported",
		})
	}
}
