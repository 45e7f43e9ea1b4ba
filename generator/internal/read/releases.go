package read

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// delivery is a root, with what its bundle and collection labels say that it is.
// Those are read ahead of all others, since a label may need an earlier release's files.
type delivery struct {
	root *archive.Root
	// of is the LID of the one bundle at its top, or without any of the one collection there.
	of string
	// versions has the latest version of each bundle and collection, and places its folder.
	versions, places map[string]string
	hasBundle        bool
}

// groupReleases gives the archive its folders, and puts its roots in their order.
func groupReleases(a *archive.Archive, options Options) {
	deliveries := make([]*delivery, len(a.Roots))
	for i, root := range a.Roots {
		deliveries[i] = (&delivery{root: root})
		if len(a.Roots) > 1 && root.Whole() && root.Related() {
			deliveries[i].survey(options)
		}
	}
	slices.SortFunc(deliveries, func(x, y *delivery) int { return strings.Compare(x.root.Input.Show(""), y.root.Input.Show("")) })
	for _, d := range deliveries {
		if !d.hasBundle {
			d.joinBundle(deliveries)
		}
	}
	slices.SortStableFunc(deliveries, func(x, y *delivery) int { return strings.Compare(x.of, y.of) })
	a.Roots = a.Roots[:0]
	for len(deliveries) > 0 {
		n := 1
		for n < len(deliveries) && deliveries[0].of != "" && deliveries[n].of == deliveries[0].of {
			n++
		}
		folder := &archive.Folder{}
		for i, d := range oldestFirst(deliveries[:n]) {
			d.root.Folder, d.root.Release, folder.Releases = folder, i, append(folder.Releases, d.root)
		}
		a.Folders, a.Roots, deliveries = append(a.Folders, folder), append(a.Roots, folder.Releases...), deliveries[n:]
	}
}

func (d *delivery) survey(options Options) {
	// The standard reserves these labels' names, but a few files at the top are worth a look anyway.
	const few = 50
	d.versions, d.places = map[string]string{}, map[string]string{}
	atTop := map[string][]string{}
	for file := range d.root.Input.Files() {
		name, isAtTop := strings.ToLower(file.Name()), file.Folder.Parent == nil
		likely := strings.HasPrefix(name, "bundle") || strings.HasPrefix(name, "collection") || file.Has(archive.MarkNamed) ||
			isAtTop && len(file.Folder.Files()) <= few
		if !likely || !options.hasLabelName(file) {
			continue
		}
		class, id := identify(file)
		if !archive.IsAggregate(class) || id.LID == "" {
			continue
		}
		if known, met := d.versions[id.LID]; !met || lidvid.CompareVersions(known, id.VID) < 0 {
			d.versions[id.LID], d.places[id.LID] = id.VID, file.Folder.Join("")
		}
		d.hasBundle = d.hasBundle || class == archive.BundleClass
		if isAtTop && !slices.Contains(atTop[class], id.LID) {
			atTop[class] = append(atTop[class], id.LID)
		}
	}
	if bundles := atTop[archive.BundleClass]; len(bundles) == 1 {
		d.of = bundles[0]
	} else if collections := atTop[archive.CollectionClass]; !d.hasBundle && len(collections) == 1 {
		d.of = collections[0]
	}
}

var identity = regexp.MustCompile(`<(?:[\w.-]+:)?logical_identifier>([^<]*)<[^<]*<(?:[\w.-]+:)?version_id>([^<]*)<`)

// identify does what it can for a broken label too, whose release is still one of its bundle's.
func identify(file *input.File) (class string, id lidvid.ID) {
	doc, data, err := file.ReadLabel() // checking it will say what is wrong
	if err == nil {
		class, id = doc.Root.Name, archive.Identity(doc.Root)
	} else if match := identity.FindSubmatch(data); match != nil {
		_, class, _ = label.Sniff(data)
		id = validate.SplitID(string(match[1]) + "::" + string(match[2]))
	}
	archive.Clone(&class, &id.LID, &id.VID)
	return class, id
}

// joinBundle adds a delivery without a bundle's label to the bundle that has one of
// its collections, at the place where that collection's folders coincide.
func (d *delivery) joinBundle(all []*delivery) {
	lids := slices.Sorted(maps.Keys(d.places))
	for _, other := range all {
		if !other.hasBundle || other.of == "" || slices.ContainsFunc(lids, func(lid string) bool { return !archive.Within(lid, other.of) }) {
			continue
		}
		for _, lid := range lids {
			place, held := other.places[lid]
			if mount, fits := strings.CutSuffix("/"+place, "/"+d.places[lid]); held && fits {
				d.of, d.root.Mount = other.of, (mount + "/")[1:]
				return
			}
		}
	}
}

// precedes goes by the bundle's version, or where that does not tell, by the collections'.
func (d *delivery) precedes(other *delivery) bool {
	if mine, theirs := d.versions[d.of], other.versions[d.of]; mine != "" && theirs != "" && mine != theirs {
		return lidvid.CompareVersions(mine, theirs) < 0
	}
	lower, higher := false, false
	for lid, mine := range d.versions {
		if theirs, shared := other.versions[lid]; shared {
			order := lidvid.CompareVersions(mine, theirs)
			lower, higher = lower || order < 0, higher || order > 0
		}
	}
	return lower && !higher
}

var digits = regexp.MustCompile(`\d+`)

// sortableName puts delta9 before delta10.
func (d *delivery) sortableName() string {
	return digits.ReplaceAllStringFunc(d.root.Input.Show(""), func(number string) string { return fmt.Sprintf("%020s", number) })
}

// oldestFirst goes by the order of names among deliveries whose versions do not tell theirs.
func oldestFirst(pending []*delivery) (ordered []*delivery) {
	pending, earlier := slices.Clone(pending), map[*delivery]int{}
	slices.SortStableFunc(pending, func(x, y *delivery) int { return strings.Compare(x.sortableName(), y.sortableName()) })
	count := func(before *delivery, step int) {
		for _, d := range pending {
			if before.precedes(d) {
				earlier[d] += step
			}
		}
	}
	for _, d := range pending {
		count(d, 1)
	}
	for len(pending) > 0 {
		next := slices.MinFunc(pending, func(x, y *delivery) int { return earlier[x] - earlier[y] })
		ordered, pending = append(ordered, next), slices.DeleteFunc(pending, func(d *delivery) bool { return d == next })
		count(next, -1)
	}
	return ordered
}
