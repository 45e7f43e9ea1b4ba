package page

import (
	"html/template"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/preview"
)

// previewRoom is what previews and the label's tree may take, compressed, of the
// 60 KB of a page with its style and script.
const previewRoom = 42_000

// plainRoom is what they may take before compression, of a page's 500 kB.
const plainRoom = 300_000

// Previews is the part of a page that shows a product's data.
type Previews struct {
	Heading string
	HTML    template.HTML
	// Further leads to the pages of previews for which this one has no room.
	Further []Link
	// Omitted counts the objects past preview.MaxPreviews.
	Omitted int
}

// section is one preview, rendered.
type section struct {
	name, html string
}

func (r *Renderer) addPreviews(v *Product, product *archive.Name, previews preview.Set) error {
	if len(previews.Shown) == 0 {
		return nil
	}
	v.Previews = &Previews{Heading: "Data", Omitted: previews.Omitted}
	if product.Class == "Product_Document" {
		v.Previews.Heading = "Document"
	}
	return r.placeSections(v, sections(&v.Frame, product, previews.Shown))
}

// placeSections puts on a product's page as many previews as it has room for, and
// the rest on further pages. The label's tree gives way to the first.
func (r *Renderer) placeSections(v *Product, all []section) error {
	room, plain, size := previewRoom, plainRoom, len(v.Tree)
	for _, each := range all {
		size += len(each.html)
	}
	if size <= room {
		v.Previews.HTML = joined(all)
		return nil
	}
	tree := compressedSize(string(v.Tree))
	large := len(v.trees) > 1 || len(v.Tree) > min(maxInlineTree, plain-len(all[0].html))
	if v.treeApart = large || tree+compressedSize(all[0].html) > room; !v.treeApart {
		room, plain = room-tree, plain-len(v.Tree)
	}
	count := fitting(all, room, plain)
	v.Previews.HTML, all = joined(all[:count]), all[count:]
	for number := 2; len(all) > 0; number++ {
		count = fitting(all, previewRoom, plainRoom)
		further := &Product{Frame: r.frame(strings.TrimSuffix(v.path, ".html")+"-data"+strconv.Itoa(number)+".html", v.Title+", continued"), Kind: v.Kind}
		further.Script, further.Trail = v.Script, append(slices.Clone(v.Trail), Link{Text: v.Title, URL: path.Base(v.path)})
		further.Previews = &Previews{Heading: v.Previews.Heading, HTML: joined(all[:count])}
		if err := r.render("product", further); err != nil {
			return err
		}
		link := Link{Text: all[0].name, URL: path.Base(further.path)}
		if count > 1 {
			link.Text += " and " + strconv.Itoa(count-1) + " more"
		}
		v.Previews.Further, all = append(v.Previews.Further, link), all[count:]
	}
	return nil
}

// fitting returns how many sections fit, and at least one.
func fitting(sections []section, room, plain int) int {
	var meter compressionMeter
	defer meter.close()
	for i, each := range sections {
		if plain -= len(each.html); plain < 0 || meter.add(each.html) > room {
			return max(i, 1)
		}
	}
	return len(sections)
}

func joined(sections []section) template.HTML {
	if len(sections) == 1 {
		return template.HTML(sections[0].html)
	}
	var all strings.Builder
	for _, each := range sections {
		all.WriteString(each.html)
	}
	return template.HTML(all.String())
}

var compressors = sync.Pool{New: func() any {
	compressor, _ := flate.NewWriter(nil, 2) // a valid level, and weaker than a web server's
	return compressor
}}

// compressionMeter counts the bytes that text would take on the wire.
type compressionMeter struct {
	compressor *flate.Writer
	size       int
}

func (c *compressionMeter) Write(data []byte) (int, error) {
	c.size += len(data)
	return len(data), nil
}

// add returns the size of all the text so far.
func (c *compressionMeter) add(text string) int {
	if c.compressor == nil {
		c.compressor = compressors.Get().(*flate.Writer)
		c.compressor.Reset(c)
	}
	_, _ = c.compressor.Write([]byte(text)) // counting cannot fail
	_ = c.compressor.Flush()
	return c.size
}

func (c *compressionMeter) close() {
	if c.compressor != nil {
		compressors.Put(c.compressor)
	}
}

func compressedSize(text string) int {
	var meter compressionMeter
	defer meter.close()
	return meter.add(text)
}
