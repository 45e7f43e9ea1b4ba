package index_test

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

func oneField(t *testing.T, name string, values ...string) *index.Index {
	var records []field.Record
	for _, value := range values {
		records = append(records, field.Record{{Name: name, Values: []string{value}}})
	}
	return indextest.Build(t, shard.Manifest{}, records).Index(t)
}

func find(t *testing.T, ix *index.Index, node query.Node) []int {
	return numbers(must(must(ix.Match(t.Context(), node)).Page(t.Context(), index.Page{Limit: 100})))
}

func TestValuesCompareInTheirOwnType(t *testing.T) {
	for _, test := range []struct {
		name   string
		values []string
		low    string
		want   []int
	}{
		{field.VID, []string{"1.9", "1.10", "2.0"}, "1.9", []int{1, 2}},
		{size, []string{"9", "10", "9007199254740992", "9007199254740993"}, "9007199254740992", []int{3}},
		{angle, []string{"-1e3", "N/A", "0.5", "-2"}, "-2.5", []int{2, 3}},
		{field.StopTime, []string{"2016-12-31T23:59:60.5Z", "2017-01-01T00:00:00Z", "2016-12-31T23:59:59Z"}, "2016-366T23:59:59", []int{0, 1}},
		{field.StopTime, []string{"2019-03-31T23:59:59.999Z", "2019-04-01T00:00:00Z"}, "2019-03", []int{1}},
		{field.Target, []string{"9P", "10P", "Écho"}, "9", []int{0, 2}},
	} {
		got := find(t, oneField(t, test.name, test.values...), query.Range{Field: test.name, Low: query.Bound{Value: test.low, Exclusive: true}})
		if !slices.Equal(got, test.want) {
			t.Errorf("of %q, those above %q are %v, want %v", test.values, test.low, got, test.want)
		}
	}
}

func TestAValueOfTheWrongTypeIsAnError(t *testing.T) {
	ix := oneField(t, field.StartTime, "2019-03-01T00:00:00Z")
	for _, node := range []query.Node{
		query.Equal{Field: field.StartTime, Pattern: "yesterday", Position: 7},
		query.Range{Field: field.StartTime, Low: query.Bound{Value: "2019"}, High: query.Bound{Value: "yesterday"}, Position: 7},
	} {
		_, err := ix.Match(t.Context(), node)
		fault := new(query.Error)
		if !errors.As(err, &fault) || fault.Position != 7 || !strings.Contains(fault.Message, `"yesterday" is not a time`) {
			t.Errorf("%#v gave %v", node, err)
		}
	}
}

func TestAWordInTheTitleOutranksAnyNumberElsewhere(t *testing.T) {
	ix := indextest.Build(t, shard.Manifest{}, []field.Record{
		field.NewRecord(map[string][]string{field.Title: {"Other"}, note: {strings.Repeat("dust ", 50)}}),
		field.NewRecord(map[string][]string{field.Title: {"A very long title that mentions dust only in passing"}}),
		field.NewRecord(map[string][]string{field.Title: {"Dust"}}),
	}).Index(t)
	if got := find(t, ix, query.And{query.Words{Text: "the"}, query.Words{Text: "Dusts"}}); !slices.Equal(got, []int{2, 1, 0}) {
		t.Errorf("order is %v", got)
	}
}

func TestATitleThatIsJustTheWordRanksFirst(t *testing.T) {
	ix := indextest.Build(t, shard.Manifest{}, []field.Record{
		field.NewRecord(map[string][]string{
			field.Title: {"Mars Express orbiter"}, field.TitleAlias: {"Mars Express"}, note: {strings.Repeat("Mars ", 20)},
		}),
		field.NewRecord(map[string][]string{
			field.Title: {"Mars"}, field.TitleAlias: {"The fourth planet", "NAIF ID 499"}, note: {"Mars is red"},
		}),
		field.NewRecord(map[string][]string{field.Title: {"Some other title of ordinary length"}}),
	}).Index(t)
	if got := find(t, ix, query.Words{Text: "mars"}); !slices.Equal(got, []int{1, 0}) {
		t.Errorf("order is %v", got)
	}
}

func TestRecordsComeBackWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	records := randomRecords(random, 300)
	ix := indextest.Build(t, shard.Manifest{}, records[:100], records[100:]).Index(t)
	var hits []index.Hit
	for _, number := range random.Perm(len(records)) {
		hits = append(hits, index.Hit{Number: number})
	}
	rows := must(ix.Rows(t.Context(), hits))
	for i, got := range must(ix.Properties(t.Context(), hits)) {
		want := records[hits[i].Number]
		found := find(t, ix, query.Equal{Field: field.HarvestTime, Pattern: got.First(field.HarvestTime)})
		if !slices.Equal(found, []int{hits[i].Number}) {
			t.Fatalf("the harvest time of record %d finds %v", hits[i].Number, found)
		}
		got = slices.DeleteFunc(got, func(f field.Field) bool { return f.Name == field.HarvestTime })
		if !reflect.DeepEqual(got, want) || rows[i].First(field.LIDVID) != want.First(field.LIDVID) || rows[i].Values(size) != nil {
			t.Fatalf("got %v with row %v, want %v", got, rows[i], want)
		}
	}
}

func TestStreamVisitsJustTheHitsAndNamesADamagedShard(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	records := randomRecords(random, 300)
	store := indextest.BuildWith(t, indexer.Options{Shrink: 4}, shard.Manifest{}, records[:100], records[100:])
	var hits []index.Hit
	var got, want []field.Record
	for number, record := range records {
		if random.IntN(3) == 0 {
			hits, want = append(hits, index.Hit{Number: number}), append(want, record)
		}
	}
	ix := store.Index(t)
	stream := func(hits ...index.Hit) error {
		return ix.Stream(t.Context(), shard.Properties, hits, func(record field.Record) error {
			got = append(got, slices.Clone(record))
			return nil
		})
	}
	if err := stream(hits...); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v and %v, want %v", got, err, want)
	}
	if stream(index.Hit{Number: len(records)}) == nil {
		t.Error("a record past the end was found")
	}
	for path, data := range store.Files {
		store.Files[path] = append(data, ' ')
	}
	if _, damaged := errors.AsType[*index.DamagedError](stream(hits...)); !damaged {
		t.Error("a changed shard was read")
	}
}

func TestAQueryLoadsLittleInFewRounds(t *testing.T) {
	store := indextest.BuildWith(t, indexer.Options{Shrink: 4}, shard.Manifest{}, randomRecords(rand.New(rand.NewPCG(7, 8)), 8000))
	total := 0
	for _, data := range store.Files {
		total += len(data)
	}
	ix := store.Index(t)
	matches := must(ix.Match(t.Context(), query.And{
		query.Equal{Field: field.Target, Pattern: "phobos"},
		query.Range{Field: field.StartTime, Low: query.Bound{Value: "2018-11-05"}, High: query.Bound{Value: "2019-03-01"}},
		query.Words{Text: "orbit"},
	}))
	must(ix.Rows(t.Context(), must(matches.Page(t.Context(), index.Page{Limit: 10}))))
	if matches.Count() < 100 || store.Rounds > 4 || store.Bytes > total/20 {
		t.Errorf("%d matches took %d rounds and %d of %d bytes", matches.Count(), store.Rounds, store.Bytes, total)
	}
}

func TestTheManifestNamesTheBranchesThatASearchOfWordsReads(t *testing.T) {
	store := indextest.BuildWith(t, indexer.Options{Shrink: 8}, shard.Manifest{}, randomRecords(rand.New(rand.NewPCG(7, 8)), 2000))
	var site struct{ First []string }
	if err := json.Unmarshal(store.Files[shard.SitePath], &site); err != nil {
		t.Fatal(err)
	}
	ix := store.Index(t)
	trees := ix.Site.Segments[0].Trees
	if trees[shard.Values].Height != 1 || trees[shard.Rows].Height != 1 || slices.Contains(site.First, trees[shard.Properties].Top[0].Label) {
		t.Fatalf("%v is first of %v", site.First, trees)
	}
	for _, tree := range trees {
		for _, branch := range tree.Top {
			if tree.Height > 0 && !slices.Contains(site.First, branch.Label) {
				delete(store.Files, shard.Path(branch.Label))
			}
		}
	}
	matches := must(ix.Match(t.Context(), dialect.Visible(query.Or{query.Words{Text: "orbit"}}, dialect.AllVersions)))
	must(ix.Match(t.Context(), query.Exists{Field: field.Latest}))
	if rows := must(ix.Rows(t.Context(), must(matches.Page(t.Context(), index.Page{Limit: 10})))); len(rows) != 10 {
		t.Errorf("found %v", rows)
	}
}

func TestOneSearchLeavesTheLatestRecordsAsTheyWereForTheNext(t *testing.T) {
	ix, latest := oneField(t, field.Latest, "true", "true"), query.Exists{Field: field.Latest}
	for range 3 {
		if none, all := find(t, ix, query.And{latest, query.Or{}}), find(t, ix, latest); len(none) != 0 || len(all) != 2 {
			t.Fatalf("found %v and %v", none, all)
		}
	}
}

