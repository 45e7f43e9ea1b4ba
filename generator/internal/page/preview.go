package page

import (
	"cmp"
	"html/template"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// previewRoom is what previews and the label's tree may take, compressed, of the
// 60 KB of a page with its style and script.
const previewRoom = 42_000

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

// shown is a preview with the product that it is of.
type shown struct {
	*preview.Preview
	product *archive.Product
	// stem starts the paths of its images, which lie beside that product's page.
	stem string
}

func (s *Writer) previewsOf(product *archive.Product, detail *archive.Detail, thumbnail bool) (all []shown, omitted int) {
	open := func(path string) (preview.File, error) { return s.archive.Open(path) }
	previews, omitted := preview.Of(preview.Source{Detail: detail, Open: open, Thumbnail: thumbnail})
	stem := strings.TrimSuffix(product.Page(), ".html") + "-"
	for _, p := range previews {
		all = append(all, shown{p, product, stem + strconv.Itoa(p.Number)})
	}
	return all, omitted
}

func hasPicture(p shown) bool { return p.Picture != nil }

// pictureURL and thumbnailURL lead from the site's root, or to where the archive is hosted.
func (p shown) pictureURL(dataURL string) string {
	if p.Picture.Data == nil {
		return layout.DataURL(dataURL, p.File.Path)
	}
	return p.stem + p.Picture.Extension
}

func (p shown) thumbnailURL(dataURL string) string {
	if small := p.Picture.Thumbnail; small != nil {
		return p.stem + "-small" + small.Extension
	}
	return p.pictureURL(dataURL)
}

func (p shown) bandsURL() string { return p.stem + "-bands" + p.Bands.Extension }

func (s *Writer) writeImages(p shown) (err error) {
	if p.Picture != nil && p.Picture.Data != nil {
		err = s.Write(p.pictureURL(""), p.Picture.Data)
	}
	if err == nil && p.Picture != nil && p.Picture.Thumbnail != nil {
		err = s.Write(p.thumbnailURL(""), p.Picture.Thumbnail.Data)
	}
	if err == nil && p.Bands != nil {
		err = s.Write(p.bandsURL(), p.Bands.Data)
	}
	return err
}

// browseProducts returns those that a product refers to, and then those that refer to it.
func (s *Writer) browseProducts(product *archive.Product, root *label.Node) (found []*archive.Product) {
	if slices.Contains([]string{"Product_Browse", "Product_Document", "Product_Context"}, product.Class) {
		return nil
	}
	for _, reference := range root.Child("Reference_List").All("Internal_Reference") {
		found = append(found, s.archive.Find(lidvid.Split(cmp.Or(reference.Get("lidvid_reference"), reference.Get("lid_reference")))))
	}
	if links := s.backlinks[product]; links != nil {
		found = append(found, links.from...)
	}
	return slices.DeleteFunc(found, func(p *archive.Product) bool { return p == nil || p.Class != "Product_Browse" })
}

// browsePicture returns the first picture of a product's first few browse products.
// It is made again here, but its files are those that the browse product writes.
func (s *Writer) browsePicture(product *archive.Product, root *label.Node) (*shown, error) {
	const tries = 3
	candidates := s.browseProducts(product, root)
	for _, browse := range candidates[:min(len(candidates), tries)] {
		detail, err := s.archive.Load(browse)
		if err != nil {
			return nil, err
		}
		if detail.Root() == nil {
			continue
		}
		previews, _ := s.previewsOf(browse, detail, true)
		if at := slices.IndexFunc(previews, hasPicture); at >= 0 {
			return &previews[at], nil
		}
	}
	return nil, nil
}

// addPreviews writes a product's images, and returns the URL of its thumbnail, if any.
func (s *Writer) addPreviews(v *Product, product *archive.Product, detail *archive.Detail) (thumbnail string, err error) {
	if detail.Root() == nil {
		return "", nil
	}
	browse, err := s.browsePicture(product, detail.Root())
	if err != nil {
		return "", err
	}
	previews, omitted := s.previewsOf(product, detail, browse == nil)
	for _, p := range previews {
		if err := s.writeImages(p); err != nil {
			return "", err
		}
	}
	first := slices.IndexFunc(previews, hasPicture)
	if browse != nil {
		// A browse image leads, unless the data have a picture of their own.
		first++
		previews = slices.Insert(previews, first, *browse)
	}
	if first >= 0 {
		thumbnail = previews[first].thumbnailURL(s.DataURL)
	}
	if len(previews) == 0 {
		return "", nil
	}
	v.Previews = &Previews{Heading: "Data", Omitted: omitted}
	if product.Class == "Product_Document" {
		v.Previews.Heading = "Document"
	}
	return thumbnail, s.placeSections(v, sections(&v.Frame, product, previews))
}

// placeSections puts on a product's page as many previews as it has room for, and
// the rest on further pages. The label's tree gives way to the first.
func (s *Writer) placeSections(v *Product, all []section) error {
	room, size := previewRoom, len(v.Tree)
	for _, each := range all {
		size += len(each.html)
	}
	if size <= room {
		v.Previews.HTML = joined(all)
		return nil
	}
	tree := compressedSize(string(v.Tree))
	if v.treeApart = len(v.Tree) > maxInlineTree || tree+compressedSize(all[0].html) > room; !v.treeApart {
		room -= tree
	}
	count := fitting(all, room)
	v.Previews.HTML, all = joined(all[:count]), all[count:]
	for number := 2; len(all) > 0; number++ {
		count = fitting(all, previewRoom)
		further := &Product{Frame: s.frame(strings.TrimSuffix(v.path, ".html")+"-data"+strconv.Itoa(number)+".html", v.Title+", continued"), Kind: v.Kind}
		further.Script, further.Trail = v.Script, append(slices.Clone(v.Trail), Link{Text: v.Title, URL: path.Base(v.path)})
		further.Previews = &Previews{Heading: v.Previews.Heading, HTML: joined(all[:count])}
		if err := s.render("product", further); err != nil {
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
func fitting(sections []section, room int) int {
	var meter compressionMeter
	defer meter.close()
	for i, each := range sections {
		if meter.add(each.html) > room {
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
