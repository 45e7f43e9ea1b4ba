package schemas

import (
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// dictionary is the names of the elements that an XSD file declares, at any depth.
type dictionary struct {
	file  string
	names map[string]bool
}

// dictionariesOf keys each file by its namespace's id, as "geom" for ".../geom/v1".
func dictionariesOf(files []*xsd.File) map[string]dictionary {
	all := map[string]dictionary{}
	for _, file := range files {
		parts := strings.Split(file.Root.Attr("targetNamespace"), "/")
		if len(parts) < 2 {
			continue
		}
		d := dictionary{file.Name, map[string]bool{}}
		file.Root.Walk(func(node *label.Node) bool {
			d.names[node.Attr("name")] = d.names[node.Attr("name")] || node.Name == "element"
			return true
		})
		all[parts[len(parts)-2]] = d
	}
	return all
}

// checkSupplement looks up the fields of supplemental metadata, after the LIDVID, in
// the dictionaries that the label names. A name that is not even well formed is
// reported with the table's description.
func (p *plan) checkSupplement(root *label.Node) (findings []finding.Finding) {
	seen := 0
	root.Child("File_Area_Metadata").Walk(func(field *label.Node) bool {
		if field.Name != "Field_Character" && field.Name != "Field_Delimited" {
			return true
		}
		node := field.Child("name")
		id, name, prefixed := strings.Cut(node.Value(), ":")
		if !prefixed {
			id, name = "pds", id
		}
		wellFormed := name != "" && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
		d, named := p.dictionaries()[id]
		seen++
		if seen > 1 && named && wellFormed && !d.names[name] {
			findings = append(findings, finding.Finding{
				Code: content.SupplementFieldName, Line: node.Line, Evidence: finding.Element(node),
				Message: fmt.Sprintf("%s defines no attribute %s", d.file, finding.Quote(name)),
				Fix:     "use the name of an attribute, with its dictionary's prefix unless that is the common one",
			})
		}
		return false
	})
	return findings
}
