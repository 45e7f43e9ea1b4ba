package markup

import (
	"strings"
	"testing"
)

func TestMarkdownLeadsOnlyToTheSiteAndTheWeb(t *testing.T) {
	m := Markdown{TopHeading: 3, Resolve: func(path string) string {
		return map[string]string{"a b.png": "archive/a%20b.png", "guide.pdf": "archive/guide.pdf"}[path]
	}}
	for source, want := range map[string]string{
		"# One\n\n#### Two":                      "<h3>One</h3>\n<h4>Two</h4>",
		"<b onclick=x>bold</b>":                  "<p>&lt;b onclick=x&gt;bold&lt;/b&gt;</p>",
		"![map](a%20b.png)":                      `<p><img src="archive/a%20b.png" alt="map"></p>`,
		"[gone](missing.txt) ![lost](lost.png)":  "<p>gone lost</p>",
		"[a](javascript:x()) [b](//example.org)": "<p>a b</p>",
		"[guide](guide.pdf?x=1#page=2)":          `<p><a href="archive/guide.pdf?x=1#page=2">guide</a></p>`,
		"![far](https://example.org/a.png)":      `<p><a href="https://example.org/a.png">far</a></p>`,

		"[![DOI](https://example.org/a.svg)](https://example.org/)": `<p><a href="https://example.org/">DOI</a></p>`,
		"[![DOI](https://example.org/a.svg)](missing.txt)":          `<p><a href="https://example.org/a.svg">DOI</a></p>`,
		"<urn:nasa:pds:kestrel> <javascript:x(&amp;)>":              "<p>&lt;urn:nasa:pds:kestrel&gt; &lt;javascript:x(&amp;amp;)&gt;</p>",
		"<https://example.org/> www.example.org <a@example.org>": `<p><a href="https://example.org/">https://example.org/</a> ` +
			`<a href="http://www.example.org">www.example.org</a> <a href="mailto:a@example.org">a@example.org</a></p>`,
	} {
		if got, err := m.Render(source); err != nil || strings.TrimSpace(string(got)) != want {
			t.Errorf("%q\n got %s (%v)\nwant %s", source, got, err, want)
		}
	}
}
