package record

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Given is all that a record takes from products other than its own, beside its Lineage.
// Make sees nothing else of the archive, so a rebuild can go by the hashes of these two.
type Given struct {
	Latest bool
	// Start, Stop and Context are the label's, and for a data set its members' too.
	Start, Stop string
	Context     []Mention

	// own is what other labels' references make of a context product, and topic is the name on its page.
	own                *subject
	topic              string
	identifiers        []string
	homeLID, homeTitle string
	level              string // of that home
	supplements        []supplement
	// collections are the LIDVIDs of a bundle's primary members.
	collections []string
	// migrated are the PDS3 data sets that the label refers to.
	migrated   []*Stated
	footprints []footprint.Rule
}

// Mention is a label's mention of a target, instrument, host or investigation.
type Mention struct {
	Role       archive.Role
	Name, Type string
	// Product is nil where the label only gives a name.
	Product *archive.Name

	known *subject
	// topic is the name on its context page.
	topic string
}

// Given gathers what a product's record takes from others.
func (r *Relatives) Given(product *archive.Product, links []archive.Link) (given Given, err error) {
	given = Given{Latest: product.Latest(), own: r.subjects[product]}
	if home := product.Home(); home != nil {
		given.homeLID, given.homeTitle = home.ID.LID, home.Title
	}
	given.Start, given.Stop = product.Start, product.Stop
	if stoodFor := r.topics.StoodForBy(product); stoodFor != nil {
		given.topic = stoodFor.Name
	}
	given.level = r.levelAbove(product)
	references := product.Context
	if set := r.dataSets[product]; set != nil {
		references, given.Start, given.Stop, given.identifiers = set.references, set.start, set.stop, set.identifiers
	}
	if dataSet, _ := product.ID.Native(); dataSet != "" && !product.IsDataSet() { // its catalogue file may be absent
		given.identifiers = []string{dataSet, lidvid.PDS3(dataSet).LID}
	}
	given.Context, given.footprints = r.Mentions(references), r.Footprints
	for _, link := range links {
		if set := r.migrated[link.ID.LID]; set != nil && !product.IsDataSet() && !isContext(product.Class) {
			given.migrated = append(given.migrated, set)
		}
	}
	for i := 0; product.Class == archive.BundleClass && i < len(product.Members); i++ {
		if member := product.Members[i]; !member.Secondary && member.Product != nil && member.Product.ID.VID != "" {
			given.collections = append(given.collections, member.Product.ID.String())
		}
	}
	given.supplements, err = r.supplements.of(product)
	return given, err
}

// Mentions returns references with what their context products say.
func (r *Relatives) Mentions(references []*archive.Reference) []Mention {
	mentions := make([]Mention, len(references))
	for i, each := range references {
		mentions[i] = Mention{Role: each.Role, Name: each.Name, Type: each.Type, Product: each.Product.Named()}
		mentions[i].known, mentions[i].topic = r.subjects[each.Product], each.Name
		if known := r.topics.Of(each.Role, each.Name, each.Type, each.Product.Named()); known != nil {
			mentions[i].topic = known.Name
		}
	}
	return mentions
}

// Subject returns the role of a context product that some label names.
func (g *Given) Subject() (role archive.Role, named bool) {
	if g.own == nil {
		return "", false
	}
	return g.own.role, true
}

// SupplementedBy returns the products whose tables add to this one.
func (g *Given) SupplementedBy() (sources []*archive.Name) {
	for _, each := range g.supplements {
		if !slices.Contains(sources, each.table.product) {
			sources = append(sources, each.table.product)
		}
	}
	return sources
}
