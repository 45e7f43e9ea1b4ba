package compiled

import (
	"bytes"
	"html/template"
	"math/rand/v2"
	"strings"
	"testing"
)

type link struct{ Text, URL string }

func (l *link) Loud() string { return strings.ToUpper(l.Text) }

type frame struct{ Title string }

type view struct {
	frame
	Count  int
	On     bool
	Markup template.HTML
	Links  []link
	First  *link
	Data   any
}

var functions = template.FuncMap{"twice": func(text, between string) string { return text + between + text }}

func parsed(source string) *template.Template {
	return template.Must(template.New("page").Funcs(functions).Parse(source))
}

func randomView(random *rand.Rand) *view {
	pieces := []string{"a", "Z", "9", "/", "../", ":", "https:", "javascript:", "%", "%2F", "é", "\u2028", "\ufdd0", "\xff", "</script>", "<!--"}
	text := func() (text string) {
		for range random.IntN(4) {
			if random.IntN(3) == 0 {
				text += string(rune(random.IntN(128)))
			} else {
				text += pieces[random.IntN(len(pieces))]
			}
		}
		return text
	}
	v := &view{frame: frame{text()}, Count: random.IntN(2), On: random.IntN(2) == 0, Markup: template.HTML(text())}
	for range random.IntN(3) {
		v.Links = append(v.Links, link{text(), text()})
	}
	if random.IntN(4) > 0 {
		v.First = &link{text(), text()}
	}
	v.Data = []any{nil, &struct{ Name string }{text()}, text(), v.First}[random.IntN(4)]
	return v
}

func TestOutputIsThatOfHTMLTemplate(t *testing.T) {
	for _, source := range []string{
		`<title>{{.Title}}{{.Markup}}</title><p title="{{.Title}}{{.Markup}}">{{.Title}}{{.Markup}}{{.Count}}`,
		`<a href="{{.Title}}"><a href="x/{{.Title}}.js"><a href="?q={{.Title}}"><img srcset="{{.Title}}">`,
		`<a href="{{if .On}}a?{{.Title}}{{else}}{{.Title}}{{end}}">`,
		`<p style="color: {{.Title}}" onclick="f({{.Title}})">`,
		`{{with .Data}}<script type="application/ld+json">{{.}}</script>{{else}}none{{end}}`,
		`{{define "a"}}{{$.Text}}{{end}}{{$v := .}}{{range .Links}}{{template "a" .}}{{$v.Title}}{{end}}`,
		`{{define "a"}}{{.Title}}{{end}}<a href="{{template "a" .}}">{{template "a" .}}`,
		`{{$x := .Title}}{{with .First}}{{$x := .Text}}{{$x}}{{.Loud}}{{end}}{{$x}}{{twice $x "<"}}`,
		`{{if not .On}}a{{else if or .Count .Links}}b{{else if ne .Title "a"}}c{{end}}{{or .Title "none"}}{{or .Count .Title}}`,
		`{{range $i, $each := .Links}}{{if $i}}, {{end}}{{$i}}{{$each.URL}}{{end}}`,
	} {
		subject, err := New[*view](parsed(source), "page", functions)
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		peer, random := parsed(source), rand.New(rand.NewPCG(1, 2))
		for range 2000 {
			v := randomView(random)
			var got, want bytes.Buffer
			gotErr, wantErr := subject.Execute(&got, v), peer.Execute(&want, v)
			if got.String() != want.String() || gotErr != nil || wantErr != nil {
				t.Fatalf("%s on %+v:\ngot  %q, %v\nwant %q, %v", source, v, &got, gotErr, &want, wantErr)
			}
		}
	}
}

func TestOtherConstructsAreRefused(t *testing.T) {
	for _, source := range []string{
		`{{.Title | printf "%q"}}`, `{{len .Links}}`, `{{.Missing}}`, `{{.Data.Name}}`, `{{twice .Count "a"}}`,
		`{{range .Links}}{{break}}{{end}}`, `{{range .Links}}{{else}}none{{end}}`, `{{$x := .Title}}{{$x = "a"}}`,
		`{{template "page" .}}`, `{{template "missing" .}}`, `<!-- dropped -->{{.Title}}`, `<p title='{{.Title}}'>`,
	} {
		if _, err := New[*view](parsed(source), "page", functions); err == nil {
			t.Errorf("%s was compiled", source)
		}
	}
}
