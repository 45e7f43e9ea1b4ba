package page

import (
	"slices"
	"strings"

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
	listed := listedVersion(product)
	for above := listed.Home(); above != nil && len(homes) < 2; above = listedVersion(above).Home() {
		each := home{Name: &above.Name}
		if w := s.wholes[above]; w != nil {
			each = home{&w.name, s.firstAlike(listed, w).cited}
		}
		homes = append(homes, each)
	}
	return homes
}

// listedVersion lets the latest version that is listed stand for one that nothing lists any longer.
func listedVersion(product *archive.Product) *archive.Product {
	if product.Home() != nil {
		return product
	}
	for _, version := range slices.Backward(product.Versions()) {
		if other := version.Home(); other != nil && archive.Within(product.ID.LID, other.ID.LID) {
			return version
		}
	}
	return product
}

// firstAlike returns the earliest version of a data set that held a product and has the credits of a later one.
// Citing that keeps a citation's year from moving with each release, and still takes in a new DOI or author.
func (s *Writer) firstAlike(product *archive.Product, later *whole) *whole {
	// A version that lists only a LID surely held a member only if it is not the older of the two.
	alike := func(parent archive.Parent, member *archive.Product) bool {
		w, below := s.wholes[parent.Product], s.wholes[member]
		return w != nil && w.credits == later.credits &&
			(!parent.ByLID || below != nil && below.cited.Year != "" && w.cited.Year >= below.cited.Year)
	}
	var first *archive.Product // of a collection's versions with the product
	for _, parent := range product.Parents {
		if alike(parent, product) {
			return s.wholes[parent.Product]
		}
		if parent.ByLID {
			continue
		}
		if first == nil || first.ID.LID != parent.Product.ID.LID {
			first = parent.Product
		}
		for _, above := range parent.Product.Parents {
			if alike(above, first) {
				return s.wholes[above.Product]
			}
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
			first := rest[len(rest)-count]
			each = parent{&s.wholes[last.Product].name, first.Product.ID.VID, first.Secondary}
		}
		parents, rest = append(parents, each), rest[:len(rest)-count]
	}
	return parents
}

// unbroken counts the last parents that are the last versions of one data set, and give a member one
// status. That follows from its first listing: NAIF's inventories call all but their new rows secondary.
func unbroken(parents []archive.Parent) (count int) {
	isPrimary := false
	for _, version := range slices.Backward(parents[len(parents)-1].Product.Versions()) {
		if count == len(parents) {
			break
		}
		each := parents[len(parents)-1-count]
		if each.Product != version || isPrimary && each.Secondary {
			break
		}
		isPrimary = !each.Secondary
		count++
	}
	return count
}

func parentLinks(f *Frame, parents []parent) (links []Link) {
	for _, each := range parents {
		var notes []string
		switch {
		case each.ID.IsPDS3():
		case each.since != "":
			notes = append(notes, "version "+each.since+" and later")
		case each.ID.VID != "":
			notes = append(notes, "version "+each.ID.VID)
		}
		if each.secondary {
			notes = append(notes, "secondary")
		}
		link := f.linkTo(each.Name)
		link.Note = strings.Join(notes, ", ")
		links = append(links, link)
	}
	return links
}
