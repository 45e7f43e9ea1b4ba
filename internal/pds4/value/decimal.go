package value

import (
	"bytes"
	"math"
	"strconv"
)

// decimal is digits × 10^power.
type decimal struct {
	digits int64
	power  int
}

// maxTerm leaves room in 64 bits for the sum of two terms.
const maxTerm = 4e18

// decimalOf returns a whole number exactly, or the fewest digits that read back
// as any other finite one.
func decimalOf(number float64, single bool) (d decimal) {
	if number == math.Trunc(number) && math.Abs(number) < 1e15 {
		return decimal{digits: int64(number)}
	}
	size := 64
	if single {
		size = 32
	}
	var buffer [32]byte
	digits, power, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(number), 'e', -1, size), []byte("e"))
	d.power, _ = strconv.Atoi(string(power))
	d.power -= max(len(digits)-2, 0)
	for _, c := range digits {
		if c != '.' {
			d.digits = 10*d.digits + int64(c-'0')
		}
	}
	if number < 0 {
		d.digits = -d.digits
	}
	return d
}

// scaleDecimal returns stored × factor + shift to 18 digits, or the fallback where
// the product alone takes more.
func scaleDecimal(stored float64, single bool, factor, shift decimal, fallback float64) float64 {
	if math.IsNaN(fallback) || math.IsInf(fallback, 0) {
		return fallback
	}
	d := decimalOf(stored, single)
	if math.Abs(float64(d.digits)*float64(factor.digits)) > maxTerm {
		return fallback
	}
	coarse, fine := decimal{d.digits * factor.digits, d.power + factor.power}, shift
	if fine.digits == 0 || coarse.digits != 0 && coarse.power < fine.power {
		coarse, fine = fine, coarse
	}
	for coarse.digits != 0 && coarse.power > fine.power {
		if max(coarse.digits, -coarse.digits) <= maxTerm/10 {
			coarse = decimal{coarse.digits * 10, coarse.power - 1}
		} else {
			fine = decimal{fine.digits / 10, fine.power + 1} // a float has no room for that digit
		}
	}
	// Where a float64 holds both the digits and the power, one operation rounds rightly.
	if digits := coarse.digits + fine.digits; max(digits, -digits) < 1<<53 && fine.power <= 0 && -fine.power < len(powersOfTen) {
		return float64(digits) / powersOfTen[-fine.power]
	}
	var buffer [32]byte
	text := append(strconv.AppendInt(buffer[:0], coarse.digits+fine.digits, 10), 'e')
	number, _ := strconv.ParseFloat(string(strconv.AppendInt(text, int64(fine.power), 10)), 64)
	return number
}

// InterpretDecimal is Interpret for values that will be written as text. It scales
// in decimal, as a reader of the label would: 2001 × 0.1 is 200.1, and not
// 200.10000000000002.
func (c *Codec) InterpretDecimal(stored Value) Value {
	v := c.Interpret(stored)
	if !c.Scaled || v.Special || v.Kind != Real && v.Kind != Complex {
		return v
	}
	if stored.Kind != Real && stored.Kind != Complex && math.Abs(stored.Float()) >= 1<<53 {
		return v // its digits are lost already
	}
	v.word = math.Float64bits(scaleDecimal(stored.Float(), stored.single, c.factor, c.shift, v.Float()))
	if v.Kind == Complex {
		v.imag = scaleDecimal(stored.imag, stored.single, c.factor, decimal{}, v.imag)
	}
	return v
}

// Linear returns the Real steps × interval + first, worked out in decimal.
func Linear(steps int64, interval, first float64) Value {
	if steps == 0 {
		return realOf(first)
	}
	binary := float64(float64(steps)*interval) + first
	return realOf(scaleDecimal(float64(steps), false, decimalOf(interval, false), decimalOf(first, false), binary))
}
