package layout

import (
	"strconv"

	"github.com/cespare/xxhash/v2"
)

// Page is one file's share of a long list.
type Page struct {
	From, To int
	// Name follows from the key of its first item. That of the first page is "".
	Name string
}

// Paginate divides a list into pages of at most so many items, and about half of that. An item's own key
// decides whether a page starts with it, so adding or removing items leaves the other pages as they were.
func Paginate(count, most int, key func(item int) string) []Page {
	pages, taken := []Page{{To: count}}, map[uint64]bool{}
	for item := range count {
		last := &pages[len(pages)-1]
		length := item - last.From
		if length < max(most/8, 1) {
			continue
		}
		hash := xxhash.Sum64String(key(item))
		if hash%uint64(max(most/2, 1)) != 0 && length < most {
			continue
		}
		for taken[hash] { // several items may have one key
			hash++
		}
		taken[hash], last.To = true, item
		pages = append(pages, Page{From: item, To: count, Name: strconv.FormatUint(hash|1<<63, 16)})
	}
	return pages
}
