package changes

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Difference is an attribute whose values differ between two versions of a label.
// Values that both have are left out, unless only their order differs.
type Difference struct {
	Name     string
	Was, Now []string
	// Unit is that in which searches take the attribute, to which values are converted.
	Unit string
}

// Differences returns those of some revised products. One whose two labels are not
// both at hand gets nil, and one whose labels say the same an empty list.
func (h History) Differences(ctx context.Context, revised []Change) ([][]Difference, error) {
	var versions []Version
	for _, change := range revised {
		versions = append(versions, change.Was, change.Version)
	}
	attributes, err := h.attributes(ctx, versions)
	if err != nil {
		return nil, err
	}
	all := make([][]Difference, len(revised))
	for i := range revised {
		if then, now := attributes[2*i], attributes[2*i+1]; then != nil && now != nil {
			all[i] = differences(then, now)
		}
	}
	return all, nil
}

// attributes gives nil for a version whose label is not at hand.
func (h History) attributes(ctx context.Context, versions []Version) ([]field.Record, error) {
	all := make([]field.Record, len(versions))
	var published []*archive.Published
	var places []int
	for i, version := range versions {
		if version.Product != nil {
			detail, err := h.Load(version.Product)
			if err != nil {
				return nil, err
			}
			all[i] = record.Attributes(detail.Root())
		} else if version.published != nil {
			published, places = append(published, version.published), append(places, i)
		}
	}
	fetched, err := archive.Fetch(ctx, published, archive.Shelf.Attributes)
	for i, attributes := range fetched {
		all[places[i]] = attributes
	}
	return all, err
}

func differences(then, now field.Record) []Difference {
	units := map[string]string{}
	for _, each := range slices.Concat(then, now) {
		units[each.Name] = cmp.Or(each.Unit, units[each.Name])
	}
	delete(units, "pds:Identification_Area.pds:version_id") // which goes without saying
	list := []Difference{}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		old, values := then.Values(name), now.Values(name)
		if slices.Equal(old, values) {
			continue
		}
		d := Difference{name, without(old, values), without(values, old), units[name]}
		if len(d.Was)+len(d.Now) == 0 {
			d.Was, d.Now = old, values
		}
		list = append(list, d)
	}
	// A label's history repeats what the other attributes show, so it comes last.
	slices.SortStableFunc(list, func(x, y Difference) int { return historyRank(x) - historyRank(y) })
	return list
}

func historyRank(d Difference) int {
	return strings.Count(d.Name, "pds:Modification_Detail.")
}

// without drops each of some values once for each time that the others have it.
func without(values, others []string) (rest []string) {
	counts := map[string]int{}
	for _, value := range others {
		counts[value]++
	}
	for _, value := range values {
		counts[value]--
		if counts[value] < 0 {
			rest = append(rest, value)
		}
	}
	return rest
}

// Date returns when a release was made, as an ISO instant, by the word of the bundle's
// and collections' labels that came with it. It is empty if they give none.
func (h History) Date(ctx context.Context, r *Release) (date string, yearOnly bool, err error) {
	labels, err := h.attributes(ctx, r.dated)
	date, yearOnly = LatestDate(labels)
	return date, yearOnly, err
}

// LatestDate returns the latest that some labels give, of the surest kind that any has.
func LatestDate(labels []field.Record) (date string, yearOnly bool) {
	const year = "pds:Citation_Information.pds:publication_year"
	for _, name := range []string{"pds:Modification_Detail.pds:modification_date", "pds:File.pds:creation_date_time", year} {
		for _, attributes := range labels {
			for _, value := range attributes.Values(name) {
				date = max(date, pdstime.ISO(value))
			}
		}
		if date != "" {
			return date, name == year
		}
	}
	return "", false
}
