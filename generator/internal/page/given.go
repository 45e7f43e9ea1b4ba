package page

import (
	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Content is all that a product's page shows.
type Content struct {
	Product  *archive.Name
	Detail   *archive.Detail
	Previews preview.Set
	// Record lacks its lineage, and is nil for a product that has none.
	Record field.Record
	Given
}

// Given is all that a product's page takes from other products. A rebuild goes by
// its hash, with those of the product's own label and of what its previews are given.
type Given struct {
	Inherited record.Given
	Around
}

// Around is what a page shows of other products, beyond what its record takes from them.
type Around struct {
	homes   []home
	parents []parent
	// versions ends with the latest.
	versions     []*archive.Name
	moreVersions bool
	// referred has the products that the label's references lead to.
	referred  []referred
	backlinks *archive.Backlinks
	// topics has the page of each of the inherited Context, and topic that of what
	// a context product stands for. sumsUp says that this is its own.
	topics []string
	topic  Link
	sumsUp bool
	// keeper has the LIDVID that a duplicate repeats.
	keeper *archive.Name
}

type referred struct {
	as lidvid.ID
	*archive.Name
}

// Given gathers what a product's record and page take from others.
func (s *Writer) Given(product *archive.Product, references []archive.Link) (given Given, err error) {
	given.backlinks = s.backlinks[product]
	given.homes, given.parents = s.homesOf(product), s.parentsOf(product)
	given.versions, given.moreVersions = nearby(product)
	for _, link := range references {
		if target := s.archive.Find(link.ID); target != nil {
			given.referred = append(given.referred, referred{link.ID, &target.Name})
		}
	}
	if product.Origin == archive.Duplicate {
		given.keeper = s.archive.Find(product.ID).Named()
	}
	given.Inherited, err = s.relatives.Given(product, references)
	given.topics = s.topicPages(given.Inherited.Context)
	versions := product.Versions()
	if t := s.topics.StoodForBy(versions[len(versions)-1]); t != nil {
		given.topic, given.sumsUp = Link{Text: wording.Shorten(t.Name, maxLinkText), URL: t.Page}, t.Context[0] == product
	}
	return given, err
}

// topicPages has "" for a mention that belongs to no topic.
func (s *Writer) topicPages(mentions []record.Mention) []string {
	pages := make([]string, len(mentions))
	for i, each := range mentions {
		if t := s.topics.Of(each.Role, each.Name, each.Type, each.Product); t != nil {
			pages[i] = t.Page
		}
	}
	return pages
}
