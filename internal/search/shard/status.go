package shard

import "strings"

// The values of a Status. A site that was built before site.json had one has "".
const (
	Published = "published"
	InReview  = "review"
)

// HomePath is the page that tells the status of such a site.
const HomePath = "index.html"

// StatusOfHome finds the banner, or else a citation's caveat, on a home page.
func StatusOfHome(page []byte) string {
	text := string(page)
	if strings.Contains(text, `class="notice review"`) || strings.Contains(text, "In peer review: not yet citable") {
		return InReview
	}
	return Published
}

// ReviewNotice goes with whatever shows the products of a site in review.
const ReviewNotice = "In peer review. This archive is not accepted yet. It may change and is not yet citable."

// ReviewNotices returns what an answer must say. In a portal, shown runs beside Members
// and marks those with rows in the answer; nil stands for all.
func (m *Manifest) ReviewNotices(shown []bool) (notices []string) {
	if m.Status == InReview {
		return []string{ReviewNotice}
	}
	for i, member := range m.Members {
		if member.Status == InReview && (shown == nil || shown[i]) {
			notices = append(notices, `In peer review. The products of "`+member.Title+`" at `+member.Root+
				" are not accepted yet. They may change and are not yet citable.")
		}
	}
	return notices
}
