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
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search/text"
	"github.com/pdssite/pdssite/templates"
)

// sharedTemplates are parsed with each page's own.
var sharedTemplates = []string{"base.tmpl", "parts.tmpl", "preview.tmpl"}

var functions = template.FuncMap{
	"number":   number[int],
	"total":    number[int64],
	"counted":  counted[int],
	"totalled": counted[int64],
	"place":    report.Place,
	"prose":    prose,
}

var indentation = regexp.MustCompile(`(?m)^[ \t]+`)

// parseTemplates returns a template for each kind of page. A file in replaced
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
		sources[name] = replaced[name]
	}
	parsed := map[string]*template.Template{}
	for _, name := range names {
		if slices.Contains(sharedTemplates, name) {
			continue
		}
		set := template.New("").Funcs(functions)
		for _, part := range append(slices.Clone(sharedTemplates), name) {
			if _, err := set.New(part).Parse(sources[part]); err != nil {
				return nil, templateFault(err)
			}
		}
		parsed[strings.TrimSuffix(name, ".tmpl")] = set
	}
	return parsed, nil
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

// CheckTemplates reports the first fault in an archivist's own templates.
func CheckTemplates(replaced map[string]string) error {
	if len(replaced) == 0 {
		return nil
	}
	_, err := parseTemplates(replaced)
	return err
}
