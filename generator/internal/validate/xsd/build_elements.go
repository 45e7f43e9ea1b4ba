package xsd

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

func (b *builder) globalElement(from definition, n name) *element {
	if known := b.elements[n]; known != nil {
		return known
	}
	var built *element
	why := b.resolve(from, key{"element", n}, func(d definition) { built = b.element(d) })
	if why != "" {
		return &element{name: n, typ: &schemaType{doubt: why}, nillable: true}
	}
	b.elements[n] = built
	return built
}

func (b *builder) element(d definition) *element {
	e := &element{
		name: d.declaredName(), nillable: d.flag("nillable"), abstract: d.flag("abstract"),
		fixed: d.optional("fixed"), blocked: d.setting("block", "blockDefault"),
	}
	e.fallback = cmp.Or(e.fixed, d.optional("default"))
	var head *element
	if group := d.word("substitutionGroup"); group != "" {
		head = b.globalElement(d, d.reference(group))
		head.substitutes = append(head.substitutes, e)
	}
	for _, child := range d.children() {
		if child.Name != "complexType" && child.Name != "simpleType" {
			e.doubt = b.unsupported(child)
		}
	}
	b.later = append(b.later, func() {
		e.typ = b.typeOf(d, "type")
		if e.typ == nil && head != nil {
			e.typ = head.typ
		}
		e.typ = cmp.Or(e.typ, b.anyType)
	})
	return e
}

// particle builds a part of a content model. Any doubt goes to its owner.
func (b *builder) particle(d definition, owner *schemaType) *particle {
	p := &particle{least: b.occurrences(d, "minOccurs", owner), most: b.occurrences(d, "maxOccurs", owner)}
	switch d.Name {
	case "element":
		if ref := d.word("ref"); ref != "" {
			p.element = b.globalElement(d, d.reference(ref))
		} else {
			p.element = b.element(d)
		}
	case "any":
		p.wildcard = d.wildcard()
	case "sequence", "choice", "all":
		p.compositor = d.Name
		for _, child := range d.children() {
			p.children = append(p.children, b.particle(child, owner))
		}
		if p.children == nil {
			// Strictly, nothing satisfies an empty choice. Released dictionaries
			// have them, and NASA's validate passes over them.
			p.least = 0
		}
	case "group":
		p.compositor, p.children = "sequence", b.group(d, owner)
	default:
		owner.doubt = b.unsupported(d)
	}
	return p
}

func (b *builder) group(from definition, owner *schemaType) []*particle {
	n := from.reference(from.word("ref"))
	if known := b.groups[n]; known != nil {
		return known.children
	}
	built, scratch := &particle{}, &schemaType{}
	why := b.resolve(from, key{"group", n}, func(d definition) {
		for _, child := range d.children() {
			built.children = append(built.children, b.particle(child, scratch))
		}
	})
	why = cmp.Or(why, scratch.doubt)
	if why != "" {
		owner.doubt = why
	} else {
		b.groups[n] = built
	}
	return built.children
}

func (b *builder) occurrences(d definition, attribute string, owner *schemaType) int {
	text := cmp.Or(d.word(attribute), "1")
	count, err := strconv.Atoi(text)
	switch {
	case text == "unbounded" || errors.Is(err, strconv.ErrRange) || count > label.MaxElements:
		return unbounded
	case err != nil || count < 0:
		owner.doubt = b.problem(d, "%s is %q, which is no count", attribute, text)
	}
	return count
}
