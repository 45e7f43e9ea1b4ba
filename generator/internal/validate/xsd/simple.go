package xsd

import (
	"cmp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

// simpleType is atomic, a list or a union, with the facets of all its bases.
type simpleType struct {
	name    string
	atomic  *datatype.Type
	item    *simpleType
	members []*simpleType
	// declared is what search makes of it. Lists and unions leave that to each value's spelling.
	declared field.Type

	space       whiteSpace
	facets      []facet
	isID, isRef bool
	doubt       doubt
}

type whiteSpace string

const (
	preserve whiteSpace = ""
	replace  whiteSpace = "replace"
	collapse whiteSpace = "collapse"
)

// A flaw says why a value is refused, or with a doubt, why it went unchecked.
type flaw struct {
	message string // follows the value's name
	fix     string
	doubt   doubt
}

// A facet tests a value whose white space is normalised.
type facet func(value string) *flaw

// builtInBases holds the derivations that xsi:type may rely on.
var builtInBases = map[string]string{
	"normalizedString": "string", "token": "normalizedString", "language": "token", "NMTOKEN": "token",
	"Name": "token", "NCName": "Name", "ID": "NCName", "IDREF": "NCName",
	"integer": "decimal", "long": "integer", "int": "long", "short": "int", "byte": "short",
	"nonPositiveInteger": "integer", "negativeInteger": "nonPositiveInteger",
	"nonNegativeInteger": "integer", "positiveInteger": "nonNegativeInteger", "unsignedLong": "nonNegativeInteger",
	"unsignedInt": "unsignedLong", "unsignedShort": "unsignedInt", "unsignedByte": "unsignedShort",
}

// builtIn returns nil for an unknown name.
func (b *builder) builtIn(local string) *schemaType {
	n := name{datatype.Namespace, local}
	if known := b.types[n]; known != nil {
		return known
	}
	t := &simpleType{name: local, atomic: datatype.Lookup(local), space: collapse, isID: local == "ID", isRef: local == "IDREF"}
	switch local {
	case "string", "anySimpleType":
		t.space = preserve
	case "normalizedString":
		t.space = replace
	case "NMTOKENS", "IDREFS":
		t.item = b.builtIn(strings.TrimSuffix(local, "S")).simple
		t.facets = []facet{t.lengthFacet("minLength", 1)}
	default:
		if t.atomic == nil {
			return nil
		}
	}
	base := b.anyType
	if local != "anySimpleType" {
		base = b.builtIn(cmp.Or(builtInBases[local], "anySimpleType"))
	}
	t.declared = declaredByBuiltIn(local, base.simple)
	b.types[n] = &schemaType{simple: t, base: base, derivation: "restriction"}
	return b.types[n]
}

func (b *builder) union(d definition) *simpleType {
	t := &simpleType{}
	for member := range strings.FieldsSeq(d.Attr("memberTypes")) {
		t.members = append(t.members, b.simpleOf(d, b.namedType(d, d.reference(member))))
	}
	for _, inline := range d.children() {
		t.members = append(t.members, b.simpleType(inline).simple)
	}
	return t
}

func (t *simpleType) normalize(text string) string {
	switch t.space {
	case collapse:
		return label.Collapse(text)
	case replace:
		return strings.Map(func(r rune) rune { return max(r, ' ') }, text)
	}
	return text
}

// check returns the normalised value, and nil if it is valid.
func (t *simpleType) check(text string) (value string, problem *flaw) {
	value = t.normalize(text)
	switch {
	case t.doubt != "":
		return value, &flaw{doubt: t.doubt}
	case t.atomic != nil:
		if !t.atomic.Valid(value) {
			problem = &flaw{message: "is " + shown(value) + ", which is not " + t.atomic.Words, fix: "write " + t.atomic.Words}
		}
	case t.item != nil:
		problem = t.checkItems(value)
	default:
		value, problem = t.checkMembers(value)
	}
	for i := 0; problem == nil && i < len(t.facets); i++ {
		problem = t.facets[i](value)
	}
	return value, problem
}

func (t *simpleType) checkItems(list string) *flaw {
	for item := range strings.SplitSeq(list, " ") {
		if _, problem := t.item.check(item); problem != nil && list != "" {
			return problem
		}
	}
	return nil
}

func (t *simpleType) checkMembers(text string) (string, *flaw) {
	refusal := &flaw{}
	var fixes []string
	for _, member := range t.members {
		value, problem := member.check(text)
		if problem == nil {
			return value, nil
		}
		refusal.doubt, fixes = cmp.Or(refusal.doubt, problem.doubt), append(fixes, problem.fix)
	}
	refusal.message, refusal.fix = "is "+shown(text)+", which has none of the permitted forms", strings.Join(fixes, "; or ")
	return text, refusal
}

// same reports whether a valid value equals one written in the schema.
func (t *simpleType) same(value, written string) bool {
	written = t.normalize(written)
	if value == written {
		return true
	}
	if t.atomic != nil && t.atomic.Compare != nil && t.atomic.Valid(written) && t.atomic.Valid(value) {
		order, ok := t.atomic.Compare(value, written)
		return ok && order == 0
	}
	for _, member := range t.members {
		if _, problem := member.check(value); problem == nil {
			return member.same(value, written)
		}
	}
	return false
}

func shown(value string) string {
	if value == "" {
		return "empty"
	}
	return finding.Quote(value)
}
