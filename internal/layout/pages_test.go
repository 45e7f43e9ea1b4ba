package layout

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestAnAddedItemChangesFewPages(t *testing.T) {
	const most = 100
	pagesOf := func(items []string) map[string]string {
		pages, next := map[string]string{}, 0
		for _, page := range Paginate(len(items), most, func(i int) string { return items[i] }) {
			if page.From != next || page.To-page.From > most || page.To == page.From || pages[page.Name] != "" {
				t.Fatalf("%+v follows item %d", page, next)
			}
			pages[page.Name], next = strings.Join(items[page.From:page.To], " "), page.To
		}
		if next != len(items) {
			t.Fatalf("the pages end at %d of %d", next, len(items))
		}
		return pages
	}
	pagesOf(slices.Repeat([]string{"same"}, 1000))
	var items []string
	for i := range 20_000 {
		items = append(items, fmt.Sprint("item", i))
	}
	before, changed, tries := pagesOf(items), 0, 0
	for at := 0; at < len(items); at += 500 {
		tries++
		for name, text := range pagesOf(slices.Insert(slices.Clone(items), at, "new")) {
			if before[name] != text {
				changed++
			}
		}
	}
	if changed > 2*tries {
		t.Errorf("%d additions change %d pages", tries, changed)
	}
}
