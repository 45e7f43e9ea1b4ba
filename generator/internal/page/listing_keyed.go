package page

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
)

// maxJumps is how many of a keyed list's pages its first page leads to.
const maxJumps = 40

// keyedPages are those of a list that grows with each release. Only the first says how long the
// list is and leads all over it, so that the others change only with their own items.
type keyedPages struct {
	list
	all []layout.Page
}

func (k keyedPages) pathOf(number int) string {
	if name := k.all[number].Name; name != "" {
		return k.stem + "/" + name[1:3] + "/" + name + ".html"
	}
	return k.pagePath(1)
}

// keyedPage returns an empty page, counted from 0.
func (r *Renderer) keyedPage(k keyedPages, number int) *Listing {
	v := &Listing{Frame: r.frame(k.pathOf(number), k.title)}
	if k.trail != nil {
		v.Trail = k.trail(&v.Frame)
	}
	if number+1 < len(k.all) {
		v.Pager.Next = v.Root + k.pathOf(number+1)
	}
	length := k.all[number].To - k.all[number].From
	if number > 0 {
		v.Range = wording.Counted(length, "more "+k.noun)
		v.Pager.Previous, v.Pager.Pages = v.Root+k.pathOf(number-1), []Link{{Text: "First", URL: v.Root + k.pathOf(0)}}
		return v
	}
	v.Range = "1 to " + wording.Number(length) + " of " + wording.Counted(k.count, k.noun)
	var jumps []int
	for step := range maxJumps {
		jumps = append(jumps, step*(len(k.all)-1)/(maxJumps-1))
	}
	for _, each := range slices.Compact(jumps) {
		v.Pager.Pages = append(v.Pager.Pages, Link{Text: wording.Number(each + 1), URL: v.Root + k.pathOf(each), Current: each == 0})
	}
	return v
}
