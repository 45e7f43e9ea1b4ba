package preview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Given is all that a product's previews take from other products. Make sees
// nothing else of them, so a rebuild can go by this value's hash.
type Given struct {
	// referred are the browse products that the label refers to, and referring those that refer to it.
	referred, referring []browse
}

type browse struct {
	// as is how the label refers to it.
	as      lidvid.ID
	name    *archive.Name
	content reuse.Key
}

const browseClass = "Product_Browse"

// Gather finds the browse products that may lend a product their picture.
func Gather(a *archive.Archive, product *archive.Name, references []archive.Link, back *archive.Backlinks) (given Given, err error) {
	if slices.Contains([]string{browseClass, "Product_Document", archive.ContextClass}, product.Class) {
		return given, nil
	}
	add := func(list *[]browse, id lidvid.ID) {
		if found := a.Find(id); err == nil && found != nil && found.Class == browseClass {
			each := browse{as: id, name: &found.Name}
			var content reuse.Digest
			content.Value(&found.Name)
			_, err = a.Fingerprint(found, content.Text)
			each.content = content.Sum()
			*list = append(*list, each)
		}
	}
	for _, link := range references {
		add(&given.referred, link.ID)
	}
	if back != nil {
		for _, from := range back.From {
			if from.Class == browseClass {
				add(&given.referring, from.ID)
			}
		}
	}
	return given, err
}

// Set is the previews of one product's page.
type Set struct {
	Shown []Shown
	// Omitted counts the objects past MaxPreviews.
	Omitted int
	// Thumbnail is the URL of the first picture in small, if there is one.
	Thumbnail string
}

// Shown is a preview with the product that it is of, which may be a browse product.
type Shown struct {
	*Preview
	Product *archive.Name
	// Label is the path of that product's label.
	Label string
	// stem starts the paths of its images, which lie beside that product's page.
	stem string
}

// Studio makes products' previews. It is safe for concurrent use.
type Studio struct {
	Archive *archive.Archive
	Hosts   layout.Hosts
}

// Make returns a product's previews, and writes their images.
func (s Studio) Make(product *archive.Name, detail *archive.Detail, given Given, write output.WriteFunc) (set Set, err error) {
	if detail.Root() == nil || product.IsDataSet() {
		return set, nil
	}
	lent, err := s.browsePicture(given, detail.Root())
	if err != nil {
		return set, err
	}
	set.Shown, set.Omitted = s.previewsOf(product, detail, lent == nil)
	for _, each := range set.Shown {
		if err := each.writeImages(write); err != nil {
			return set, err
		}
	}
	first := slices.IndexFunc(set.Shown, hasPicture)
	if lent != nil {
		// A browse image leads, unless the data have a picture of their own.
		first++
		set.Shown = slices.Insert(set.Shown, first, *lent)
	}
	if first >= 0 {
		set.Thumbnail = set.Shown[first].thumbnailURL(s.Hosts)
	}
	return set, nil
}

func (s Studio) previewsOf(product *archive.Name, detail *archive.Detail, thumbnail bool) (all []Shown, omitted int) {
	if slices.ContainsFunc(detail.Files, func(file archive.File) bool { return file.Unread }) {
		return nil, 0
	}
	open := func(path string) (File, error) { return s.Archive.Open(path) }
	previews, omitted := Of(Source{Detail: detail, Open: open, Thumbnail: thumbnail})
	stem := strings.TrimSuffix(product.Page(), ".html") + "-"
	for _, p := range previews {
		all = append(all, Shown{p, product, detail.LabelFile.Path, stem + strconv.Itoa(p.Number)})
	}
	return all, omitted
}

// browsePicture returns the first picture of a product's first few browse products.
// It is made again here, but its files are those that the browse product writes.
func (s Studio) browsePicture(given Given, root *label.Node) (*Shown, error) {
	var candidates []browse
	for _, reference := range root.Child("Reference_List").All("Internal_Reference") {
		id := lidvid.Split(cmp.Or(reference.Get("lidvid_reference"), reference.Get("lid_reference")))
		if at := slices.IndexFunc(given.referred, func(b browse) bool { return b.as == id }); at >= 0 {
			candidates = append(candidates, given.referred[at])
		}
	}
	const tries = 3
	candidates = append(candidates, given.referring...)
	for _, each := range candidates[:min(len(candidates), tries)] {
		detail, err := s.Archive.Load(s.Archive.Find(each.as))
		if err != nil {
			return nil, err
		}
		if detail.Root() == nil {
			continue
		}
		previews, _ := s.previewsOf(each.name, detail, true)
		if at := slices.IndexFunc(previews, hasPicture); at >= 0 {
			return &previews[at], nil
		}
	}
	return nil, nil
}

func hasPicture(p Shown) bool { return p.Picture != nil }

// PictureURL leads from the site's root, or to where the archive is hosted.
func (p Shown) PictureURL(hosts layout.Hosts) string {
	if p.Picture.Data == nil {
		return hosts.URL("", p.File.Path)
	}
	return p.stem + p.Picture.Extension
}

func (p Shown) thumbnailURL(hosts layout.Hosts) string {
	if small := p.Picture.Thumbnail; small != nil {
		return p.stem + "-small" + small.Extension
	}
	return p.PictureURL(hosts)
}

// BandsURL leads from the site's root to the strip of a cube's bands.
func (p Shown) BandsURL() string { return p.stem + "-bands" + p.Bands.Extension }

func (p Shown) writeImages(write output.WriteFunc) (err error) {
	if p.Picture != nil && p.Picture.Data != nil {
		err = write(p.PictureURL(nil), p.Picture.Data)
	}
	if err == nil && p.Picture != nil && p.Picture.Thumbnail != nil {
		err = write(p.thumbnailURL(nil), p.Picture.Thumbnail.Data)
	}
	if err == nil && p.Bands != nil {
		err = write(p.BandsURL(), p.Bands.Data)
	}
	return err
}
