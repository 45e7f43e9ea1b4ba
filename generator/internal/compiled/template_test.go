package compiled

import (
	"bytes"
	"html/template"
	"math/rand/v2"
	"reflect"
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

func parsed(source string) *Template {
	return New(template.Must(template.New("page").Funcs(functions).Parse(source)), "page", functions)
}

func randomView(random *rand.Rand) *view {
	pieces := []string{"a", "Z", "9", "/", "../", ":", "https:", "javascript:", "%", "%2F", "é", "\u2028", "\xff", "</script>", "<!--"}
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
	v.Data = []any{nil, &struct{ Name string }{text()}, &struct{ Name string }{text()}, text(), v.First}[random.IntN(5)]
	return v
}

func TestOutputIsThatOfHTMLTemplate(t *testing.T) {
	for source, compiles := range map[string]bool{
		`<title>{{.Title}}</title><p title="{{.Title}}">{{.Title}}{{.Markup}}`: true,
		`<a href="{{.Title}}">`:      true,
		`<a href="x/{{.Title}}.js">`: true,
		`{{with .Data}}<script type="application/ld+json">{{.}}</script>{{else}}none{{end}}`:                true,
		`{{define "a"}}{{$.Text}}{{end}}{{$v := .}}{{range .Links}}{{template "a" .}}{{$v.Title}}{{end}}`:   true,
		`{{$x := .Title}}{{with .First}}{{$x := .Text}}{{$x}}{{.Loud}}{{end}}{{$x}}{{twice $x "<"}}`:        true,
		`{{if not .On}}a{{else if or .Count .Links}}b{{else if ne .Title "a"}}c{{end}}{{if .Data}}d{{end}}`: true,
		`{{.First.Text}}`: true, // fails where First is nil
		`{{if .On}}{{range $i, $each := .Links}}{{$i}}{{break}}{{end}}{{.Count}}{{else}}{{.Title}}{{end}}`: true,
		`{{$x := .Title}}{{if .On}}{{$x = "other"}}{{end}}{{$x}}`:                                          true,
		`<a href="?q={{.Title}}">`: false,
		`<p title="{{.Markup}}" class={{.Title}} style="color: {{.Title}}">`: false,
		`{{.Title | printf "%q"}}`:                                     false,
		`{{define "a"}}{{.Title}}{{end}}<a href="{{template "a" .}}">`: false,
		`{{define "a"}}{{.Title}}{{if not .Title}}{{else}}{{if false}}{{template "a" .}}{{end}}{{end}}{{end}}x{{template "a" .}}`: true,
	} {
		subject, random, compiled := parsed(source), rand.New(rand.NewPCG(1, 2)), 0
		for range 3000 {
			v := randomView(random)
			var got, want bytes.Buffer
			gotErr, wantErr := subject.Execute(&got, v), subject.set.Execute(&want, v)
			if got.String() != want.String() || (gotErr == nil) != (wantErr == nil) {
				t.Fatalf("%s on %+v:\ngot  %q, %v\nwant %q, %v", source, v, &got, gotErr, &want, wantErr)
			}
			if page, known := subject.byType.Load(reflect.TypeOf(v)); known && attempt(page.(step), &got, v) {
				compiled++
			}
		}
		if compiles != (compiled > 300) {
			t.Errorf("%s ran compiled %d times", source, compiled)
		}
	}
}
