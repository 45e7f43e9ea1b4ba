// Package markup makes the HTML that no template makes: a label's tree, previews and Markdown.
// Text reaches it only through a Builder or goldmark, which both escape it.
package markup

import "strings"

// Tag is HTML written in this program. Only constants convert to it unnoticed.
type Tag string

// Builder builds HTML where a template would be too slow: a label has hundreds of
// elements, and a site millions of labels.
type Builder struct {
	html strings.Builder
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;")

// Add appends text, escaped, between two tags. It may stand in a quoted attribute.
func (m *Builder) Add(before Tag, text string, after Tag) {
	m.html.WriteString(string(before))
	_, _ = escaper.WriteString(&m.html, text) // a Builder cannot fail
	m.html.WriteString(string(after))
}

// Tag appends HTML.
func (m *Builder) Tag(t Tag) {
	m.html.WriteString(string(t))
}

// String returns all that has been appended.
func (m *Builder) String() string { return m.html.String() }
