package integrity

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	ContextNotFound = finding.Declare("context.not_found", finding.Error,
		"A context product is not registered",
		"A reference to an investigation, instrument, host, target, facility or telescope must lead to a context product in the "+
			"input or in the list given with --context. Without that list this is not checked.", "8B.3")
)

// Registry holds the latest version of each registered context product, by LID.
// It is nil where none was given.
type Registry map[string]*Registered

// Registered is an entry of a Registry.
type Registered struct {
	validate.Registered
	// Label gives the product's, if one was read and pages will want it.
	Label func() (*label.Document, error)
}

// Add keeps an entry, unless there is a later version. Entries of one version
// pool their names and types, so that their order does not matter.
func (r Registry) Add(entry *Registered) {
	switch other := r[entry.ID.LID]; {
	case other == nil || lidvid.CompareVersions(other.ID.VID, entry.ID.VID) < 0:
		r[entry.ID.LID] = entry
	case other.ID == entry.ID:
		other.Names, other.Types = append(other.Names, entry.Names...), append(other.Types, entry.Types...)
		if other.Label == nil {
			other.Label = entry.Label
		}
	}
}

func (j *judge) checkContext() {
	unchecked := false
	for _, reference := range j.facts.References {
		if !reference.Context {
			continue
		}
		switch own, entry := j.LatestOf(reference.ID.LID), j.Registry[reference.ID.LID]; {
		case own != nil:
			j.selfDescription(own).Check(reference, j.report)
		case entry != nil:
			entry.Check(reference, j.report)
		case j.Previous.Versions(reference.ID.LID) != nil:
		case j.PartialRegistry:
			unchecked = true
		default:
			j.report(finding.Finding{
				Code: ContextNotFound, Line: reference.Line, Evidence: reference.ID.String(),
				Message: "no registered context product has this LID",
				Fix:     "correct the LID, or have the product registered and add it to those given with --context",
			})
		}
	}
	if unchecked && j.Severities.Of(finding.Finding{Code: ContextNotFound}) != finding.Off {
		j.product.Unchecked = true
		j.withoutContext++
	}
}

// selfDescription returns the names and types of a context product in the input.
func (j *judge) selfDescription(product *archive.Product) validate.Registered {
	own, known := j.described[product]
	if !known {
		facts, _ := j.Facts(product) // a failure ends the run when the product's own turn comes
		own = validate.Registered{Names: facts.Names, Types: facts.Types}
		j.described[product] = own
	}
	return own
}

// noteUncheckedContext comes first, so that a report's last line stays that on schemas.
func (j *judge) noteUncheckedContext() {
	if j.withoutContext > 0 {
		j.Summary.Unchecked = slices.Insert(j.Summary.Unchecked, 0,
			"References to context products, such as targets and instruments, were not checked in "+
				wording.Counted(j.withoutContext, "label")+": give the registered ones with --context.")
	}
}
