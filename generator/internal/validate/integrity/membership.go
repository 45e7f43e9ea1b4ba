package integrity

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	IntegrityMemberNotFound = finding.Declare("integrity.member_not_found", finding.Error,
		"A primary member is not in the input",
		"A primary member is delivered with its collection or bundle; a secondary one may be archived elsewhere. For a delivery of "+
			"part of a bundle, set this code to \"warning\".", "2A.4")
	IntegrityMissingVersion = finding.Declare("integrity.missing_version", finding.Error,
		"A primary member is listed without its version",
		"An inventory names each primary member by LIDVID.", "9C.1")
	IntegrityMemberPrefix = finding.Declare("integrity.member_prefix", finding.Error,
		"A primary member's LID does not extend its parent's",
		"A collection's LID is its bundle's and one more field, and a product's is its collection's and one more.", "6D.2")
	IntegrityMemberClass = finding.Declare("integrity.member_class", finding.Warning,
		"A member is of the wrong kind",
		"A bundle's members are collections, and a collection's members are basic products.", "2A")
	IntegrityOrphan = finding.Declare("integrity.orphan", finding.Warning,
		"No inventory or bundle lists a product",
		"Membership comes from inventories and bundle labels, not from folders. A product that none of them lists, in any version, "+
			"is not part of the archive.", "9C")
	IntegrityReferenceNotFound = finding.Declare("integrity.reference_not_found", finding.Warning,
		"A reference into the archive leads nowhere",
		"The identifier lies within a bundle or collection of the input, but no label there has it.", "6D.2")
	IntegrityMixedExtensions = finding.Declare("integrity.mixed_extensions", finding.Warning,
		"A collection's labels mix .xml and .lblx",
		"All the members of one collection use the same extension for their labels.", "2A.2")
	LabelSuperseded = finding.Declare("label.superseded", finding.Note,
		"A bundle or collection label is set aside for another",
		"Where several versions lie side by side, the one named as the input is judged, or else the newest, with the collections "+
			"that it lists. The others are still read, but their errors count as warnings and their members need not be present.", "6D.3.1")
)

func (j *judge) checkMembership() {
	product := j.product
	j.checkListed()
	if product.Is(archive.SetAside) {
		j.report(finding.Finding{
			Code: LabelSuperseded, Line: j.facts.Line,
			Message: "another label is judged in place of this one, so its errors count as warnings",
			Fix:     "to judge this one, give it as the input",
		})
		return
	}
	j.checkReferences()
	if !archive.IsAggregate(product.Class) {
		return
	}
	validate.AggregateName(product.File.Name(), product.Class, j.report)
	file := ""
	if j.facts.Inventory != "" {
		file = product.File.Folder.Root.Show(j.facts.Inventory)
	}
	for _, member := range product.Members {
		j.checkMember(member, file)
	}
	j.checkExtensions()
	j.checkCollectionFolder()
	if product.Class == archive.BundleClass {
		j.checkEntries()
	}
}

func (j *judge) checkMember(member archive.Member, file string) {
	parent, found := j.product, member.Product
	report := func(code finding.Code, message, fix string) {
		f := finding.Finding{Code: code, File: file, Line: int(member.Line), Message: message, Fix: fix, Evidence: member.ID().String()}
		f.Mark = f.Evidence
		if file != "" && member.Secondary {
			f.Evidence = "S," + f.Mark
		} else if file != "" {
			f.Evidence = "P," + f.Mark
		}
		j.report(f)
	}
	inBundle := parent.Class == archive.BundleClass
	if found != nil && (found.Class == archive.BundleClass || archive.IsAggregate(found.Class) != inBundle) {
		report(IntegrityMemberClass, fmt.Sprintf("a %s lists a %s as a member", parent.Class, found.Class),
			"list collections in a bundle's label, and basic products in an inventory")
	}
	if fields := strings.Count(member.ID().LID, ":") + 1; found == nil && !inBundle && member.Secondary && (fields == 4 || fields == 5) {
		report(IntegrityMemberClass, "the member's LID is that of a bundle or collection", "list only basic products in an inventory")
	}
	if message, fix := j.misfit(member); message != "" && !inBundle {
		report(IntegrityCollectionType, message, fix)
	}
	if member.Secondary {
		return
	}
	if !inBundle && member.ID().VID == "" {
		fix := `add the member's version, such as "::1.0", to this row`
		if found != nil {
			fix = fmt.Sprintf(`%s is version %s: add "::%[2]s" to this row`, found.File.Shown(), found.ID.VID)
		}
		report(IntegrityMissingVersion, "primary member has no version", fix)
	}
	switch {
	case found == nil && !j.salvaged[member.ID().LID] && j.Previous.Find(member.ID()) == nil:
		report(IntegrityMemberNotFound, "no label in the input has the identifier of this primary member", j.adviseOnMissing(member.ID()))
	case (found != nil || j.Previous.Find(member.ID()) != nil) && !extends(member.ID().LID, parent.ID.LID):
		report(IntegrityMemberPrefix, fmt.Sprintf("the LID of this primary member does not begin with %q", parent.ID.LID+":"),
			"correct the LID, or list the product as a secondary member")
	}
}

