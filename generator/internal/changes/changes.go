// Package changes works out what each version of a bundle added, revised and
// withdrew, from the lists of members in the input and in the last release.
package changes

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Release is one step in the life of a bundle, or of a collection that is given
// without its bundle.
type Release struct {
	Version
	// Update counts the steps since that version's first. A bundle that lists its
	// collections by LID keeps its version when they change.
	Update int
	// Since is the version that it is compared with, or empty for the earliest at hand.
	Since                     string
	Added, Revised, Withdrawn []Step

	// dated are the labels that came with it.
	dated []Version
}

// Step is a Change in a sixth of the memory, since a first release adds every product.
type Step struct {
	listed *archive.Member
	// was is nil unless the product is revised.
	was *archive.Member
}

// LID is the product's.
func (s Step) LID() string { return s.listed.ID().LID }

// Revises reports whether the product replaces another version.
func (s Step) Revises() bool { return s.was != nil }

func compareSteps(x, y Step) int {
	order := lidvid.Compare(x.listed.ID(), y.listed.ID())
	if order == 0 && x.Revises() {
		return lidvid.Compare(x.was.ID(), y.was.ID())
	}
	return order
}

// Change looks up the labels of a step.
func (h History) Change(step Step) Change {
	change := Change{Version: h.exact(step.listed.ID())}
	if step.Revises() {
		change.Was = h.exact(step.was.ID())
	}
	return change
}

// Change is one product's. For one that is withdrawn, Version is the last that was listed.
type Change struct {
	Version
	// Was is the version that a revised product replaces.
	Was Version
}

// Version is a product version, with its label where either release has that.
type Version struct {
	ID        lidvid.ID
	Product   *archive.Product
	published *archive.Published
}

// Name returns nil for a version that is only listed.
func (v Version) Name() *archive.Name {
	if v.Product == nil && v.published != nil {
		return &v.published.Name
	}
	return v.Product.Named()
}

// asMember returns nil for the zero Version.
func (v Version) asMember() *archive.Member {
	if v.ID == (lidvid.ID{}) {
		return nil
	}
	return new(archive.Entry{ID: v.ID}.Member(nil))
}

func (v Version) members() []archive.Member {
	switch {
	case v.Product != nil:
		return v.Product.Members
	case v.published != nil:
		return v.published.Members
	}
	return nil
}

// state is a bundle or collection at one time, with the collections that it then had, by LID.
type state struct {
	top         Version
	collections map[string]Version
}

// resolver returns the version that an ID meant at one time.
type resolver func(lidvid.ID) Version

// History is the releases of an archive.
type History struct {
	*archive.Archive
}

// Releases visits each bundle's, oldest first. They come one at a time, since each may list a million products.
func (h History) Releases() iter.Seq[*Release] {
	return func(yield func(*Release) bool) {
		for _, product := range h.Products {
			if isTop(product) && !h.releasesOf(product, yield) {
				return
			}
		}
	}
}

func isTop(product *archive.Product) bool {
	return product.Origin == archive.Labelled && archive.IsAggregate(product.Class) && product.Latest() &&
		!slices.ContainsFunc(product.Versions(), func(version *archive.Product) bool { return len(version.Parents) > 0 })
}

func (h History) releasesOf(latest *archive.Product, yield func(*Release) bool) bool {
	var last *state
	versions, times := latest.Versions(), timeline{h, map[*archive.Product]time.Time{}}
	for i, version := range versions {
		// What the last release held in between was published, so the next step starts there.
		if before := h.Previous.Before(version.ID); before != nil && (last == nil || lidvid.Compare(last.top.ID, before.ID) < 0) {
			last = stateOf(h.exact(before.ID), h.asPublished)
		}
		for update, now := range times.statesOf(version, versions[i+1:]) {
			release := h.compare(last, now)
			release.Update, last = update, now
			if !yield(release) {
				return false
			}
		}
	}
	return true
}

func stateOf(top Version, resolve resolver) *state {
	if top.Name().Class != archive.BundleClass {
		return &state{top, map[string]Version{top.ID.LID: top}}
	}
	s := &state{top, map[string]Version{}}
	for _, member := range archive.HighestListed(top.members()) {
		if isOwn(member, top) {
			s.collections[member.ID().LID] = resolve(member.ID())
		}
	}
	return s
}

// isOwn leaves out what is only borrowed from another bundle.
func isOwn(member *archive.Member, top Version) bool {
	return !member.Secondary || archive.Within(member.ID().LID, top.ID.LID)
}

// exact finds a LIDVID in both releases. Of a bare LID it finds nothing.
func (h History) exact(id lidvid.ID) Version {
	v := Version{ID: id}
	if id.VID != "" {
		v.published = h.Previous.Find(id)
	}
	if found := h.WithID(id.String()); found != nil && found.Origin == archive.Labelled {
		v.Product = found
	}
	return v
}

func (h History) compare(then, now *state) *Release {
	r := &Release{Version: now.top}
	if then == nil {
		then = &state{}
	}
	r.Since = then.top.ID.VID
	if then.top.ID != now.top.ID {
		r.dated = append(r.dated, now.top)
	}
	// In order, so that the lists are nearly sorted.
	for _, lid := range slices.SortedFunc(maps.Keys(now.collections), lidvid.CompareLIDs) {
		collection := now.collections[lid]
		old, existed := then.collections[lid]
		if old.ID == collection.ID {
			continue
		}
		r.dated = append(r.dated, collection)
		if lid != now.top.ID.LID {
			r.note(old.asMember(), collection.asMember())
		}
		// Without both lists, nothing can be said of the members.
		if collection.Name() != nil && (!existed || old.Name() != nil) {
			r.compareMembers(old, collection)
		}
	}
	for lid, old := range then.collections {
		if _, kept := now.collections[lid]; !kept {
			r.note(old.asMember(), nil)
			r.compareMembers(old, Version{})
		}
	}
	for _, list := range []*[]Step{&r.Added, &r.Revised, &r.Withdrawn} {
		slices.SortFunc(*list, compareSteps)
		*list = slices.CompactFunc(*list, func(x, y Step) bool { return x.listed.ID() == y.listed.ID() })
	}
	return r
}

func (r *Release) compareMembers(old, collection Version) {
	then, now := archive.HighestListed(old.members()), archive.HighestListed(collection.members())
	onlyNew := archive.ListsOnlyNew(old.members(), collection.members())
	r.Added = slices.Grow(r.Added, max(len(now)-len(then), 0))
	for len(then)+len(now) > 0 {
		order := len(now) - len(then) // where one list has ended
		if len(then) > 0 && len(now) > 0 {
			order = lidvid.CompareLIDs(then[0].ID().LID, now[0].ID().LID)
		}
		var was, member *archive.Member
		if order <= 0 {
			was, then = then[0], then[1:]
		}
		if order >= 0 {
			member, now = now[0], now[1:]
		}
		if isOwn(cmp.Or(member, was), r.Version) && (member != nil || !onlyNew) {
			r.note(was, member)
		}
	}
}

// note takes nil for none. A listing without a version revises nothing.
func (r *Release) note(then, now *archive.Member) {
	switch {
	case then == nil && now == nil: // an entry that names nothing
	case then == nil:
		r.Added = append(r.Added, Step{listed: now})
	case now == nil:
		r.Withdrawn = append(r.Withdrawn, Step{listed: then})
	case then.ID() != now.ID() && then.ID().VID != "" && now.ID().VID != "":
		r.Revised = append(r.Revised, Step{now, then})
	}
}
