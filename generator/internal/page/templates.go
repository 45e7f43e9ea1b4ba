package page

import (
	"errors"
	"html/template"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search/text"
	"github.com/pdssite/pdssite/templates"
)

// sharedTemplates are parsed with each page's own.
var sharedTemplates = []string{"base.tmpl", "parts.tmpl", "preview.tmpl"}

var functions = template.FuncMap{
	"number":   wording.Number[int],
	"total":    wording.Number[int64],
	"counted":  wording.Counted[int],
	"totalled": wording.Counted[int64],
	"place":    report.Place,
	"prose":    wording.Prose,
}

var indentation = regexp.MustCompile(`(?m)^[ \t]+`)

// parseTemplates returns the templates of each kind of page. A file in replaced
// takes the place of the built-in one of its name.
func parseTemplates(replaced map[string]string) (map[string]*template.Template, error) {
	sources, err := builtInTemplates()
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(sources))
	for _, name := range slices.Sorted(maps.Keys(replaced)) {
		if _, known := sources[name]; !known {
			if near := text.Nearest(name, names); len(near) > 0 {
				names = near[:1]
			}
			return nil, fault.Input("there is no template %s to replace: did you mean %s?", name, strings.Join(names, ", "))
		}
	}
	pages := map[string]*template.Template{}
	for _, name := range names {
		if slices.Contains(sharedTemplates, name) {
			continue
		}
		set, err := parsePage(name, sources, replaced)
		if err != nil {
			return nil, templateFault(err)
		}
		pages[strings.TrimSuffix(name, ".tmpl")] = set
	}
	return pages, nil
}

// parsePage reads the built-in shared files first, so that a copy of one from an
// earlier release still has the pieces that have been added since.
func parsePage(name string, builtIn, replaced map[string]string) (set *template.Template, err error) {
	set = template.New("").Funcs(functions)
	add := func(part, source string) {
		if err == nil {
			_, err = set.New(part).Parse(source)
		}
	}
	for _, part := range sharedTemplates {
		add(part, builtIn[part])
	}
	for _, part := range append(slices.Clone(sharedTemplates), name) {
		if source, isReplaced := replaced[part]; isReplaced {
			add(part, source)
		} else if part == name {
			add(part, builtIn[part])
		}
	}
	return set, err
}

func builtInTemplates() (map[string]string, error) {
	names, err := fs.Glob(templates.Files, "*.tmpl")
	sources := map[string]string{}
	for _, name := range names {
		source, failed := templates.Files.ReadFile(name)
		// Indentation is for people, and would be in a million pages.
		sources[name], err = indentation.ReplaceAllString(strings.ReplaceAll(string(source), "\r\n", "\n"), ""), errors.Join(err, failed)
	}
	return sources, err
}

func templateFault(err error) error {
	return fault.Input("%s", strings.TrimPrefix(err.Error(), "template: "))
}

// Check reports the first fault in an archivist's own templates.
func (t *Theme) Check() error {
	if len(t.Templates) == 0 {
		return nil
	}
	if base, replaced := t.Templates["base.tmpl"]; replaced && t.Review && !strings.Contains(base, ".Review") {
		return fault.Input(`the status is "review", but your base.tmpl would not show it: copy the two lines with .Review from the built-in one`)
	}
	_, err := parseTemplates(t.Templates)
	return err
}
