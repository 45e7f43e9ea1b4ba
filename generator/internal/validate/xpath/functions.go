package xpath

import (
	"math"
	"time"
)

// function must set Env.Strayed if it looks outside its arguments, as root does. Or else a
// repeated class that passed in one label would pass in all.
type function struct {
	least, most int  // arguments
	usesContext bool // called with no argument, it takes "."
	build       func(args []*Expr) *Expr
}

func lookUpFunction(name string) (function, bool) {
	for _, family := range []map[string]function{basicFunctions, stringFunctions, regexFunctions, sequenceFunctions} {
		if f, ok := family[name]; ok {
			return f, true
		}
	}
	return function{}, false
}

// scalar makes a function that always gives one item.
func scalar(least, most int, compute func(e *Env, args []*Expr) Item) function {
	return function{least: least, most: most, build: func(args []*Expr) *Expr {
		return single(func(e *Env) Item { return compute(e, args) })
	}}
}

func predicate(count int, test func(e *Env, args []*Expr) bool) function {
	return function{least: count, most: count, build: func(args []*Expr) *Expr {
		return boolean(func(e *Env) bool { return test(e, args) })
	}}
}

// mapping makes a function of one item, which gives nothing for nothing.
func mapping(convert func(Item) Item) function {
	return function{least: 1, most: 1, build: func(args []*Expr) *Expr {
		return &Expr{push: func(e *Env) {
			if item, ok := e.optional(args[0]); ok {
				e.add(convert(item))
			}
		}}
	}}
}

func (f function) orContext() function {
	f.usesContext = true
	return f
}

var basicFunctions = map[string]function{
	"true":     predicate(0, func(*Env, []*Expr) bool { return true }),
	"false":    predicate(0, func(*Env, []*Expr) bool { return false }),
	"not":      predicate(1, func(e *Env, args []*Expr) bool { return !e.truth(args[0]) }),
	"boolean":  predicate(1, func(e *Env, args []*Expr) bool { return e.truth(args[0]) }),
	"position": scalar(0, 0, func(e *Env, _ []*Expr) Item { return integerItem(e.position) }),
	"last":     scalar(0, 0, func(e *Env, _ []*Expr) Item { return integerItem(e.size) }),
	"current":  scalar(0, 0, func(e *Env, _ []*Expr) Item { return e.current }),

	"root":          {least: 1, most: 1, usesContext: true, build: rootFunction},
	"local-name":    naming(func(_, _, local string) string { return local }),
	"namespace-uri": naming(func(space, _, _ string) string { return space }),
	"name": naming(func(_, prefix, local string) string {
		if prefix == "" {
			return local
		}
		return prefix + ":" + local
	}),

	"number": scalar(1, 1, func(e *Env, args []*Expr) Item {
		if item, ok := e.optional(args[0]); ok {
			if number, ok := cast(item, typeOf(doubleValue)); ok {
				return number
			}
		}
		return Item{kind: doubleValue, number: math.NaN()}
	}).orContext(),
	"abs": rounding(math.Abs), "floor": rounding(math.Floor), "ceiling": rounding(math.Ceil),
	"round": rounding(round), "round-half-to-even": rounding(math.RoundToEven),

	"year-from-date":        calendarPart(dateValue, time.Time.Year),
	"month-from-date":       calendarPart(dateValue, month),
	"day-from-date":         calendarPart(dateValue, time.Time.Day),
	"year-from-dateTime":    calendarPart(dateTimeValue, time.Time.Year),
	"month-from-dateTime":   calendarPart(dateTimeValue, month),
	"day-from-dateTime":     calendarPart(dateTimeValue, time.Time.Day),
	"hours-from-dateTime":   calendarPart(dateTimeValue, time.Time.Hour),
	"minutes-from-dateTime": calendarPart(dateTimeValue, time.Time.Minute),
}

func mustBeNode(item Item) Item {
	if !item.kind.isNode() {
		fail("found the value %s where a node is expected", describe([]Item{item}))
	}
	return item
}

func rootFunction(args []*Expr) *Expr {
	return &Expr{push: func(e *Env) {
		if item, ok := e.optional(args[0]); ok {
			mustBeNode(item)
			e.Strayed = true
			e.add(e.root)
		}
	}}
}

func naming(pick func(space, prefix, local string) string) function {
	return scalar(1, 1, func(e *Env, args []*Expr) Item {
		item, ok := e.optional(args[0])
		if !ok {
			return stringItem("")
		}
		return stringItem(pick(mustBeNode(item).name()))
	}).orContext()
}

func rounding(apply func(float64) float64) function {
	return mapping(func(item Item) Item {
		item = numeric(item)
		item.number = apply(item.number)
		return item
	})
}

func month(t time.Time) int { return int(t.Month()) }

func calendarPart(of kind, part func(time.Time) int) function {
	return mapping(func(item Item) Item {
		item = adapt(item.atomized(), of)
		if item.kind != of {
			fail("%s is no xs:%s", describe([]Item{item}), kindNames[of])
		}
		return integerItem(part(item.instant()))
	})
}
