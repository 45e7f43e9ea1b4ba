package xpath

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

type atomicType struct {
	name string
	kind kind
}

func typeOf(k kind) atomicType { return atomicType{kindNames[k], k} }

func (p *parser) atomicType(name string) atomicType {
	space, local := p.split(name)
	target := atomicType{name: local}
	switch local {
	case "float":
		target.kind = doubleValue
	case "long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte",
		"positiveInteger", "negativeInteger", "nonPositiveInteger", "nonNegativeInteger":
		target.kind = integerValue
	case "token", "anyURI", "NCName", "Name", "NMTOKEN", "language", "ID", "IDREF":
		target.kind = stringValue
	default:
		target.kind = kind(max(0, slices.Index(kindNames[:], local)))
	}
	if space != datatype.Namespace || target.kind == 0 {
		unsupported("the type %s", name)
	}
	return target
}

func castExpr(x *Expr, to atomicType, mayBeEmpty bool) *Expr {
	return &Expr{push: func(e *Env) {
		if item, ok := e.optional(x); ok {
			e.add(exact(mustCast(item, to)))
		} else if !mayBeEmpty {
			fail("found nothing to read as xs:%s", to.name)
		}
	}}
}

func castable(x *Expr, to atomicType, mayBeEmpty bool) *Expr {
	return instanceOf(x, func(items []Item) bool {
		if len(items) != 1 {
			return len(items) == 0 && mayBeEmpty
		}
		_, ok := cast(items[0], to)
		return ok
	})
}

func mustCast(item Item, to atomicType) Item {
	result, ok := cast(item, to)
	if !ok {
		fail("%s is not %s", describe([]Item{item}), datatype.Lookup(to.name).Words)
	}
	return result
}

func cast(item Item, to atomicType) (Item, bool) {
	switch {
	case to.kind == untypedValue || to.name == "string":
		return Item{kind: to.kind, text: item.String()}, true
	case item.kind.isTextual() || to.kind == stringValue:
		return parseAs(label.Collapse(item.String()), to)
	case item.kind.isTime() || to.kind.isTime():
		return castTime(item, to)
	case to.kind == booleanValue:
		return booleanItem(truth([]Item{item})), true
	case to.name == "float":
		return Item{kind: doubleValue, number: float64(float32(item.number))}, true
	case to.kind == doubleValue:
		return Item{kind: doubleValue, number: item.number}, true
	case to.kind == integerValue:
		item.number = math.Trunc(item.number)
	}
	return parseAs(Item{kind: decimalValue, number: item.number}.String(), to)
}

func parseAs(text string, to atomicType) (Item, bool) {
	item := Item{kind: to.kind}
	if to.name == "double" {
		var ok bool
		item.number, ok = datatype.ParseDouble(text)
		return item, ok
	}
	switch {
	case to.kind == booleanValue:
		item = booleanItem(text == "true" || text == "1")
	case to.kind.isNumber():
		item.number, _ = datatype.ParseDouble(text)
		if to.name == "float" {
			item.number = float64(float32(item.number))
		}
	default:
		item.text = text
	}
	return item, datatype.Lookup(to.name).Valid(text)
}

func castTime(item Item, to atomicType) (Item, bool) {
	local, zone := datatype.SplitZone(item.text)
	day, clock, _ := strings.Cut(local, "T")
	switch [2]kind{item.kind, to.kind} {
	case [2]kind{to.kind, to.kind}:
	case [2]kind{dateTimeValue, dateValue}:
		local = day
	case [2]kind{dateTimeValue, timeValue}:
		local = clock
	case [2]kind{dateValue, dateTimeValue}:
		local += "T00:00:00"
	default:
		return item, false
	}
	return Item{kind: to.kind, text: local + zone}, true
}

func (it Item) instant() time.Time {
	instant, _ := datatype.ParseTime(kindNames[it.kind], it.text)
	return instant
}
