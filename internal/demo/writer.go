package demo

import (
	"bytes"
	"crypto/md5"
	"embed"
	"encoding/hex"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"text/template"
	"time"
)

//go:embed labels
var sources embed.FS

var dictionaries = map[string]string{
	"pds": "PDS4_PDS_1O00", "cart": "PDS4_CART_1O00_1970", "disp": "PDS4_DISP_1O00_1510",
	"geom": "PDS4_GEOM_1O00_19A0", "img": "PDS4_IMG_1O00_1920", "sp": "PDS4_SP_1O00_1320",
}

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"time":         timestamp,
		"plus":         func(a, b int) int { return a + b },
		"list":         func(items ...any) []any { return items },
		"lower":        strings.ToLower,
		"schema":       func(prefix string) string { return dictionaries[prefix] },
		"mission":      func() *subject { return mission },
		"mars":         func() *subject { return mars },
		"orbiter":      func() *subject { return orbiter },
		"missionStart": func() time.Time { return missionStart },
		"missionStop":  func() time.Time { return missionStop },
	}).ParseFS(sources, "labels/*.tmpl"))
})

func timestamp(instant time.Time) string {
	return instant.Format("2006-01-02T15:04:05.000Z")
}

// file is what a label says of a file.
type file struct {
	Name, MD5 string
	Size      int
}

type writer struct {
	dir     string
	folders sync.Map
}

func (w *writer) file(name string, data []byte) (file, error) {
	target := filepath.Join(w.dir, filepath.FromSlash(name))
	if _, made := w.folders.Load(path.Dir(name)); !made {
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return file{}, err
		}
		w.folders.Store(path.Dir(name), nil)
	}
	sum := md5.Sum(data)
	return file{path.Base(name), hex.EncodeToString(sum[:]), len(data)}, os.WriteFile(target, data, 0o666)
}

func render(name string, facts any) ([]byte, error) {
	var text bytes.Buffer
	err := templates().ExecuteTemplate(&text, name, facts)
	// A checkout on Windows may have changed the templates' line ends.
	return bytes.ReplaceAll(text.Bytes(), []byte("\r"), nil), err
}

func (w *writer) text(name, templateName string, facts any) (file, error) {
	text, err := render(templateName, facts)
	if err != nil {
		return file{}, err
	}
	return w.file(name, bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")))
}

func (w *writer) label(name, templateName string, facts any) error {
	text, err := render(templateName, facts)
	if err == nil {
		_, err = w.file(name, indented(text))
	}
	return err
}

// indented lays out XML that has one tag or one whole element on each line, so
// that templates can nest in one another at any depth.
func indented(xml []byte) []byte {
	laid, depth := make([]byte, 0, 2*len(xml)), 0
	for line := range bytes.Lines(xml) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			continue
		}
		if bytes.HasPrefix(line, []byte("</")) {
			depth--
		}
		laid = append(append(append(laid, strings.Repeat("  ", depth)...), line...), '\n')
		if line[0] == '<' && line[1] != '?' && !bytes.Contains(line, []byte("</")) {
			depth++
		}
	}
	return laid
}
