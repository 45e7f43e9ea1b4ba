package compiled

import (
	"bytes"
	"encoding/json"
	"html/template"
	"reflect"
	"strings"
	"text/template/parse"
)

var (
	plainText = reflect.TypeFor[string]()
	markup    = reflect.TypeFor[template.HTML]()
)

// escaped writes a value as html/template's escapers would. It returns nil for
// escapers that it does not know, so a Go release that changes them costs only time.
func escaped(v *value, escapers []*parse.CommandNode) step {
	if v == nil {
		return nil
	}
	var names []string
	for _, each := range escapers {
		names = append(names, strings.TrimPrefix(each.String(), "_html_template_"))
	}
	switch chain := strings.Join(names, " "); {
	case chain == "jsvalescaper":
		return func(r *run, dot reflect.Value) { writeObject(r.out, v.of(r, dot).Interface()) }
	case chain == "htmlescaper" && v.kind == markup:
		return func(r *run, dot reflect.Value) { r.out.WriteString(v.of(r, dot).String()) }
	case v.kind != plainText:
	case chain == "htmlescaper" || chain == "attrescaper" || chain == "rcdataescaper":
		return func(r *run, dot reflect.Value) { writeText(r.out, v.of(r, dot).String()) }
	case chain == "urlfilter urlnormalizer attrescaper" || chain == "urlnormalizer attrescaper":
		return func(r *run, dot reflect.Value) {
			url := v.of(r, dot).String()
			if !isPlainURL(url) {
				giveUp()
			}
			writeText(r.out, url)
		}
	}
	return nil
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

// isPlainURL reports whether html/template would neither refuse a URL nor encode any of it.
func isPlainURL(url string) bool {
	if scheme, _, found := strings.Cut(url, ":"); found && !strings.Contains(scheme, "/") && scheme != "https" && scheme != "http" && scheme != "mailto" {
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

// writeObject writes a pointer to a struct without methods. encoding/json escapes
// all that could end a script.
func writeObject(out *bytes.Buffer, object any) {
	data, err := json.Marshal(object)
	if kind := reflect.TypeOf(object); err != nil || kind.NumMethod() > 0 || kind.Kind() != reflect.Pointer || data[0] != '{' {
		giveUp()
	}
	out.Write(data)
}
