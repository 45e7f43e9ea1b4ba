// Package small stands in for two parts of the standard library that would each
// add many kilobytes to the browser's engine.
package small

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Sort is a stable sort. The compiler copies slices.SortFunc for each type that
// it sorts, so this sorts the items' places.
func Sort[T any](items []T, compare func(a, b T) int) {
	unsorted := slices.Clone(items)
	for i, place := range order(len(items), func(a, b int) int { return compare(unsorted[a], unsorted[b]) }) {
		items[i] = unsorted[place]
	}
}

func order(count int, compare func(a, b int) int) []int {
	places := make([]int, count)
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	return places
}

// Keys returns those of a map, in order.
func Keys[Value any](of map[string]Value) []string {
	keys := slices.Collect(maps.Keys(of))
	Sort(keys, strings.Compare)
	return keys
}

// Replace does what a strings.Replacer of these pairs would. No old text may be empty.
func Replace(text string, pairs ...string) string {
	replaced := make([]byte, 0, len(text))
	for text != "" {
		from, to := text[:1], text[:1]
		for i := 0; i < len(pairs); i += 2 {
			if strings.HasPrefix(text, pairs[i]) {
				from, to = pairs[i], pairs[i+1]
				break
			}
		}
		replaced, text = append(replaced, to...), text[len(from):]
	}
	return string(replaced)
}
