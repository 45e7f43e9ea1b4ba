package compiled

import (
	"bytes"
	"cmp"
	"html/template"
	"reflect"
	"strings"
)

// escaper writes values at one place of a page.
type escaper struct {
	// exact is a template of that place alone, which writes so many bytes before and after the value.
	exact      *template.Template
	head, tail int
	// The rest say what exact was seen to do: pass markup, escape any text as
	// writeText does, or do so for a plain URL.
	betweenTags, takesText, takesURL bool
}

// samples tell html/template's contexts apart.
const (
	sampleMarkup = "<b>"
	sampleText   = "javascript:\x00\"&'+<> =`%é\\/\n"
	sampleURL    = "https://a/b%2F-._~?c=d&e+f#!$*,;@[]"
)

// escaperHere asks html/template what it does after the text so far.
func (c *compiler) escaperHere() *escaper {
	if e := c.escapers[c.before]; e != nil {
		return e
	}
	e := newEscaper(c.before)
	if e == nil {
		c.refuse("a value after " + c.before)
		return new(escaper)
	}
	escapesAsText := func(sample string) bool {
		var exact, quick bytes.Buffer
		writeText(&quick, sample)
		return e.write(&exact, sample) == nil && exact.String() == quick.String()
	}
	var markup bytes.Buffer
	e.betweenTags = e.write(&markup, template.HTML(sampleMarkup)) == nil && markup.String() == sampleMarkup
	e.takesText, e.takesURL, c.escapers[c.before] = escapesAsText(sampleText), escapesAsText(sampleURL), e
	return e
}

// newEscaper returns nil if html/template would change the text itself, or the place is
// none of those that these endings leave. A template must end between tags.
func newEscaper(before string) *escaper {
	for _, ending := range []string{"", `">`, "</title>", "</script>", `"></script>`} {
		var page strings.Builder
		exact, err := template.New("").Parse(before + "{{.}}" + ending)
		if err == nil && exact.Execute(&page, "") == nil && strings.HasPrefix(page.String(), before) && strings.HasSuffix(page.String(), ending) {
			return &escaper{exact: exact, head: len(before), tail: len(ending)}
		}
	}
	return nil
}

// write leaves a value to html/template.
func (e *escaper) write(out *bytes.Buffer, value any) error {
	start := out.Len()
	if err := e.exact.Execute(out, value); err != nil {
		return err
	}
	written := out.Bytes()[start:]
	out.Truncate(start + copy(written, written[e.head:len(written)-e.tail]))
	return nil
}

// escaped writes a value. Only text, markup and plain URLs take the short way.
func (c *compiler) escaped(v value) step {
	e := c.escaperHere()
	if e.betweenTags {
		c.before = ""
	}
	isText, isMarkup := v.kind == plainText, v.kind == reflect.TypeFor[template.HTML]()
	return func(r *run, dot reflect.Value) {
		switch shown := v.of(r, dot); {
		case isText && (e.takesText || e.takesURL && isPlainURL(shown.String())):
			writeText(r.out, shown.String())
		case isMarkup && e.betweenTags:
			r.out.WriteString(shown.String())
		default:
			r.err = cmp.Or(r.err, e.write(r.out, shown.Interface()))
		}
	}
}

var entities = [256]string{0: "\uFFFD", '"': "&#34;", '&': "&amp;", '\'': "&#39;", '+': "&#43;", '<': "&lt;", '>': "&gt;"}

func writeText(out *bytes.Buffer, text string) {
	start := 0
	for i := range len(text) {
		if entity := entities[text[i]]; entity != "" {
			out.WriteString(text[start:i])
			out.WriteString(entity)
			start = i + 1
		}
	}
	out.WriteString(text[start:])
}

// isPlainURL reports whether a URL has a harmless scheme or none, and nothing to encode.
func isPlainURL(url string) bool {
	if scheme, _, found := strings.Cut(url, ":"); found && !strings.Contains(scheme, "/") && scheme != "https" && scheme != "http" {
		return false
	}
	for i := range len(url) {
		switch c := url[i]; {
		case c >= 'a' && c <= 'z' || c >= '-' && c <= ';' || c >= '?' && c <= '[':
		case c == '%' && i+2 < len(url) && isHex(url[i+1]) && isHex(url[i+2]):
		case strings.IndexByte("!#$&*+,=]_~", c) < 0:
			return false
		}
	}
	return true
}

func isHex(c byte) bool {
	return strings.IndexByte("0123456789ABCDEFabcdef", c) >= 0
}
