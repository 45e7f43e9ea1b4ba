package xsd

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
)

// restrict derives a type by the facets within d.
func (b *builder) restrict(base *simpleType, d definition) *simpleType {
	t := new(*base)
	t.facets = slices.Clone(base.facets)
	var patterns, permitted []string
	for _, child := range d.children() {
		switch value := child.Attr("value"); {
		case child.Name == "simpleType" || isAttributeUse(child.Name) || t.doubt != "":
		case child.Name == "pattern":
			patterns = append(patterns, value)
		case child.Name == "enumeration":
			permitted = append(permitted, base.normalize(value))
		case child.Name == "whiteSpace":
			t.space = whiteSpace(child.word("value"))
		default:
			if f := t.limitFacet(child.Name, child.word("value")); f != nil {
				t.facets = append(t.facets, f)
			} else {
				t.doubt = b.problem(child, "<%s value=%q> is not supported on this type", child.Tag(), value)
			}
		}
	}
	if patterns != nil {
		t.facets = append(t.facets, b.patternFacet(t, d, patterns))
	}
	if permitted != nil {
		// It goes first, since no other message helps as much as the list.
		t.facets = slices.Insert(t.facets, 0, t.enumerationFacet(permitted))
	}
	return t
}

// limitFacet returns nil if the facet makes no sense for the type.
func (t *simpleType) limitFacet(kind, limit string) facet {
	count, err := strconv.Atoi(limit)
	isCount := err == nil || errors.Is(err, strconv.ErrRange)
	switch kind {
	case "length", "minLength", "maxLength":
		if isCount {
			return t.lengthFacet(kind, count)
		}
	case "totalDigits", "fractionDigits":
		if isCount {
			return digitsFacet(kind == "totalDigits", count)
		}
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		if t.atomic != nil && t.atomic.Compare != nil && t.atomic.Valid(limit) {
			return t.boundFacet(kind, limit)
		}
	}
	return nil
}

func (t *simpleType) lengthFacet(kind string, limit int) facet {
	measure, unit := utf8.RuneCountInString, "characters"
	switch {
	case t.item != nil:
		measure, unit = func(list string) int { return strings.Count(list, " ") + min(len(list), 1) }, "items"
	case t.atomic != nil && t.atomic.Length != nil:
		measure, unit = t.atomic.Length, "bytes"
	}
	return func(value string) *flaw {
		if kind == "maxLength" && len(value) <= limit || kind == "minLength" && limit == 1 && value != "" {
			return nil
		}
		switch length := measure(value); {
		case length > limit && kind != "minLength":
			return &flaw{message: fmt.Sprintf("has %d %s, and may have %d", length, unit, limit), fix: fmt.Sprintf("shorten it by %d", length-limit)}
		case length >= limit || kind == "maxLength":
			return nil
		case length == 0:
			return &flaw{message: "is empty", fix: "give a value, or remove it if it is optional"}
		default:
			return &flaw{message: fmt.Sprintf("has %d %s, and needs %d", length, unit, limit), fix: "give the whole value"}
		}
	}
}

func digitsFacet(total bool, limit int) facet {
	return func(value string) *flaw {
		whole, fraction := datatype.Digits(value)
		count, what := len(fraction), "decimal places"
		if total {
			count, what = len(whole)+len(fraction), "digits"
		}
		if count <= limit {
			return nil
		}
		return &flaw{message: fmt.Sprintf("has %d %s, and may have %d", count, what, limit), fix: "round the value"}
	}
}

func (t *simpleType) boundFacet(kind, limit string) facet {
	inside, inclusive := 1, strings.HasSuffix(kind, "Inclusive")
	if strings.HasPrefix(kind, "max") {
		inside = -1
	}
	demand := map[string]string{
		"minInclusive": "at least ", "minExclusive": "more than ", "maxInclusive": "at most ", "maxExclusive": "less than ",
	}[kind] + limit
	compare := t.atomic.Against(limit)
	return func(value string) *flaw {
		if order, ok := compare(value); ok && (order == inside || order == 0 && inclusive) {
			return nil
		}
		return &flaw{message: "is " + finding.Clip(value) + ", and must be " + demand, fix: "check the value and its unit"}
	}
}

func (t *simpleType) enumerationFacet(permitted []string) facet {
	return func(value string) *flaw {
		if slices.Contains(permitted, value) || slices.ContainsFunc(permitted, func(each string) bool { return t.same(value, each) }) {
			return nil
		}
		return &flaw{message: "is " + shown(value) + ", which is not a permitted value", fix: finding.Choose(value, permitted)}
	}
}
