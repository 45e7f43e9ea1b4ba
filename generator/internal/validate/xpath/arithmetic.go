package xpath

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// maxExact is where float64, which holds every number here, starts to skip
// integers.
const maxExact = 1 << 53

func numberLiteral(text string) Item {
	item := Item{kind: integerValue}
	item.number, _ = strconv.ParseFloat(text, 64)
	switch {
	case strings.ContainsAny(text, "eE"):
		item.kind = doubleValue
	case strings.Contains(text, "."):
		item.kind = decimalValue
	}
	return item
}

// numeric makes an operand of arithmetic from an item.
func numeric(item Item) Item {
	if item.kind.isNumber() {
		return item
	}
	if item.kind.isTime() {
		unsupported("arithmetic on dates and times")
	}
	item = item.atomized()
	if item.kind != untypedValue {
		fail("the %s %s is no number", kindNames[item.kind], describe([]Item{item}))
	}
	return mustCast(item, typeOf(doubleValue))
}

func arithmetic(operator string, left, right *Expr) *Expr {
	return binaryOperator(left, right, func(a, b Item) Item { return calculate(operator, numeric(a), numeric(b)) })
}

func calculate(operator string, a, b Item) Item {
	result := Item{kind: max(a.kind, b.kind)}
	divides := operator == "div" || operator == "idiv" || operator == "mod"
	if divides && b.number == 0 && (result.kind != doubleValue || operator == "idiv") {
		fail("%s is divided by zero", a)
	}
	if result.kind == decimalValue {
		result.number = calculateDecimal(operator, a, b)
	} else {
		result.number = calculateFloat(operator, a.number, b.number)
	}
	switch operator {
	case "div":
		result.kind = max(result.kind, decimalValue)
	case "idiv":
		return mustCast(result, typeOf(integerValue))
	}
	return exact(result)
}

func exact(item Item) Item {
	if item.kind != doubleValue && math.Abs(item.number) >= maxExact {
		unsupported("an integer or decimal of 2^53 or more")
	}
	return item
}

func calculateFloat(operator string, a, b float64) float64 {
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "mod":
		return math.Mod(a, b)
	}
	return a / b
}

// calculateDecimal works on the decimal digits, so that 0.1 + 0.2 is 0.3.
func calculateDecimal(operator string, a, b Item) float64 {
	x, _ := new(big.Rat).SetString(exact(a).String())
	y, _ := new(big.Rat).SetString(exact(b).String())
	switch operator {
	case "+":
		x.Add(x, y)
	case "-":
		x.Sub(x, y)
	case "*":
		x.Mul(x, y)
	case "mod":
		quotient := new(big.Rat).Quo(x, y)
		quotient.SetInt(new(big.Int).Quo(quotient.Num(), quotient.Denom()))
		x.Sub(x, y.Mul(y, quotient))
	default:
		x.Quo(x, y)
	}
	result, _ := x.Float64()
	return result
}

func integerRange(_ string, left, right *Expr) *Expr {
	return &Expr{push: func(e *Env) {
		first, hasFirst := e.optional(left)
		last, hasLast := e.optional(right)
		if !hasFirst || !hasLast {
			return
		}
		from, to := wholeNumber(first), wholeNumber(last)
		if len(e.stack)+to-from > maxItems {
			unsupported("a sequence of more than %d items", maxItems)
		}
		for n := from; n <= to; n++ {
			e.add(integerItem(n))
		}
	}}
}

func wholeNumber(item Item) int {
	item = item.atomized()
	if item.kind == untypedValue {
		item = mustCast(item, typeOf(integerValue))
	}
	if item.kind != integerValue {
		fail("the %s %s is no integer", kindNames[item.kind], describe([]Item{item}))
	}
	return int(exact(item).number)
}

// round rounds halves upwards.
func round(x float64) float64 {
	if floor := math.Floor(x); x-floor < 0.5 {
		return floor
	}
	return math.Ceil(x)
}
