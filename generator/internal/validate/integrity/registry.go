package integrity

import (
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Registry holds the latest version of each registered context product, by LID.
// It is nil where none was given.
type Registry map[string]*Registered

// Registered is an entry of a Registry.
type Registered struct {
	validate.Registered
	// Text is the product's label, if one was read and pages will want it.
	Text []byte
}

// Add keeps an entry, unless there is a later version. Entries of one version
// pool their names and types, so that their order does not matter.
func (r Registry) Add(entry *Registered) {
	switch other := r[entry.ID.LID]; {
	case other == nil || lidvid.CompareVersions(other.ID.VID, entry.ID.VID) < 0:
		r[entry.ID.LID] = entry
	case other.ID == entry.ID:
		other.Names, other.Types = append(other.Names, entry.Names...), append(other.Types, entry.Types...)
		if other.Text == nil {
			other.Text = entry.Text
		}
	}
}

func (j *judge) checkContext() {
	if j.Registry == nil {
		return
	}
	for _, reference := range j.facts.References {
		if !reference.Context || j.latest[reference.ID.LID] != nil {
			continue
		}
		if entry := j.Registry[reference.ID.LID]; entry != nil {
			entry.Check(reference, j.report)
			continue
		}
		j.report(finding.Finding{
			Code: finding.ContextNotFound, Line: reference.Line, Evidence: reference.ID.String(),
			Message: "no registered context product has this LID",
			Fix:     "correct the LID, or have the product registered and add it to those given with --context",
		})
	}
}
