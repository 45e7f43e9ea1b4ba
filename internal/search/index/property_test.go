package index_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

type trial struct {
	random  *rand.Rand
	records []field.Record
	node    query.Node
	matches *index.Matches
	want    []int
}

// forRandomQueries tries random queries on one segment and on three.
func forRandomQueries(t *testing.T, count int, check func(trial)) {
	random := rand.New(rand.NewPCG(1, 2))
	records := randomRecords(random, 700)
	for _, segments := range [][][]field.Record{{records}, {records[:130], nil, records[130:]}} {
		ix := indextest.Build(t, shard.Manifest{}, segments...).Index(t)
		if ix.Site.Segments[0].Trees[shard.Values].Height == 0 {
			t.Fatal("the trees are too shallow to test branches")
		}
		if len(ix.Site.Segments[0].Stretches) < 10 {
			t.Fatal("there are too few stretches to test slots")
		}
		for range count {
			each := trial{random: random, records: records, node: randomQuery(random, 2)}
			each.matches = must(ix.Match(t.Context(), each.node))
			for number, record := range records {
				if holds(each.node, record) {
					each.want = append(each.want, number)
				}
			}
			check(each)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func numbers(hits []index.Hit) (list []int) {
	for _, hit := range hits {
		list = append(list, hit.Number)
	}
	return list
}

func TestMatchesAreThoseOfAPlainScan(t *testing.T) {
	forRandomQueries(t, 600, func(each trial) {
		got := numbers(must(each.matches.Page(t.Context(), index.Page{Limit: 1000})))
		slices.Sort(got)
		if !slices.Equal(got, each.want) || each.matches.Count() != len(got) {
			t.Fatalf("%#v\n got %v\nwant %v", each.node, got, each.want)
		}
	})
}

func sortValue(record field.Record, order index.Order) string {
	values := record.Values(order.Field)
	compare := func(a, b string) int { return compareValues(order.Field, a, b) }
	switch {
	case values == nil:
		return ""
	case order.Descending:
		return slices.MaxFunc(values, compare)
	}
	return slices.MinFunc(values, compare)
}

func compareRecords(a, b field.Record, orders []index.Order) int {
	for _, order := range orders {
		valueA, valueB := sortValue(a, order), sortValue(b, order)
		result := cmp.Compare(len(valueB), len(valueA))
		if valueA != "" && valueB != "" {
			result = compareValues(order.Field, valueA, valueB)
			if order.Descending {
				result = -result
			}
		}
		if result != 0 {
			return result
		}
	}
	return 0
}

func TestPagesAreThoseOfAPlainSort(t *testing.T) {
	forRandomQueries(t, 200, func(each trial) {
		page := index.Page{Start: each.random.IntN(3) * 20, Limit: 1 + each.random.IntN(30)}
		for range 1 + each.random.IntN(3) {
			name := pick(each.random, []string{field.Target, field.StartTime, size, angle, field.LIDVID})
			page.Sort = append(page.Sort, index.Order{Field: name, Descending: each.random.IntN(2) == 0})
		}
		want := each.want
		if each.random.IntN(2) == 0 {
			from := pick(each.random, each.records)
			for _, order := range page.Sort {
				page.After = append(page.After, sortValue(from, order))
			}
			want = slices.DeleteFunc(want, func(n int) bool { return compareRecords(each.records[n], from, page.Sort) <= 0 })
		}
		slices.SortStableFunc(want, func(a, b int) int { return compareRecords(each.records[a], each.records[b], page.Sort) })
		want = want[min(page.Start, len(want)):min(page.Start+page.Limit, len(want))]
		if got := numbers(must(each.matches.Page(t.Context(), page))); !slices.Equal(got, want) {
			t.Fatalf("%#v\n%+v\n got %v\nwant %v", each.node, page, got, want)
		}
	})
}

func TestFacetsCountEveryMatchOnce(t *testing.T) {
	forRandomQueries(t, 25, func(each trial) {
		names := []string{field.Target, angle}
		for i, counts := range must(each.matches.Facets(t.Context(), names, -1)) {
			var values []string
			for _, number := range each.want {
				own := slices.Clone(each.records[number].Values(names[i]))
				slices.SortFunc(own, func(a, b string) int { return compareValues(names[i], a, b) })
				values = append(values, slices.CompactFunc(own, func(a, b string) bool { return compareValues(names[i], a, b) == 0 })...)
			}
			for j, count := range counts {
				before := len(values)
				values = slices.DeleteFunc(values, func(value string) bool { return compareValues(names[i], value, count.Value) == 0 })
				if want := before - len(values); count.Count != want || j > 0 && counts[j-1].Count < count.Count {
					t.Fatalf("%#v: %s has %v in place %d, want a count of %d", each.node, names[i], count, j, want)
				}
			}
			if len(values) > 0 {
				t.Fatalf("%#v: %s lacks %v", each.node, names[i], values)
			}
		}
	})
}
