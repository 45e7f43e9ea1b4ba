package page

import (
	"html/template"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/page/markup"
	"github.com/pdssite/pdssite/generator/internal/preview"
)

// Previews is the part of a page that shows a product's data.
type Previews struct {
	Heading string
	HTML    template.HTML
	// Further leads to the pages of previews for which this one has no room.
	Further []Link
	// Omitted counts the objects past preview.MaxPreviews.
	Omitted int
}

func (r *Renderer) addPreviews(v *Product, product *archive.Name, previews preview.Set) error {
	if len(previews.Shown) == 0 {
		return nil
	}
	v.Previews = &Previews{Heading: "Data", Omitted: previews.Omitted}
	if product.Class == "Product_Document" {
		v.Previews.Heading = "Document"
	}
	return r.placeSections(v, markup.Sections(markup.Place{Root: v.Root, Hosts: v.hosts, BaseURL: r.About.BaseURL}, product, previews.Shown))
}

// placeSections puts on a product's page as many previews as it has room for, and
// the rest on further pages. The label's tree gives way to the first.
func (r *Renderer) placeSections(v *Product, all []markup.Section) error {
	room, plain, size := markup.PreviewRoom, markup.PlainRoom, len(v.Tree)
	for _, each := range all {
		size += len(each.HTML)
	}
	if size <= room {
		v.Previews.HTML = markup.Joined(all)
		return nil
	}
	tree := markup.CompressedSize(string(v.Tree))
	large := len(v.trees) > 1 || len(v.Tree) > min(maxInlineTree, plain-len(all[0].HTML))
	v.treeApart = large || tree+markup.CompressedSize(all[0].HTML) > room
	if !v.treeApart {
		room, plain = room-tree, plain-len(v.Tree)
	}
	count := markup.Fitting(all, room, plain)
	v.Previews.HTML, all = markup.Joined(all[:count]), all[count:]
	for number := 2; len(all) > 0; number++ {
		count = markup.Fitting(all, markup.PreviewRoom, markup.PlainRoom)
		further := &Product{
			Frame: r.frame(strings.TrimSuffix(v.path, ".html")+"-data"+strconv.Itoa(number)+".html", v.Title+", continued"), Kind: v.Kind,
		}
		further.Script, further.Trail = v.Script, append(slices.Clone(v.Trail), Link{Text: v.Title, URL: path.Base(v.path)})
		further.Previews = &Previews{Heading: v.Previews.Heading, HTML: markup.Joined(all[:count])}
		if err := r.render("product", further); err != nil {
			return err
		}
		link := Link{Text: all[0].Name, URL: path.Base(further.path)}
		if count > 1 {
			link.Text += " and " + strconv.Itoa(count-1) + " more"
		}
		v.Previews.Further, all = append(v.Previews.Further, link), all[count:]
	}
	return nil
}
