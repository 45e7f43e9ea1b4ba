package xsd

import (
	"cmp"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
)

// typeOf returns the type that an attribute of d names or that d holds, or nil.
func (b *builder) typeOf(d definition, attribute string) *schemaType {
	if named := d.word(attribute); named != "" {
		return b.namedType(d, d.reference(named))
	}
	if inline, ok := d.child("complexType", "simpleType"); ok {
		return b.typeFrom(inline)
	}
	return nil
}

func (b *builder) namedType(from definition, n name) *schemaType {
	built := b.types[n]
	if built == nil && n.space == datatype.Namespace {
		built = b.builtIn(n.local)
	}
	if built == nil {
		if why := b.resolve(from, key{"type", n}, func(d definition) { built = b.typeFrom(d) }); why != "" {
			return &schemaType{doubt: why}
		}
	}
	b.types[n] = built
	return built
}

func (b *builder) typeFrom(d definition) *schemaType {
	if d.Name == "simpleType" {
		return b.simpleType(d)
	}
	t := &schemaType{
		base: b.anyType, derivation: "restriction", blocked: d.setting("block", "blockDefault"),
		mixed: d.flag("mixed"), abstract: d.flag("abstract"),
	}
	content, derived := d.child("simpleContent", "complexContent")
	if !derived {
		t.setParticle(b.members(d.children(), t))
		return t
	}
	derivation, ok := content.child("extension", "restriction")
	if !ok || derivation.word("base") == "" {
		t.doubt = b.problem(content, "<%s> names no base type", content.Tag())
		return t
	}
	if content.optional("mixed") != nil {
		t.mixed = content.flag("mixed")
	}
	b.derive(t, derivation, content.Name == "simpleContent")
	return t
}

func (b *builder) derive(t *schemaType, d definition, simpleContent bool) {
	base, extends := b.typeOf(d, "base"), d.Name == "extension"
	t.base, t.derivation, t.doubt, t.attributes = base, d.Name, base.doubt, slices.Clone(base.attributes)
	members := d.children()
	if simpleContent {
		members = slices.DeleteFunc(members, func(member definition) bool { return !isAttributeUse(member.Name) })
	}
	own := b.members(members, t)
	if extends {
		t.anyAttribute = append(t.anyAttribute, base.anyAttribute...)
	}
	switch {
	case simpleContent && extends:
		t.simple = b.simpleOf(d, base)
	case simpleContent:
		if inline, ok := d.child("simpleType"); ok {
			base = b.simpleType(inline)
		}
		t.simple = b.restrict(b.simpleOf(d, base), d)
	case extends && own == nil:
		t.simple, t.mixed = base.simple, base.mixed
		t.setParticle(base.particle)
	case extends && base.particle != nil:
		t.setParticle(&particle{least: 1, most: 1, compositor: "sequence", children: []*particle{base.particle, own}})
	default:
		t.setParticle(own)
	}
}

func (t *schemaType) setParticle(p *particle) {
	t.particle = p
	t.model = sync.OnceValue(func() *model { return newModel(p) })
}

func isAttributeUse(kind string) bool {
	return kind == "attribute" || kind == "attributeGroup" || kind == "anyAttribute"
}

// members adds attributes to the type, and returns any content model.
func (b *builder) members(members []definition, t *schemaType) (content *particle) {
	for _, d := range members {
		switch d.Name {
		case "attribute":
			use := b.attribute(d)
			t.attributes = slices.DeleteFunc(t.attributes, func(a *attribute) bool { return a.name == use.name })
			if d.word("use") != "prohibited" {
				t.attributes = append(t.attributes, use)
			}
		case "attributeGroup":
			group := key{d.Name, d.reference(d.word("ref"))}
			why := b.resolve(d, group, func(group definition) { b.members(group.children(), t) })
			t.doubt = cmp.Or(t.doubt, why)
		case "anyAttribute":
			if t.anyAttribute != nil {
				t.doubt = b.unsupported(d)
			}
			t.anyAttribute = []*wildcard{d.wildcard()}
		case "sequence", "choice", "all", "group":
			if p := b.particle(d, t); len(p.children) > 0 {
				content = p
			}
		default:
			t.doubt = b.unsupported(d)
		}
	}
	return content
}

func (b *builder) attribute(d definition) *attribute {
	a := &attribute{name: d.declaredName()}
	if ref := d.word("ref"); ref != "" {
		n := d.reference(ref)
		if why := b.resolve(d, key{"attribute", n}, func(global definition) { a = b.attribute(global) }); why != "" {
			a = &attribute{name: n, typ: &simpleType{doubt: why}}
		}
	} else {
		a.typ = b.simpleOf(d, cmp.Or(b.typeOf(d, "type"), b.builtIn("anySimpleType")))
	}
	a.required, a.fixed = d.word("use") == "required", cmp.Or(d.optional("fixed"), a.fixed)
	return a
}

// simpleOf returns the simple type that d needs t to be or hold.
func (b *builder) simpleOf(d definition, t *schemaType) *simpleType {
	switch {
	case t != nil && t.simple != nil:
		return t.simple
	case t != nil && t.doubt != "":
		return &simpleType{doubt: t.doubt}
	}
	return &simpleType{doubt: b.problem(d, "<%s> needs a simple type", d.Tag())}
}

func (b *builder) simpleType(d definition) *schemaType {
	t := &schemaType{base: b.anyType, derivation: "restriction"}
	variety, _ := d.child("restriction", "list", "union")
	switch {
	case variety.Node == nil:
		t.simple = b.simpleOf(d, nil)
	case variety.Name == "restriction":
		t.base = b.typeOf(variety, "base")
		t.simple = b.restrict(b.simpleOf(variety, t.base), variety)
	case variety.Name == "list":
		t.simple = &simpleType{space: collapse, item: b.simpleOf(variety, b.typeOf(variety, "itemType"))}
	default:
		t.simple = b.union(variety)
	}
	t.simple.name = cmp.Or(d.word("name"), t.simple.name)
	if t.simple.doubt == "" {
		t.simple.declared = declaredByName(d.word("name"), t.simple.declared)
	}
	return t
}
