package page

import (
	"cmp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

func related(f *Frame, c *Content) []Fact {
	product, root := c.Product, c.Detail.Root()
	targets := make(map[lidvid.ID]*archive.Name, len(c.referred))
	for _, each := range c.referred {
		targets[each.as] = each.Name
	}
	var inward, outward, external []Link
	root.Walk(func(node *label.Node) bool {
		switch node.Name {
		case "Internal_Reference", "Source_Product_Internal":
			outward = append(outward, internalReferences(f, node, targets)...)
		case "External_Reference", "Source_Product_External":
			external = append(external, externalReference(node))
		}
		// The facts already link what these refer to.
		return node.Name != "Observing_System" && node.Name != "Target_Identification" && node.Name != "Investigation_Area"
	})
	if links := c.backlinks; links != nil {
		for _, from := range links.From {
			link := f.linkTo(from)
			link.Note = strings.ToLower(wording.KindOf(from.Class))
			inward = append(inward, link)
		}
		if links.More {
			inward = append(inward, Link{Text: "All products that refer to this one", URL: f.referring(product)})
		}
	}
	var related factList
	related.add("Refers to", outward...)
	related.add("Referred to by", inward...)
	related.add("Publications and other sources", external...)
	return related
}

func (f *Frame) referring(product *archive.Name) string {
	return f.search(field.RefersTo, product.ID.LID)
}

func internalReferences(f *Frame, node *label.Node, targets map[lidvid.ID]*archive.Name) (links []Link) {
	for _, child := range node.Children {
		if child.Name != "lid_reference" && child.Name != "lidvid_reference" {
			continue
		}
		link := Link{Text: child.Value()}
		relation := wording.Spaced(node.Get("reference_type"))
		if _, object, directed := strings.Cut(relation, " to "); directed {
			relation = object
		}
		if target := targets[lidvid.Split(link.Text)]; target != nil {
			link = f.linkTo(target)
		} else {
			link.Text = lidvid.Split(link.Text).Shown()
			relation += ", not in this archive"
		}
		link.Note = strings.TrimPrefix(relation, ", ")
		links = append(links, link)
	}
	return links
}

func externalReference(node *label.Node) Link {
	return Link{
		Text: wording.Shorten(cmp.Or(node.Get("reference_text"), node.Get("external_source_product_identifier"), node.Get("doi")), 600),
		URL:  credit.DOIURL(node.Get("doi")), Note: node.Get("curating_facility"),
	}
}
