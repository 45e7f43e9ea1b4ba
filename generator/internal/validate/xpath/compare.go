package xpath

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// relation is a set of the outcomes of a comparison.
type relation uint8

const (
	less relation = 1 << iota
	equal
	greater
	unordered // one side is NaN
	unequal   = less | greater | unordered
)

var (
	generalComparisons = map[string]relation{"=": equal, "!=": unequal, "<": less, "<=": less | equal, ">": greater, ">=": greater | equal}
	valueComparisons   = map[string]relation{"eq": equal, "ne": unequal, "lt": less, "le": less | equal, "gt": greater, "ge": greater | equal}
	nodeComparisons    = map[string]relation{"is": equal, "<<": less, ">>": greater}
)

func outcome(order int) relation { return less << (1 + cmp.Compare(order, 0)) }

func comparison(operator string, left, right *Expr) *Expr {
	if wanted, ok := generalComparisons[operator]; ok {
		return generalComparison(wanted, left, right)
	}
	wanted, relate := valueComparisons[operator], mustCompare
	if wanted == 0 {
		wanted, relate = nodeComparisons[operator], compareNodes
	}
	return binaryOperator(left, right, func(a, b Item) Item { return booleanItem(relate(a, b)&wanted != 0) })
}

// binaryOperator gives nothing if either operand is nothing.
func binaryOperator(left, right *Expr, operate func(a, b Item) Item) *Expr {
	return &Expr{push: func(e *Env) {
		if a, ok := e.optional(left); ok {
			if b, ok := e.optional(right); ok {
				e.add(operate(a, b))
			}
		}
	}}
}

func generalComparison(wanted relation, left, right *Expr) *Expr {
	// Most of a dictionary's rules compare with a list of permitted strings.
	var permitted []string
	for _, item := range right.constant {
		if item.kind == stringValue && wanted == equal {
			permitted = append(permitted, item.text)
		}
	}
	isList := right.isConstant && len(permitted) == len(right.constant)
	return boolean(func(e *Env) bool {
		mark, found := len(e.stack), false
		lefts := e.eval(left)
		if len(lefts) == 0 {
			return false
		}
		rights := e.eval(right)
		for i := 0; i < len(lefts) && !found; i++ {
			if isList && lefts[i].kind.isTextual() {
				found = slices.Contains(permitted, lefts[i].String())
			} else {
				found = relatesToAny(lefts[i].atomized(), wanted, rights)
			}
		}
		e.refusal.Permitted = nil
		if isList && !found && len(lefts) == 1 && lefts[0].kind.isNode() {
			e.refusal = Refusal{lefts[0], permitted}
		}
		e.stack = e.stack[:mark]
		return found
	})
}

func relatesToAny(a Item, wanted relation, others []Item) bool {
	for _, b := range others {
		b = b.atomized()
		if mustCompare(adapt(a, b.kind), adapt(b, a.kind))&wanted != 0 {
			return true
		}
	}
	return false
}

// adapt gives text from the document the type of what it is compared with.
func adapt(item Item, other kind) Item {
	if item.kind != untypedValue || other.isTextual() {
		return item
	}
	if other.isNumber() {
		other = doubleValue
	}
	return mustCast(item, typeOf(other))
}

func compareNodes(a, b Item) relation {
	if !a.kind.isNode() || !b.kind.isNode() {
		fail("is, << and >> compare only nodes")
	}
	return outcome(documentOrder(a, b))
}

// compare returns 0 for values whose types cannot be compared.
func compare(a, b Item) relation {
	switch {
	case a.kind.isTextual() && b.kind.isTextual():
		return outcome(strings.Compare(a.String(), b.String()))
	case a.kind != b.kind && (!a.kind.isNumber() || !b.kind.isNumber()):
		return 0
	case a.kind.isTime():
		return outcome(a.instant().Compare(b.instant()))
	case math.IsNaN(a.number) || math.IsNaN(b.number):
		return unordered
	}
	return outcome(cmp.Compare(a.number, b.number))
}

func mustCompare(a, b Item) relation {
	result := compare(a, b)
	if result == 0 {
		a, b = a.atomized(), b.atomized()
		fail("the %s %s cannot be compared with the %s %s", kindNames[a.kind], describe([]Item{a}), kindNames[b.kind], describe([]Item{b}))
	}
	return result
}
