package text

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/small"
)

// Nearest returns up to three candidates that look like misspellings or parts
// of name, the likeliest first.
func Nearest(name string, candidates []string) []string {
	type scored struct {
		candidate string
		distance  int
	}
	name = Fold(name)
	limit := min(1+len(name)/4, 4)
	var near []scored
	for _, candidate := range candidates {
		folded := Fold(candidate)
		leaf := folded[strings.LastIndexAny(folded, ":.")+1:]
		distance := min(2*Distance(name, folded, limit), 2*Distance(name, leaf, limit)+1)
		if distance > 2*limit+1 && len(name) >= 3 && strings.Contains(folded, name) {
			distance = 2*limit + 1
		}
		if distance <= 2*limit+1 {
			near = append(near, scored{candidate, distance<<16 + len(candidate)})
		}
	}
	small.Sort(near, func(a, b scored) int { return a.distance - b.distance })
	var nearest []string
	for _, each := range near {
		if len(nearest) < 3 && !slices.Contains(nearest, each.candidate) {
			nearest = append(nearest, each.candidate)
		}
	}
	return nearest
}

// Distance counts the insertions, deletions, changes and swaps of bytes that
// turn a into b. Past limit it returns limit+1.
func Distance(a, b string, limit int) int {
	const longest = 256 // keeps the table small whatever a request holds
	if max(len(a)-len(b), len(b)-len(a)) > limit || len(a) > longest {
		return limit + 1
	}
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, previous, row = previous, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := previous[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return min(row[len(b)], limit+1)
}
