package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	ContextMismatch = finding.Declare("context.mismatch", finding.Warning,
		"A context product is registered under another name or type",
		"The name and type beside a reference should be ones that the context product itself gives, or searches by name will miss "+
			"the product. Letter case does not matter.", "8B.2")
)

// References returns a label's references, other than a bundle's to its members.
func References(root *label.Node) []archive.Link {
	return appendReferences(nil, root, archive.Link{})
}

// appendReferences hands down, in around, what the enclosing elements say.
func appendReferences(references []archive.Link, node *label.Node, around archive.Link) []archive.Link {
	switch {
	case node.Name == "Bundle_Member_Entry":
		return references
	case node.Name == "lid_reference" || node.Name == "lidvid_reference":
		around.ID, around.Line = SplitID(node.Value()), node.Line
		if around.ID.LID != "" {
			references = append(references, around)
		}
	case node.Name == "Internal_Reference":
		around.Context = around.Context || isContextReference(node.Get("reference_type"))
	case node.Name == "Observing_System_Component":
		// Its type is the part that it plays, in words that context products do not use.
		around = archive.Link{Context: true, Name: node.Get("name")}
	case IsContextOwner(node.Name):
		around = archive.Link{Context: true, Name: node.Get("name"), Type: node.Get("type")}
	}
	for _, child := range node.Children {
		references = appendReferences(references, child, around)
	}
	return references
}

// IsContextOwner reports whether an element names a context product and links to it.
func IsContextOwner(element string) bool {
	return element == "Investigation_Area" || element == "Target_Identification" || element == "Observing_System_Component"
}

// Linked returns what an Internal_Reference leads to.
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
	product := Registered{ID: archive.Identity(root)}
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
func (r Registered) Check(reference archive.Link, report Report) {
	compare := func(element, given string, registered []string) {
		same := func(text string) bool { return strings.EqualFold(label.Collapse(text), given) }
		if given != "" && len(registered) > 0 && !slices.ContainsFunc(registered, same) {
			report(finding.Finding{
				Code: ContextMismatch, Line: reference.Line, Evidence: reference.ID.String(),
				Message: fmt.Sprintf("the label gives the %s %q to a context product whose %s is %q", element, given, element, registered[0]),
				Fix:     fmt.Sprintf("use the registered %s, or check that the reference leads to the right product", element),
			})
		}
	}
	compare("name", reference.Name, r.Names)
	if slices.ContainsFunc(r.Types, func(kind string) bool { return kind != "N/A" }) {
		compare("type", reference.Type, r.Types)
	}
}
