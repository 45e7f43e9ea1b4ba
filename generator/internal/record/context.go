package record

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

// subject is the target, instrument, host or investigation that a context product is about.
type subject struct {
	role              archive.Role
	name              string
	otherNames, types []string
	shortNames        []string // such as an instrument's acronym
	start, stop       string
}

// RoleFields names the fields that take a role's names, other names and types.
type RoleFields struct {
	Name, Alias, Type string
}

var roleFields = map[archive.Role]RoleFields{
	archive.Target:        {field.Target, field.TargetAlias, field.TargetType},
	archive.Instrument:    {field.Instrument, field.InstrumentAlias, field.InstrumentType},
	archive.Host:          {field.Host, field.HostAlias, field.HostType},
	archive.Investigation: {field.Investigation, field.InvestigationAlias, ""},
}

// subjectClasses lists the classes that describe a subject, with the prefix that
// their attributes have in products migrated from PDS3.
var subjectClasses = []struct {
	class, prefix string
	role          archive.Role
}{
	{"Target", "", archive.Target}, {"Target_PDS3", "target_", archive.Target},
	{"Instrument", "", archive.Instrument}, {"Instrument_PDS3", "instrument_", archive.Instrument},
	{"Instrument_Host", "", archive.Host}, {"Instrument_Host_PDS3", "instrument_host_", archive.Host},
	{"Investigation", "", archive.Investigation}, {"Mission_PDS3", "mission_", archive.Investigation},
}

func isContext(class string) bool {
	switch class {
	case archive.ContextClass, "Product_Target_PDS3", "Product_Instrument_PDS3", "Product_Instrument_Host_PDS3", "Product_Mission_PDS3":
		return true
	}
	return false
}

// subjectOf returns what a label is about, or nil if it is no context product.
func subjectOf(root *label.Node) *subject {
	for _, each := range subjectClasses {
		node := root.Child(each.class)
		if node == nil {
			continue
		}
		title := root.Get("Identification_Area", "title")
		s := &subject{
			role: each.role, name: node.Get(each.prefix + "name"),
			shortNames: append(aliases(root, "alternate_id"), node.Get(each.prefix+"id")),
			start:      pdstime.ISO(node.Get(each.prefix + "start_date")), stop: pdstime.LastISO(node.Get(each.prefix + "stop_date")),
		}
		if s.name == "" {
			s.name = title
		}
		s.otherNames = slices.Concat([]string{s.name, title}, aliases(root, "alternate_title"), s.shortNames)
		// Newer instrument labels nest their types in a dictionary's list.
		node.Walk(func(inner *label.Node) bool {
			if inner.Name == each.prefix+"type" {
				s.types = append(s.types, inner.Value())
			}
			return true
		})
		return s
	}
	return nil
}

// learnSubjects notes what is known of the context products that a product names.
func (r *Relatives) learnSubjects(a *archive.Archive, product *archive.Product) error {
	for _, reference := range product.Context {
		if reference.Product == nil || r.subjects[reference.Product] != nil {
			continue
		}
		detail, err := a.Load(reference.Product)
		if err != nil {
			return err
		}
		r.learnSubject(reference, subjectOf(detail.Root()))
	}
	return nil
}

// learnSubject takes from the reference what the context product does not say itself.
func (r *Relatives) learnSubject(reference *archive.Reference, s *subject) {
	if s == nil {
		s = &subject{role: reference.Role, name: reference.Product.Title}
		if reference.Product.Origin == archive.ContextReference {
			s.types = typesGiven(reference.Role, reference.Type)
		}
	}
	r.subjects[reference.Product] = s
}

// typesGiven returns a reference's type, unless that only repeats its role.
func typesGiven(role archive.Role, kind string) []string {
	if role == archive.Instrument || strings.EqualFold(kind, "Host") {
		return nil
	}
	return []string{kind}
}

// Subject returns the role of a context product that some label names.
func (r *Relatives) Subject(product *archive.Product) (role archive.Role, named bool) {
	if s := r.subjects[product]; s != nil {
		return s.role, true
	}
	return "", false
}

// FieldsOf returns the fields of a role. Those that it lacks are empty.
func FieldsOf(role archive.Role) RoleFields {
	return roleFields[role]
}
