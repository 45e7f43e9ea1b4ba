package page

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// backlinks is the first few products that refer to one. There is no total, or a
// document's page would change with every product that is added.
type backlinks struct {
	from []*archive.Product
	more bool
}

func findBacklinks(a *archive.Archive) (map[*archive.Product]*backlinks, error) {
	all := map[*archive.Product]*backlinks{}
	for _, product := range a.Products {
		if !product.Searchable() {
			continue
		}
		ids, err := a.ReferencesOf(product)
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			target := a.Find(id)
			if target == nil || target == product {
				continue
			}
			if all[target] == nil {
				all[target] = &backlinks{}
			}
			all[target].add(product)
		}
	}
	return all, nil
}

// add keeps the latest version of each LID. Products come in order.
func (b *backlinks) add(product *archive.Product) {
	switch last := len(b.from) - 1; {
	case last >= 0 && b.from[last].ID.LID == product.ID.LID:
		b.from[last] = product
	case len(b.from) < maxFactValues-1:
		b.from = append(b.from, product)
	default:
		b.more = true
	}
}

func (s *Writer) related(f *Frame, product *archive.Product, root *label.Node) []Fact {
	var inward, outward, external []Link
	root.Walk(func(node *label.Node) bool {
		switch node.Name {
		case "Internal_Reference", "Source_Product_Internal":
			outward = append(outward, s.internalReferences(f, node)...)
		case "External_Reference", "Source_Product_External":
			external = append(external, externalReference(node))
		}
		// The facts already link what these refer to.
		return node.Name != "Observing_System" && node.Name != "Target_Identification" && node.Name != "Investigation_Area"
	})
	if links := s.backlinks[product]; links != nil {
		for _, from := range links.from {
			link := f.link(titleOf(from), from)
			link.Note = strings.ToLower(kindOf(from.Class))
			inward = append(inward, link)
		}
		if links.more {
			inward = append(inward, Link{Text: "All products that refer to this one", URL: f.referring(product)})
		}
	}
	var related factList
	if _, named := s.records.Subject(product); named {
		related.add("In this archive", Link{Text: "Products that refer to " + titleOf(product), URL: f.referring(product)})
	}
	related.add("Refers to", outward...)
	related.add("Referred to by", inward...)
	related.add("Publications and other sources", external...)
	return related
}

func (f *Frame) referring(product *archive.Product) string {
	return f.search(field.RefersTo, product.ID.LID)
}

func (s *Writer) internalReferences(f *Frame, node *label.Node) (links []Link) {
	for _, child := range node.Children {
		if child.Name != "lid_reference" && child.Name != "lidvid_reference" {
			continue
		}
		link := Link{Text: child.Value()}
		relation := spaced(node.Get("reference_type"))
		if _, object, directed := strings.Cut(relation, " to "); directed {
			relation = object
		}
		if target := s.archive.Find(lidvid.Split(link.Text)); target != nil {
			link = f.link(titleOf(target), target)
		} else {
			relation += ", not in this archive"
		}
		link.Note = strings.TrimPrefix(relation, ", ")
		links = append(links, link)
	}
	return links
}

func externalReference(node *label.Node) Link {
	return Link{
		Text: shorten(cmp.Or(node.Get("reference_text"), node.Get("external_source_product_identifier"), node.Get("doi")), 600),
		URL:  doiURL(node.Get("doi")), Note: node.Get("curating_facility"),
	}
}

// bareDOI returns a DOI without the prefixes that labels add, or "" if it is none.
func bareDOI(written string) string {
	if at := strings.Index(written, "10."); at >= 0 && strings.Contains(written[at:], "/") {
		return written[at:]
	}
	return ""
}

func doiURL(written string) string {
	if doi := bareDOI(written); doi != "" {
		return (&url.URL{Scheme: "https", Host: "doi.org", Path: "/" + doi}).String()
	}
	return ""
}
