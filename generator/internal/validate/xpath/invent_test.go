package xpath

import (
	"fmt"
	"html"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

var (
	pathPattern      = regexp.MustCompile(`(?:\w+:\w+/)*(?:\w+:\w+|@[\w:]+)`)
	literalPattern   = regexp.MustCompile(`'([^']*)'`)
	predicatePattern = regexp.MustCompile(`\[[^\]]*\]`)
	stepPattern      = regexp.MustCompile(`(?:@?[\w:]+|\*)(?:\[[^\]]*\])?`)
)

// sketch is an element of an invented document.
type sketch struct {
	name, text string
	attrs      map[string]string
	children   []*sketch
}

// inventor makes documents from the names and literals in a probe, so that its
// expression meets present, absent, repeated, permitted and malformed values.
type inventor struct {
	*rand.Rand
	paths, literals []string
}

func (p *probe) invent(r *rand.Rand) {
	text := p.context + " " + p.source
	for _, b := range slices.Concat(p.globals, p.lets) {
		text += " " + b.Source
	}
	in := inventor{Rand: r}
	for _, match := range literalPattern.FindAllStringSubmatch(text, -1) {
		in.literals = append(in.literals, match[1])
	}
	names := literalPattern.ReplaceAllString(strings.Join(predicatePattern.FindAllString(p.context, -1), "")+text[len(p.context):], "")
	for _, path := range pathPattern.FindAllString(names, -1) {
		if !slices.Contains(in.paths, path) {
			in.paths = append(in.paths, path)
		}
	}
	declarations := ""
	for _, prefix := range slices.Sorted(maps.Keys(p.namespaces)) {
		declarations += fmt.Sprintf(" xmlns:%s=%q", prefix, p.namespaces[prefix])
	}
	for i := range 24 {
		root := in.document(strings.TrimSuffix(strings.TrimPrefix(p.context, "//("), ")"), i)
		p.documents = append(p.documents, root.write(declarations))
	}
}

func (in inventor) value() string {
	if len(in.literals) > 0 && in.IntN(4) > 0 {
		return in.literals[in.IntN(len(in.literals))]
	}
	others := []string{
		"", "0", "1", "2", "4", " 1 ", "-2.5", "x", "true", "urn:nasa:pds:a", "urn:nasa:pds:a:b", "urn:nasa:pds:a:b:c", "urn:esa:psa:a:b:c::1.0",
	}
	return others[in.IntN(len(others))]
}

func (in inventor) document(context string, variant int) *sketch {
	top := &sketch{name: "top"}
	at := top
	for _, step := range stepPattern.FindAllString(context, -1) {
		name, predicate, _ := strings.Cut(step, "[")
		if name == "*" {
			name = []string{"Product_External", "Product_Bundle", "pds:Product_Browse", "Product_Browse"}[variant/2%4]
		}
		for range 3 {
			if len(predicate) == 2 && in.IntN(4) > 0 { // a position
				at.children = append(at.children, &sketch{name: name})
			}
		}
		parent := at
		at = &sketch{name: name, text: in.value()}
		parent.children = slices.Insert(parent.children, in.IntN(len(parent.children)+1), at)
		if in.IntN(3) == 0 {
			in.scatter(parent, 1+in.IntN(3))
		}
	}
	if variant%3 > 0 {
		in.scatter(at, 1+in.IntN(3))
	}
	if variant%2 == 0 {
		return top
	}
	return top.children[0]
}

// scatter adds the paths below an element, each with odds of 1 in rarity.
func (in inventor) scatter(under *sketch, rarity int) {
	for _, path := range in.paths {
		for copies := 1 + in.IntN(10)/9; copies > 0 && in.IntN(rarity) == 0; copies-- {
			at := under
			for name := range strings.SplitSeq(path, "/") {
				if attr, ok := strings.CutPrefix(name, "@"); ok {
					at.set(attr, in.value())
					break
				}
				at.children = append(at.children, &sketch{name: name, text: in.value()})
				at = at.children[len(at.children)-1]
			}
		}
	}
}

func (s *sketch) set(attr, value string) {
	if s.attrs == nil {
		s.attrs = map[string]string{}
	}
	s.attrs[attr] = value
}

func (s *sketch) write(declarations string) string {
	text := "<" + s.name + declarations
	for _, name := range slices.Sorted(maps.Keys(s.attrs)) {
		text += " " + name + `="` + html.EscapeString(s.attrs[name]) + `"`
	}
	text += ">" + html.EscapeString(s.text)
	for _, child := range s.children {
		text += child.write("")
	}
	return text + "</" + s.name + ">"
}