func TestAValueThatFillsManyBlocksCostsNoFurtherRound(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	records := make([]field.Record, 20_000)
	for i := range records {
		records[i] = field.Record{{Name: field.Target, Values: []string{[]string{"Deimos", "Phobos"}[random.IntN(2)]}}}
	}
	store := indextest.BuildWith(t, indexer.Options{Shrink: 16}, shard.Manifest{}, records)
	ix := store.Index(t)
	loading := ix.Site.Segments[0].Trees[shard.Values].Height + 1
	store.Rounds = 0
	matches := must(ix.Match(t.Context(), query.Equal{Field: field.Target, Pattern: "phobos"}))
	if store.Rounds != loading {
		t.Errorf("matching took %d rounds, not %d", store.Rounds, loading)
	}
	must(matches.Facets(t.Context(), []string{field.Target}, 10))
	if store.Rounds != loading+1 {
		t.Errorf("counting took %d more rounds", store.Rounds-loading)
	}
}

// Every search of words asks for thumbnails, which few sites have.
func TestAClassThatNoProductHasCostsNoFurtherRound(t *testing.T) {
	rounds := func(class string) int {
		store := indextest.Build(t, shard.Manifest{}, []field.Record{{{Name: field.ProductClass, Values: []string{"Product_Browse"}}}})
		must(store.Index(t).Match(t.Context(), query.Equal{Field: field.ProductClass, Pattern: class}))
		return store.Rounds
	}
	if absent, present := rounds("Product_Thumbnail"), rounds("Product_Browse"); absent > present {
		t.Errorf("it takes %d rounds, not %d", absent, present)
	}
}

func TestANameOfDigitsAndTheLatestRecordsAreFoundByValuesAlone(t *testing.T) {
	store := indextest.Build(t, shard.Manifest{}, []field.Record{
		{{Name: field.Latest, Values: []string{"true"}}, {Name: field.LabelTitle, Values: []string{"0514"}}},
		{{Name: field.Latest, Values: []string{"true"}}, {Name: field.LabelTitle, Values: []string{"514"}}},
	})
	ix := store.Index(t)
	for _, unread := range []shard.TreeID{shard.Fields, shard.Summaries} {
		ix.Site.Segments[0].Trees[unread] = shard.Tree{Height: 1, Top: shard.Block{{Label: "0123456789abcdef"}}}
	}
	if got := find(t, ix, query.And{dialect.Is(field.LabelTitle, "514"), query.Exists{Field: field.Latest}}); !slices.Equal(got, []int{1}) {
		t.Errorf("found %v", got)
	}
}

func TestAMissingOrDamagedShardIsNamed(t *testing.T) {
	store := indextest.Build(t, shard.Manifest{}, []field.Record{{{Name: field.Target, Values: []string{"Mars"}}}})
	path := shard.Path(store.Index(t).Site.Segments[0].Trees[shard.Values].Top[0].Label)
	for _, spoil := range []func(){
		func() { store.Files[path] = []byte(strings.ReplaceAll(string(store.Files[path]), "mars", "mart")) },
		func() { delete(store.Files, path) },
	} {
		spoil()
		if _, err := store.Index(t).Match(t.Context(), query.Exists{Field: field.Target}); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("the error is %v, and should name %s", err, path)
		}
	}
}

func TestFieldsAndSuggestions(t *testing.T) {
	ix := indextest.Build(t, shard.Manifest{},
		[]field.Record{{{Name: angle, Values: []string{"10", "N/A"}, Unit: "deg"}, {Name: field.Target, Values: []string{"Mercury", "Mars"}}}},
		[]field.Record{{{Name: angle, Values: []string{"9.5"}, Unit: "deg"}, {Name: field.Target, Values: []string{"MARS", "Io"}}}},
	).Index(t)
	got, want := must(ix.Fields(t.Context()))[0], (index.FieldInfo{Name: angle, Type: "float", Unit: "deg", Count: 2, Min: "9.5", Max: "10"})
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	completed := must(ix.Complete(t.Context(), field.Target, "M", 5))
	if !slices.Equal(completed, []index.Count{{Value: "Mars", Count: 2}, {Value: "Mercury", Count: 1}}) {
		t.Errorf("values are %v", completed)
	}
	if got := must(ix.Words(t.Context(), "m", 1)); !slices.Equal(got, []index.Count{{Value: "mars", Count: 2}}) {
		t.Errorf("words are %v", got)
	}
}
