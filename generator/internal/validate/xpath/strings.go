package xpath

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// text evaluates an argument of the type xs:string?, where nothing is "".
func (e *Env) text(x *Expr) string {
	if len(x.constant) == 1 && x.constant[0].kind == stringValue {
		return x.constant[0].text
	}
	item, ok := e.optional(x)
	switch {
	case !ok:
		return ""
	case item.kind == elementNode && item.node.Children == nil:
		return item.node.Text
	}
	return textOf(item)
}

func textOf(item Item) string {
	if !item.kind.isTextual() {
		fail("found the %s %s where text is expected", kindNames[item.kind], item)
	}
	return item.String()
}

func (e *Env) required(x *Expr) Item {
	item, ok := e.optional(x)
	if !ok {
		fail("found nothing where a value is expected")
	}
	return item
}

func conversion(convert func(string) string) function {
	return scalar(1, 1, func(e *Env, args []*Expr) Item { return stringItem(convert(e.text(args[0]))) })
}

func textTest(test func(text, part string) bool) function {
	return predicate(2, func(e *Env, args []*Expr) bool { return test(e.text(args[0]), e.text(args[1])) })
}

func concat(e *Env, args []*Expr) Item {
	text := ""
	for _, arg := range args {
		if item, ok := e.optional(arg); ok {
			text += item.String()
		}
	}
	return stringItem(text)
}

var stringFunctions = map[string]function{
	"string":          scalar(1, 1, concat).orContext(),
	"concat":          scalar(2, math.MaxInt, concat),
	"contains":        textTest(strings.Contains),
	"starts-with":     textTest(strings.HasPrefix),
	"ends-with":       textTest(strings.HasSuffix),
	"normalize-space": conversion(label.Collapse).orContext(),
	"lower-case":      conversion(strings.ToLower),
	"upper-case":      conversion(func(text string) string { return strings.ToUpper(strings.ReplaceAll(text, "ß", "SS")) }),
	"string-length": scalar(1, 1, func(e *Env, args []*Expr) Item {
		return integerItem(utf8.RuneCountInString(e.text(args[0])))
	}).orContext(),
	"substring": scalar(2, 3, func(e *Env, args []*Expr) Item {
		runes := []rune(e.text(args[0]))
		from, to := e.window(args[1:], len(runes))
		return stringItem(string(runes[from:to]))
	}),
	"substring-before": scalar(2, 2, func(e *Env, args []*Expr) Item {
		text := e.text(args[0])
		return stringItem(text[:max(0, strings.Index(text, e.text(args[1])))])
	}),
	"substring-after": scalar(2, 2, func(e *Env, args []*Expr) Item {
		_, after, _ := strings.Cut(e.text(args[0]), e.text(args[1]))
		return stringItem(after)
	}),
	"translate": scalar(3, 3, func(e *Env, args []*Expr) Item {
		return stringItem(translate(e.text(args[0]), textOf(e.required(args[1])), textOf(e.required(args[2]))))
	}),
	"compare": {least: 2, most: 2, build: func(args []*Expr) *Expr {
		return binaryOperator(args[0], args[1], func(a, b Item) Item { return integerItem(strings.Compare(textOf(a), textOf(b))) })
	}},
	"string-join": reshaping(2, 2, func(e *Env, items []Item, args []*Expr) []Item {
		return append(items[:0], stringItem(Join(items, textOf(e.required(args[0])))))
	}),
	"string-to-codepoints": {least: 1, most: 1, build: func(args []*Expr) *Expr {
		return &Expr{push: func(e *Env) {
			for _, r := range e.text(args[0]) {
				e.add(integerItem(int(r)))
			}
		}}
	}},
	"codepoints-to-string": reshaping(1, 1, func(_ *Env, items []Item, _ []*Expr) []Item {
		runes := make([]rune, len(items))
		for i, item := range items {
			runes[i] = rune(wholeNumber(item))
		}
		return []Item{stringItem(string(runes))}
	}),
}

// window turns a start from 1 and an optional length into a slice's bounds.
func (e *Env) window(args []*Expr, size int) (from, to int) {
	start, end := round(numeric(e.required(args[0])).number), math.Inf(1)
	if len(args) > 1 {
		end = start + round(numeric(e.required(args[1])).number)
	}
	start, end = max(start, 1), min(end, float64(size+1))
	if start < end { // false for NaN
		return int(start) - 1, int(end) - 1
	}
	return 0, 0
}

func translate(text, from, to string) string {
	if len(from) == 1 && len(to) <= 1 {
		return strings.ReplaceAll(text, from, to)
	}
	old, replacements := []rune(from), []rune(to)
	return strings.Map(func(r rune) rune {
		switch i := slices.Index(old, r); {
		case i < 0:
			return r
		case i < len(replacements):
			return replacements[i]
		}
		return -1
	}, text)
}