func extends(lid, parent string) bool {
	return lid != parent && archive.Within(lid, parent)
}

func (j *judge) adviseOnMissing(id lidvid.ID) string {
	if other := j.LatestOf(id.LID); other != nil && other != j.product {
		return fmt.Sprintf("%s is version %s: list that, or add the label of version %s", other.File.Shown(), other.ID.VID, id.VID)
	}
	if other := j.LatestOf(strings.ToLower(id.LID)); other != nil && other != j.product {
		return fmt.Sprintf("write it in lower case, as %s does", other.File.Shown())
	}
	if j.Previous == nil && j.product.ID.VID != "1.0" {
		return "add its label, correct the identifier, or mark it secondary if it is archived elsewhere; for a delta, give the last " +
			"release with --previous"
	}
	return "add its label, correct the identifier, or mark it secondary if it is archived elsewhere"
}

func (j *judge) checkExtensions() {
	if j.product.Class != archive.CollectionClass {
		return
	}
	var first *archive.Product
	for _, member := range j.product.Members {
		switch other := member.Product; {
		case other == nil || member.Secondary:
		case first == nil:
			first = other
		case other.File.Extension() != first.File.Extension():
			j.report(finding.Finding{
				Code: IntegrityMixedExtensions, Line: j.facts.Line,
				Message: fmt.Sprintf("the labels of its members have different extensions: %s and %s", first.File.Shown(), other.File.Shown()),
				Fix:     "use .xml for all of them, or .lblx for all",
			})
			return
		}
	}
}

// checkListed reports a product that should have a parent and has none.
func (j *judge) checkListed() {
	product := j.product
	if product.Origin == archive.Duplicate || product.Class == archive.BundleClass ||
		len(product.Parents) > 0 || j.LatestOf(product.ID.LID).Is(archive.ListedByLID) || j.wasListed(product.ID) || !j.expectsParent() {
		return
	}
	fault := finding.Finding{
		Code: IntegrityOrphan, Line: j.facts.Line, Evidence: product.ID.String(),
		Message: "no inventory lists this product",
		Fix:     fmt.Sprintf(`add the row "P,%s" to its collection's inventory, or remove the product`, product.ID),
	}
	if product.Class == archive.CollectionClass {
		fault.Message, fault.Fix = "no bundle lists this collection", "add a Bundle_Member_Entry for it to the bundle's label"
	}
	if slices.ContainsFunc(product.Versions(), func(p *archive.Product) bool { return len(p.Parents) > 0 }) {
		fault.Message = strings.Replace(fault.Message, "this", "this version of the", 1)
	}
	j.report(fault)
}

// expectsParent is false for a loose product, and for one whose parent's list
// could not be read: that has been reported already.
func (j *judge) expectsParent() bool {
	product, scope := j.product, j.RootOf(j.product).Scope
	parents := holdsBundle
	if product.Class != archive.CollectionClass {
		parents |= holdsCollection
	}
	for folder := product.File.Folder; folder != nil; folder = folder.Parent {
		if j.holds[folder]&parents != 0 {
			return !j.unlisted[folder]
		}
	}
	return scope == archive.ScopeBundle || scope == archive.ScopeCollection && product.Class != archive.CollectionClass ||
		j.owner(product.ID.LID[:max(strings.LastIndexByte(product.ID.LID, ':'), 0)]) != nil
}

// owner returns the innermost bundle or collection, of the input or the last release, whose LID is
// this one or the start of it.
func (j *judge) owner(lid string) *archive.Name {
	for {
		if product := j.LatestOf(lid); product != nil && archive.IsAggregate(product.Class) {
			return &product.Name
		} else if published := j.Previous.Find(lidvid.ID{LID: lid}); published != nil && archive.IsAggregate(published.Class) {
			return &published.Name
		}
		at := strings.LastIndexByte(lid, ':')
		if at < 0 {
			return nil
		}
		lid = lid[:at]
	}
}

func (j *judge) checkReferences() {
	for _, reference := range j.facts.References {
		id := reference.ID
		if reference.Context || j.Find(id) != nil || j.salvaged[id.LID] || j.Previous.Find(id) != nil {
			continue
		}
		owner := j.owner(id.LID)
		if owner == nil {
			continue
		}
		fault := finding.Finding{
			Code: IntegrityReferenceNotFound, Line: reference.Line, Evidence: id.String(),
			Message: fmt.Sprintf("the reference leads into %s, but no label there has this identifier", owner.ID.LID),
			Fix:     "correct the reference, or add the product",
		}
		if other := j.LatestOf(id.LID); other != nil {
			fault.Fix = fmt.Sprintf("%s is version %s: refer to that, or add version %s", other.File.Shown(), other.ID.VID, id.VID)
		}
		j.report(fault)
	}
}
