package changes

import (
	"maps"
	"slices"
	"time"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// timeline works out which version of a collection a bundle meant, at each time, by a bare LID.
type timeline struct {
	History
	// dates has the zero time for a label that gives none.
	dates map[*archive.Product]time.Time
}

// statesOf returns the different states that one version had, until the next came.
func (t timeline) statesOf(version *archive.Product, later []*archive.Product) (states []*state) {
	top, root := t.exact(version.ID), t.RootOf(version)
	end := len(root.Folder.Releases)
	if len(later) > 0 && t.RootOf(later[0]).Folder == root.Folder {
		end = max(t.RootOf(later[0]).Release, root.Release+1)
	}
	add := func(resolve resolver) {
		if now := stateOf(top, resolve); len(states) == 0 || !maps.Equal(now.collections, states[len(states)-1].collections) {
			states = append(states, now)
		}
	}
	// walk takes the last release's version of a collection where the input's lies to one side of it.
	walk := func(side int) {
		for _, release := range root.Folder.Releases[root.Release:end] {
			add(func(id lidvid.ID) Version {
				own, published := t.asOf(release, id), t.asPublished(id)
				if own.Product == nil {
					return published
				}
				if id.VID == "" {
					own = t.exact(t.pair(version, later, own.Product).ID)
				}
				if published.published != nil && side*lidvid.Compare(own.ID, published.ID) > 0 {
					return published
				}
				return own
			})
		}
	}
	const newer, older = 1, -1
	if top.published != nil {
		// The last release says where its history ended, and the input how it got there.
		walk(newer)
		if top.published != t.Previous.Find(lidvid.ID{LID: version.ID.LID}) {
			return states
		}
		add(t.asPublished)
	}
	walk(older)
	return states
}

func (h History) asPublished(id lidvid.ID) Version {
	if published := h.Previous.Find(id); published != nil {
		id = published.ID
	}
	return h.exact(id)
}

// asOf takes a bare LID for the latest version that had been delivered by some release.
func (h History) asOf(release *archive.Root, id lidvid.ID) Version {
	if latest := h.Find(id); id.VID == "" && latest != nil && latest.Origin == archive.Labelled {
		for _, version := range slices.Backward(latest.Versions()) {
			if root := h.RootOf(version); root.Folder != release.Folder || root.Release <= release.Release {
				return h.exact(version.ID)
			}
		}
	}
	return h.exact(id)
}

// pair is for a folder that holds several versions of both a bundle and a collection, and so
// does not say which came together. Each of the collection's goes with the bundle's that is
// nearest in date. Where dates do not tell, both series are taken to end in step.
func (t timeline) pair(bundle *archive.Product, later []*archive.Product, collection *archive.Product) *archive.Product {
	elsewhere := func(other *archive.Product) bool { return t.RootOf(other) != t.RootOf(bundle) }
	if len(later) == 0 || elsewhere(later[0]) || elsewhere(collection) {
		return collection
	}
	beside := slices.DeleteFunc(slices.Clone(collection.Versions()), elsewhere)
	from, to := t.dateOf(bundle), t.dateOf(later[0])
	at := len(beside) - 1
	if from.IsZero() || !to.After(from) || slices.ContainsFunc(beside, func(each *archive.Product) bool { return t.dateOf(each).IsZero() }) {
		return beside[max(at-len(slices.DeleteFunc(slices.Clone(later), elsewhere)), 0)]
	}
	for at > 0 && t.dateOf(beside[at]).Sub(from) >= to.Sub(t.dateOf(beside[at])) {
		at--
	}
	return beside[at]
}

func (t timeline) dateOf(product *archive.Product) time.Time {
	date, known := t.dates[product]
	if !known {
		// Date reports a label that cannot be loaded.
		if detail, err := t.Load(product); err == nil {
			if text, yearOnly := LatestDate([]field.Record{record.Attributes(detail.Root())}); !yearOnly {
				date, _ = time.Parse(time.RFC3339, text)
			}
		}
		t.dates[product] = date
	}
	return date
}
