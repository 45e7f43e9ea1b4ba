package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

func (b *builder) addIdentity(product *archive.Name, root *label.Node, latest bool) {
	b.add(field.LID, product.ID.LID)
	b.add(field.VID, product.ID.VID)
	b.add(field.LIDVID, product.ID.String())
	b.addFirst(field.Title, product.Title, product.ID.Name())
	b.add(field.TitleAlias, aliases(root, "alternate_title")...)
	b.add(field.ProductClass, product.Class)
	b.addDistinct(field.Identifier, identifiers(product, root)...)
	if latest {
		b.add(field.Latest, "true")
	}
	if product.IsDataSet() {
		b.add(field.ResourceClass, "DATA_SET")
	} else {
		b.add(field.ResourceClass, "PRODUCT")
	}
	switch product.Origin {
	case archive.ContextLabel:
		b.add(field.External, "label")
	case archive.ContextReference:
		b.add(field.External, "reference")
		// Clients look context products up by these attributes.
		b.add("pds:Identification_Area.pds:logical_identifier", product.ID.LID)
		b.add("pds:Identification_Area.pds:title", product.Title)
		b.add("pds:Identification_Area.pds:product_class", product.Class)
	}
}

func identifiers(product *archive.Name, root *label.Node) []string {
	list := []string{product.ID.LID, product.ID.String(), root.Get("Data_Set_PDS3", "data_set_id")}
	return append(list, aliases(root, "alternate_id")...)
}

func aliases(root *label.Node, attribute string) (list []string) {
	for _, alias := range root.Child("Identification_Area").Child("Alias_List").All("Alias") {
		list = append(list, alias.Get(attribute))
	}
	return list
}

// attribute returns the values of a core attribute in each of some classes.
func (b *builder) attribute(name string, classes ...string) (values []string) {
	for _, class := range classes {
		values = append(values, b.values("pds:"+class+".pds:"+name)...)
	}
	return values
}

func (b *builder) addDescriptions(root *label.Node) {
	b.add(field.Description, Description(root).Value())
	b.addDistinct(field.ArchiveStatus, b.attribute("archive_status", "Data_Set_PDS3", "Volume_PDS3")...)
	b.addDistinct(field.ObservingSystem, b.attribute("name", "Observing_System")...)
	b.addDistinct(field.Person, people(root)...)

	var modified string
	if dates := b.attribute("modification_date", "Modification_Detail"); dates != nil {
		modified = pdstime.ISO(slices.Max(dates))
	}
	b.addFirst(field.PublicationDate,
		pdstime.ISO(root.Get("Data_Set_PDS3", "data_set_release_date")),
		pdstime.ISO(root.Get("Identification_Area", "Citation_Information", "publication_date")), // only PDS3 labels give one
		pdstime.ISO(root.Get("Identification_Area", "Citation_Information", "publication_year")), modified)
}

// levelNames are those of the attribute in new and old versions of the standard.
var levelNames = [...]string{"processing_level", "processing_level_id"}

func (b *builder) addProcessingLevels(given *Given) {
	for _, name := range levelNames {
		b.addDistinct(field.ProcessingLevel, b.attribute(name, "Primary_Result_Summary")...)
	}
	if b.values(field.ProcessingLevel) == nil {
		b.add(field.ProcessingLevel, given.level)
	}
}

func levelsOf(root *label.Node) (levels []string) {
	root.Walk(func(node *label.Node) bool {
		if node.Parent != nil && node.Parent.Name == "Primary_Result_Summary" && slices.Contains(levelNames[:], node.Name) && node.Value() != "" {
			levels = append(levels, node.Value())
		}
		return true
	})
	return levels
}

// placeholders fill an attribute that has to be there, and say nothing.
var placeholders = []string{"", "none", "n/a", "null", "unk", "unknown", "tbd"}

// Description returns the most general description that a label has, or nil.
func Description(root *label.Node) *label.Node {
	if root == nil {
		return nil
	}
	var own, summaries, ofData []*label.Node
	for _, area := range root.Children {
		own = append(own, area.Child("description"), area.Child("data_set_terse_desc"))
		if class, migrated := strings.CutSuffix(area.Name, "_PDS3"); migrated {
			own = append(own, area.Child(strings.ToLower(class)+"_desc"))
		}
		summaries = append(summaries, area.Child("Primary_Result_Summary").Child("description"), area.Child("comment"))
		for _, object := range area.Children {
			if strings.HasPrefix(area.Name, "File_Area") && object.Name != "Header" {
				ofData = append(ofData, object.Child("description"), object.Child("comment"))
			}
		}
	}
	cited := root.Child("Identification_Area").Child("Citation_Information").Child("description")
	for _, candidate := range slices.Concat([]*label.Node{cited}, own, summaries, ofData) {
		if !slices.Contains(placeholders, strings.ToLower(strings.Trim(candidate.Value(), " ."))) {
			return candidate
		}
	}
	return nil
}

func people(root *label.Node) []string {
	var list []string
	for _, credits := range []*label.Node{root.Child("Identification_Area").Child("Citation_Information"), root.Child("Document")} {
		list = slices.Concat(list, credit.Of(credits, "Author").Texts(), credit.Of(credits, "Editor").Texts())
	}
	if person := cmp.Or(root.Child("PDS_Affiliate"), root.Child("PDS_Guest")); person != nil {
		list = append(list, person.Get("name"), root.Get("Identification_Area", "title"))
		list = append(list, aliases(root, "alternate_title")...)
	}
	return append(list, root.Get("Data_Set_PDS3", "producer_full_name"))
}
