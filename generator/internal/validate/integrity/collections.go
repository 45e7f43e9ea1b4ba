package integrity

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
)

// The rules that this file checks.
var (
	IntegrityCollectionType = finding.Declare("integrity.collection_type", finding.Warning,
		"A collection's type does not suit its members, or its bundle's entry",
		"Document, SPICE kernel, XML schema and context collections hold only products of their own class. Context products are "+
			"secondary members outside the context bundle. A bundle keeps its schemas in one collection, and its entries give their "+
			"collections' types.", "2A.5")
)

// collectionKinds gives each collection_type its word in a bundle's entry, its
// reserved folder, and the one class that its primary members may have, if any.
var collectionKinds = map[string]struct{ entry, folder, class string }{
	"Browse":        {"browse", "browse", ""},
	"Calibration":   {"calibration", "calibration", ""},
	"Context":       {"context", "context", archive.ContextClass},
	"Data":          {"data", "data", ""},
	"Document":      {"document", "document", "Product_Document"},
	"Geometry":      {"geometry", "geometry", ""},
	"Miscellaneous": {"miscellaneous", "miscellaneous", ""},
	"SPICE Kernel":  {"spice_kernel", "spice_kernels", "Product_SPICE_Kernel"},
	"XML Schema":    {"schema", "xml_schema", "Product_XML_Schema"},
}

// misfit tells why the collection at hand may not hold a member, or returns "".
func (j *judge) misfit(member archive.Member) (message, fix string) {
	own, class := j.facts.CollectionType, ""
	if member.Product != nil && !archive.IsAggregate(member.Product.Class) {
		class = member.Product.Class
	}
	switch want := collectionKinds[own].class; {
	case !member.Secondary && (own == "Context" || class == archive.ContextClass) && !inContextBundle(j.product.ID.LID):
		return "a context product is a primary member only of its agency's context bundle",
			"list it as a secondary member, under its registered LID"
	case class == "" || own == "":
	case want != "" && class != want:
		return fmt.Sprintf("a collection of the type %s lists a %s", own, class),
			fmt.Sprintf("move it to another collection: this one is for %s", want)
	case class == "Product_XML_Schema" && own != "XML Schema" && !member.Secondary:
		return fmt.Sprintf("a schema is a primary member of a collection of the type %s", own), "move it to the bundle's XML Schema collection"
	}
	return "", ""
}

func inContextBundle(lid string) bool {
	fields := strings.Split(lid, ":")
	return len(fields) > 3 && fields[3] == "context"
}

// checkEntries compares what a bundle says of its collections with what they say.
func (j *judge) checkEntries() {
	var schemas *archive.Product
	for i, member := range j.product.Members {
		own := j.collectionTypes[member.Product]
		kind, known := collectionKinds[own]
		if !known {
			continue
		}
		report := func(message, fix string) {
			j.report(finding.Finding{
				Code: IntegrityCollectionType, Line: int(member.Line), Evidence: member.ID().String(), Message: message, Fix: fix,
			})
		}
		want := "bundle_has_" + kind.entry + "_collection"
		if i < len(j.facts.EntryTypes) {
			if given := j.facts.EntryTypes[i]; given != "" && given != want && given != "bundle_has_member_collection" {
				report(fmt.Sprintf("the entry says %s, but the type of %s is %s", given, member.Product.File.Shown(), own),
					"write "+want+", or correct collection_type")
			}
		}
		if own == "XML Schema" && schemas != nil && schemas.ID.LID != member.ID().LID {
			report("the bundle already has an XML Schema collection, "+schemas.ID.LID, "join the two")
		} else if own == "XML Schema" {
			schemas = member.Product
		}
	}
}

// checkCollectionFolder finds a collection in a folder whose name is reserved for another type.
func (j *judge) checkCollectionFolder() {
	folder := j.product.File.Folder
	own, known := collectionKinds[j.facts.CollectionType]
	if !known || folder.Parent == nil {
		return
	}
	for name, kind := range collectionKinds {
		if kind != own && strings.EqualFold(folder.Name(), kind.folder) {
			j.report(finding.Finding{
				Code: validate.NameReservedFolder, Line: j.facts.Line,
				Message: fmt.Sprintf("the folder %q is reserved for a collection of the type %s, but this one's is %s", folder.Name(), name,
					j.facts.CollectionType),
				Fix: "rename the folder, or correct collection_type",
			})
		}
	}
}

// countFailedMembers lets a bundle or collection show the errors of what it holds.
func countFailedMembers(a *archive.Archive) {
	failed := map[*archive.Product][]*archive.Product{}
	for _, class := range []string{archive.CollectionClass, archive.BundleClass} {
		for _, parent := range a.Labels {
			if parent.Class != class {
				continue
			}
			below := map[*archive.Product]bool{}
			for _, member := range parent.Members {
				if member.Product != nil && member.Product.Errors > 0 {
					below[member.Product] = true
				}
				for _, product := range failed[member.Product] {
					below[product] = true
				}
			}
			if len(below) == 0 {
				continue
			}
			parent.FailedMembers = len(below)
			if class == archive.CollectionClass {
				failed[parent] = slices.Collect(maps.Keys(below))
			}
		}
	}
}
