package search_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/pdssite/pdssite/internal/search/field"
)

func TestTheAPIComparesSortsAndCountsNumbersAsWritten(t *testing.T) {
	const name = "geom:Distances.geom:target_range"
	random, written := rand.New(rand.NewPCG(1, 2)), []string{}
	var numbers []int
	var records []field.Record
	for i := range 60 {
		number := 1 + random.IntN(20)
		values := []string{name, strconv.Itoa(number)}
		if random.IntN(2) == 0 { // in km
			values = []string{name, strconv.Itoa(1000 * number), field.Written(name), strconv.Itoa(number)}
		}
		numbers, records = append(numbers, number), append(records, product(fmt.Sprintf("b:c:p%02d::1.0", i), "Observational", values...))
	}
	s := newSite(t, records)
	var answer struct {
		Summary struct {
			Hits   int
			Facets []struct{ Counts map[string]int }
		}
		Data []struct{ Properties map[string][]string }
	}
	ask := func(parameters string) {
		answer.Data, answer.Summary.Facets = nil, nil
		if err := json.Unmarshal(s.get("api/search/1/products?fields=lidvid,"+name+"&"+parameters).Bytes(), &answer); err != nil {
			t.Fatal(err)
		}
	}
	count := func(holds func(int) bool) int {
		return len(slices.DeleteFunc(slices.Clone(numbers), func(n int) bool { return !holds(n) }))
	}
	for condition, holds := range map[string]func(int) bool{
		"le 7": func(n int) bool { return n <= 7 }, "gt 15": func(n int) bool { return n > 15 }, "eq 7": func(n int) bool { return n == 7 },
		"ne 7": func(n int) bool { return n != 7 }, "ge 1000": func(int) bool { return false },
		`like "*0"`: func(n int) bool { return n%10 == 0 },
	} {
		ask("q=" + name + " " + condition)
		if answer.Summary.Hits != count(holds) {
			t.Errorf("%s finds %d, not %d", condition, answer.Summary.Hits, count(holds))
		}
	}
	ask("facet-limit=99&facet-fields=" + name)
	for _, number := range numbers {
		if got := answer.Summary.Facets[0].Counts[strconv.Itoa(number)]; got != count(func(n int) bool { return n == number }) {
			t.Errorf("%d is counted %d times", number, got)
		}
	}
	for after := ""; len(answer.Data) > 0 && len(written) <= len(numbers); {
		ask("limit=7&sort=" + name + ",lidvid" + after)
		for _, each := range answer.Data {
			written = append(written, each.Properties[name][0])
			after = "&search-after=" + each.Properties[name][0] + "," + each.Properties["lidvid"][0]
		}
	}
	slices.Sort(numbers)
	if fmt.Sprint(written) != fmt.Sprint(numbers) {
		t.Errorf("the pages have %s", written)
	}
}
