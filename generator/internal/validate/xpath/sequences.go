package xpath

import (
	"math"
	"slices"
)

// reshaping makes a function whose first argument is a sequence, which reshape
// may change in place. Its args are the other arguments.
func reshaping(least, most int, reshape func(e *Env, items []Item, args []*Expr) []Item) function {
	return function{least: least, most: most, build: func(args []*Expr) *Expr {
		return &Expr{push: func(e *Env) {
			mark := len(e.stack)
			args[0].push(e)
			result := reshape(e, e.stack[mark:], args[1:])
			e.stack = append(e.stack[:mark], result...)
		}}
	}}
}

func (e *Env) count(x *Expr) int {
	mark := len(e.stack)
	count := len(e.eval(x))
	e.stack = e.stack[:mark]
	return count
}

var sequenceFunctions = map[string]function{
	"count":  scalar(1, 1, func(e *Env, args []*Expr) Item { return integerItem(e.count(args[0])) }),
	"exists": predicate(1, func(e *Env, args []*Expr) bool { return e.count(args[0]) > 0 }),
	"empty":  predicate(1, func(e *Env, args []*Expr) bool { return e.count(args[0]) == 0 }),

	"unordered": counted(0, math.MaxInt), "zero-or-one": counted(0, 1),
	"one-or-more": counted(1, math.MaxInt), "exactly-one": counted(1, 1),
	"min": extreme(less), "max": extreme(greater),

	"data":            reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item { return atomizeAll(items) }),
	"distinct-values": reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item { return distinct(atomizeAll(items)) }),
	"reverse": reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item {
		slices.Reverse(items)
		return items
	}),
	"subsequence": reshaping(2, 3, func(e *Env, items []Item, args []*Expr) []Item {
		from, to := e.window(args, len(items))
		return items[from:to]
	}),
	"remove": reshaping(2, 2, func(e *Env, items []Item, args []*Expr) []Item {
		if at := wholeNumber(e.required(args[0])); at >= 1 && at <= len(items) {
			return slices.Delete(items, at-1, at)
		}
		return items
	}),
	"insert-before": reshaping(3, 3, func(e *Env, items []Item, args []*Expr) []Item {
		at := min(max(wholeNumber(e.required(args[0]))-1, 0), len(items))
		return slices.Concat(items[:at], e.eval(args[1]), items[at:])
	}),
	"index-of": reshaping(2, 2, func(e *Env, items []Item, args []*Expr) []Item {
		sought, found := e.required(args[0]), items[:0]
		for i, item := range items {
			if compare(item, sought) == equal {
				found = append(found, integerItem(i+1))
			}
		}
		return found
	}),
	"sum": reshaping(1, 2, func(e *Env, items []Item, args []*Expr) []Item {
		if len(items) == 0 && len(args) > 0 {
			return e.eval(args[0])
		}
		return []Item{sum(items)}
	}),
	"avg": reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item {
		if len(items) == 0 {
			return nil
		}
		return []Item{calculate("div", sum(items), integerItem(len(items)))}
	}),
	"deep-equal": reshaping(2, 2, func(e *Env, items []Item, args []*Expr) []Item {
		return []Item{booleanItem(slices.EqualFunc(items, e.eval(args[0]), func(a, b Item) bool {
			if a.kind.isNode() || b.kind.isNode() {
				unsupported("deep-equal() on nodes")
			}
			return distinctKey(a) == distinctKey(b)
		}))}
	}),
}

func counted(least, most int) function {
	return reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item {
		if len(items) < least || len(items) > most {
			fail("found %s, which is too few or too many", describe(items))
		}
		return items
	})
}

func atomizeAll(items []Item) []Item {
	for i := range items {
		items[i] = items[i].atomized()
	}
	return items
}

// distinctKey is the same for atomic values that count as one.
func distinctKey(item Item) Item {
	switch {
	case item.kind.isTextual():
		item.kind = stringValue
	case item.kind.isTime():
		item.text = item.instant().UTC().String()
	case math.IsNaN(item.number):
		item = Item{kind: doubleValue, text: "NaN"}
	case item.kind.isNumber():
		item.kind = doubleValue
	}
	return item
}

func distinct(items []Item) []Item {
	if len(items) < 2 {
		return items
	}
	seen, kept := map[Item]bool{}, items[:0]
	for _, item := range items {
		if key := distinctKey(item); !seen[key] {
			seen[key], kept = true, append(kept, item)
		}
	}
	return kept
}

func sum(items []Item) Item {
	total := integerItem(0)
	for _, item := range items {
		total = calculate("+", total, numeric(item))
	}
	return total
}

func extreme(better relation) function {
	return reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item {
		for i := range items {
			item := adapt(items[i].atomized(), doubleValue)
			if i == 0 {
				items[0] = item
			}
			isDouble := item.kind == doubleValue || items[0].kind == doubleValue
			if mustCompare(item, items[0]) == better || math.IsNaN(item.number) {
				items[0] = item
			}
			if isDouble {
				items[0].kind = doubleValue
			}
		}
		return items[:min(1, len(items))]
	})
}
