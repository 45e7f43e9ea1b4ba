package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Reference is a label's mention of another product.
type Reference struct {
	ID   lidvid.ID
	Line int
	// Context says that it must lead to a context product. Name and Type are
	// what the label says beside such a reference, if anything.
	Context    bool
	Name, Type string
}

// References returns a label's references, other than a bundle's to its members.
func References(root *label.Node) []Reference {
	var references []Reference
	root.Walk(func(node *label.Node) bool {
		if node.Name != "lid_reference" && node.Name != "lidvid_reference" || node.Value() == "" {
			return node.Name != "Bundle_Member_Entry"
		}
		reference := Reference{ID: SplitID(node.Value()), Line: node.Line}
		if owner := node.Parent.Parent; node.Parent.Name == "Internal_Reference" && owner != nil {
			reference.Context = isContextReference(node.Parent.Get("reference_type"))
			if IsContextOwner(owner.Name) {
				reference.Context, reference.Name = true, owner.Get("name")
				// A component is typed by the part that it plays, in words that
				// context products do not use.
				if owner.Name != "Observing_System_Component" {
					reference.Type = owner.Get("type")
				}
			}
		}
		references = append(references, reference)
		return false
	})
	return references
}

// IsContextOwner reports whether an element names a context product and links to it.
func IsContextOwner(element string) bool {
	return element == "Investigation_Area" || element == "Target_Identification" || element == "Observing_System_Component"
}

// Linked returns what an Internal_Reference or Bundle_Member_Entry leads to.
func Linked(link *label.Node) lidvid.ID {
	return SplitID(cmp.Or(link.Get("lidvid_reference"), link.Get("lid_reference")))
}

var contextKinds = []string{
	"airborne", "context", "facility", "instrument", "instrument_host", "investigation",
	"laboratory", "observatory", "target", "telescope",
}

func isContextReference(referenceType string) bool {
	if kind, ok := strings.CutPrefix(referenceType, "is_"); ok {
		return slices.Contains(contextKinds, kind)
	}
	_, kind, _ := strings.Cut(referenceType, "_to_")
	return slices.Contains(contextKinds, kind)
}

// Registered is what a context product says of itself.
type Registered struct {
	ID           lidvid.ID
	Names, Types []string
}

// Register returns the names and types in a context product's label.
func Register(root *label.Node) Registered {
	product := Registered{ID: Identity(root)}
	identification := root.Child("Identification_Area")
	for _, object := range root.Children {
		if name := object.Get("name"); name != "" {
			product.Names = append(product.Names, name)
		}
		for _, kind := range object.All("type") {
			product.Types = append(product.Types, kind.Value())
		}
	}
	product.Names = append(product.Names, identification.Get("title"))
	for _, alias := range identification.Child("Alias_List").All("Alias") {
		for _, name := range alias.Children {
			if name.Name == "alternate_title" || name.Name == "alternate_id" {
				product.Names = append(product.Names, name.Value())
			}
		}
	}
	return product
}

// Check compares a reference's name and type with the registered ones.
func (r Registered) Check(reference Reference, report Report) {
	compare := func(element, given string, registered []string) {
		same := func(text string) bool { return strings.EqualFold(label.Collapse(text), given) }
		if given != "" && len(registered) > 0 && !slices.ContainsFunc(registered, same) {
			report(finding.Finding{
				Code: finding.ContextMismatch, Line: reference.Line, Evidence: reference.ID.String(),
				Message: fmt.Sprintf("the label gives the %s %q to a context product whose %s is %q", element, given, element, registered[0]),
				Fix:     fmt.Sprintf("use the registered %s, or check that the reference leads to the right product", element),
			})
		}
	}
	compare("name", reference.Name, r.Names)
	if !slices.Equal(r.Types, []string{"N/A"}) {
		compare("type", reference.Type, r.Types)
	}
}
