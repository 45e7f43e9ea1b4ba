package page

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// A release gives a collection a new version that lists nearly all that the last did. So that
// this leaves its members' pages as they were, nothing here names a data set's latest version.

// home is a data set that a product belongs to.
type home struct {
	*archive.Name
	cited *credit.Citation
}

// parent is one version of a data set that lists a product, or else all versions from since on.
type parent struct {
	*archive.Name
	since     string
	secondary bool
}

// whole is what a data set's members take from it.
type whole struct {
	// name has no version where it leads to the landing page.
	name  archive.Name
	cited *credit.Citation
	// credits stands for all of cited but its version and year.
	credits reuse.Key
}

func (s *Writer) loadWholes() error {
	s.wholes = map[*archive.Product]*whole{}
	for _, product := range filter(s.archive.Products, (*archive.Product).IsDataSet) {
		detail, err := s.archive.Load(product)
		if err != nil {
			return err
		}
		w := &whole{name: product.Name, cited: credit.Own(&product.Name, detail.Root())}
		credits := *w.cited
		credits.Identifier, credits.Year = product.ID.LID, ""
		w.credits = reuse.KeyOf(&credits)
		if isOnLanding(product) {
			w.name.ID.VID = ""
		}
		s.wholes[product] = w
	}
	return nil
}

// homesOf returns the collection and the bundle in which a product is at home, nearest first.
func (s *Writer) homesOf(product *archive.Product) (homes []home) {
	for above := homeOf(product); above != nil && len(homes) < 2; above = homeOf(above) {
		each := home{Name: &above.Name}
		if w := s.wholes[above]; w != nil {
			each = home{&w.name, s.firstAlike(product, w).cited}
		}
		homes = append(homes, each)
	}
	return homes
}

// homeOf gives a version that nothing lists any longer the home of the latest that is listed.
func homeOf(product *archive.Product) *archive.Product {
	if own := product.Home(); own != nil {
		return own
	}
	for _, version := range slices.Backward(product.Versions()) {
		if other := version.Home(); other != nil && archive.Within(product.ID.LID, other.ID.LID) {
			return other
		}
	}
	return nil
}

// firstAlike returns the earliest version of a data set that holds a product and has the credits of a later one.
// Citing that keeps a citation's year from moving with each release, and still takes in a new DOI or author.
func (s *Writer) firstAlike(product *archive.Product, later *whole) *whole {
	for _, ancestor := range product.Ancestors() {
		if w := s.wholes[ancestor]; w != nil && w.credits == later.credits {
			return w
		}
	}
	return later
}

// parentsOf returns the data sets that list a product, latest first.
func (s *Writer) parentsOf(product *archive.Product) (parents []parent) {
	for rest := product.Parents; len(rest) > 0; {
		last, count := rest[len(rest)-1], 1
		each := parent{Name: &last.Product.Name, secondary: last.Secondary}
		if isOnLanding(last.Product) {
			count = unbroken(rest)
			each.Name, each.since = &s.wholes[last.Product].name, rest[len(rest)-count].Product.ID.VID
		}
		parents, rest = append(parents, each), rest[:len(rest)-count]
	}
	return parents
}

// unbroken counts the last parents that are the last versions of one data set, and list a member alike.
func unbroken(parents []archive.Parent) (count int) {
	last := parents[len(parents)-1]
	for _, version := range slices.Backward(last.Product.Versions()) {
		if count == len(parents) || parents[len(parents)-1-count] != (archive.Parent{Product: version, Secondary: last.Secondary}) {
			break
		}
		count++
	}
	return count
}

func parentLinks(f *Frame, parents []parent) (links []Link) {
	for _, each := range parents {
		link := f.linkTo(each.Name)
		switch {
		case each.ID.IsPDS3():
		case each.since != "":
			link.Note = "version " + each.since + " and later"
		default:
			link.Note = "version " + each.ID.VID
		}
		if each.secondary {
			link.Note += ", secondary"
		}
		links = append(links, link)
	}
	return links
}
