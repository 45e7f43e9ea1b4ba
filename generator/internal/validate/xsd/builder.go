package xsd

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// builder gathers a set's files and turns their definitions into components.
type builder struct {
	*Set
	compiler *Compiler
	load     Loader

	imports     []Reference
	read        map[source]bool
	definitions map[key]definition
	order       []key
	building    map[key]bool // to catch a definition that rests on itself
	groups      map[name]*particle
	// later holds the typing of elements, which waits so that a type may hold
	// elements of types derived from it.
	later []func()
}

// source is a file within a namespace. An included file without a namespace of
// its own takes that of its includer.
type source struct {
	file  *File
	space string
}

// definition is an element of a schema document.
type definition struct {
	*label.Node
	source
}

// key names a top-level definition. Simple and complex types share a kind.
type key struct {
	kind string
	name
}

func newBuilder(c *Compiler, load Loader) *builder {
	anything := &wildcard{negated: true, process: "lax"}
	anyType := &schemaType{mixed: true, anyAttribute: []*wildcard{anything}}
	anyType.setParticle(&particle{wildcard: anything, most: unbounded})
	return &builder{
		Set: &Set{
			elements: map[name]*element{}, attributes: map[name]*attribute{},
			types:   map[name]*schemaType{{datatype.Namespace, "anyType"}: anyType},
			anyType: anyType, loaded: map[string]bool{}, incomplete: map[string]bool{},
		},
		compiler: c, load: load,
		read: map[source]bool{}, definitions: map[key]definition{}, building: map[key]bool{}, groups: map[name]*particle{},
	}
}

func (b *builder) importSchema(reference Reference) {
	if !b.loaded[reference.Space] {
		b.loaded[reference.Space] = true
		b.include(reference)
	}
}

func (b *builder) include(reference Reference) {
	from := source{b.load(reference), reference.Space}
	if from.file == nil {
		b.incomplete[from.space] = true
		return
	}
	if b.read[from] {
		return
	}
	b.read[from] = true
	for _, d := range (definition{from.file.Root, from}).children() {
		location := label.Collapse(d.Attr("schemaLocation"))
		switch d.Name {
		case "import":
			if location != "" {
				b.imports = append(b.imports, Reference{d.Attr("namespace"), location})
			}
		case "include":
			b.include(Reference{from.space, location})
		case "element", "attribute", "group", "attributeGroup":
			b.define(d.Name, d)
		case "simpleType", "complexType":
			b.define("type", d)
		case "notation":
		default:
			b.incomplete[from.space] = true
			b.unchecked = append(b.unchecked, string(b.unsupported(d)))
		}
	}
}

func (b *builder) define(kind string, d definition) {
	k := key{kind, name{d.space, d.word("name")}}
	if _, twice := b.definitions[k]; twice {
		b.unchecked = append(b.unchecked, string(b.problem(d, "the %s %s is defined a second time", kind, k.local)))
		return
	}
	b.definitions[k], b.order = d, append(b.order, k)
}

func (b *builder) build() {
	for local := range datatype.Names() {
		b.builtIn(local) // xsi:type may name one that no schema uses
	}
	for _, k := range b.order {
		switch d := b.definitions[k]; k.kind {
		case "element":
			b.globalElement(d, k.name)
		case "attribute":
			b.attributes[k.name] = b.attribute(d)
		case "type":
			b.namedType(d, k.name)
		}
	}
	for i := 0; i < len(b.later); i++ {
		b.later[i]()
	}
}

// resolve builds the top-level definition that another refers to.
func (b *builder) resolve(from definition, k key, build func(definition)) doubt {
	d, found := b.definitions[k]
	switch {
	case b.building[k]:
		return b.problem(from, "the %s %s is defined by way of itself", k.kind, k.local)
	case !found && b.incomplete[k.space]:
		return lacking
	case !found:
		return b.problem(from, "the %s %s is not defined in the schema in use for %q", k.kind, k.local, k.space)
	}
	b.building[k] = true
	build(d)
	delete(b.building, k)
	return ""
}

func (b *builder) problem(d definition, format string, args ...any) doubt {
	text := fmt.Sprintf("%s, line %d: %s", d.file.Name, d.Line, fmt.Sprintf(format, args...))
	b.problems = append(b.problems, text)
	return doubt(text)
}

func (b *builder) unsupported(d definition) doubt {
	return b.problem(d, "<%s> is not supported here", d.Tag())
}

// children returns the definitions within d, without annotations.
func (d definition) children() []definition {
	children := make([]definition, 0, len(d.Children))
	for _, child := range d.Children {
		if child.Name != "annotation" {
			children = append(children, definition{child, d.source})
		}
	}
	return children
}

func (d definition) child(names ...string) (definition, bool) {
	for _, name := range names {
		if child := d.Child(name); child != nil {
			return definition{child, d.source}, true
		}
	}
	return definition{}, false
}

func (d definition) word(attribute string) string { return label.Collapse(d.Attr(attribute)) }

func (d definition) flag(attribute string) bool { return isTrue(d.word(attribute)) }

func isTrue(text string) bool { return text == "true" || text == "1" }

// optional tells an absent attribute from an empty one.
func (d definition) optional(attribute string) *string {
	for i := range d.Attrs {
		if attr := &d.Attrs[i]; attr.Name == attribute && attr.Space == "" {
			return &attr.Value
		}
	}
	return nil
}

// setting returns an attribute, or else the schema's default for it.
func (d definition) setting(attribute, schemaDefault string) string {
	if value := d.optional(attribute); value != nil {
		return label.Collapse(*value)
	}
	return label.Collapse(d.file.Root.Attr(schemaDefault))
}

func (d definition) reference(qualified string) name {
	n := resolveName(d.Node, qualified)
	if n.space == "" && d.file.Root.Attr("targetNamespace") == "" {
		n.space = d.space
	}
	return n
}

func resolveName(at *label.Node, qualified string) name {
	prefix, local, prefixed := strings.Cut(qualified, ":")
	if !prefixed {
		prefix, local = "", qualified
	}
	space, _ := at.Namespace(prefix)
	return name{space, local}
}

// declaredName returns the name of an element or attribute declaration.
func (d definition) declaredName() name {
	if d.Parent == d.file.Root || d.setting("form", d.Name+"FormDefault") == "qualified" {
		return name{d.space, d.word("name")}
	}
	return name{"", d.word("name")}
}

func (d definition) wildcard() *wildcard {
	w := &wildcard{process: d.word("processContents")}
	for space := range strings.FieldsSeq(*cmp.Or(d.optional("namespace"), new("##any"))) {
		switch space {
		case "##any":
			w.negated = true
		case "##other":
			w.negated, w.spaces = true, []string{d.space, ""}
		case "##targetNamespace":
			w.spaces = append(w.spaces, d.space)
		case "##local":
			w.spaces = append(w.spaces, "")
		default:
			w.spaces = append(w.spaces, space)
		}
	}
	return w
}
