package preview

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"time"
)

// Axis is a linear scale with round ticks.
type Axis struct {
	Title string
	// Note says what the ticks' labels leave out, as in "ticks × 1e-9" or "from 2019-03-01".
	Note      string
	Ticks     []Tick
	low, high float64
}

// Tick is a label at a place from 0 to Size.
type Tick struct {
	Place int
	Label string
}

func (a *Axis) place(v float64) int {
	return int(math.Round(float64((v - a.low) / (a.high - a.low) * Size)))
}

// exponent returns the power of ten of a number's first digit. Unlike a logarithm,
// it is the same on every processor.
func exponent(number float64) int {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], number, 'e', 8, 64)
	power, _ := strconv.Atoi(string(text[bytes.IndexByte(text, 'e')+1:]))
	return power
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is no less than a number.
func roundStep(least float64) float64 {
	power := math.Pow10(exponent(least))
	for _, digit := range [...]float64{1, 2, 5} {
		if digit*power >= least {
			return digit * power
		}
	}
	return 10 * power
}

// numberAxis keeps labels to a few digits, by taking out an offset and a power of ten.
func numberAxis(least, most float64, whole, padded bool) Axis {
	size := max(math.Abs(least), math.Abs(most))
	if most-least <= max(size*1e-13, 1e-290) {
		margin := size / 10
		if size < 1e-280 || whole && size < 10 {
			margin = 1
		}
		least, most = least-margin, most+margin
	} else if padded {
		margin := (most - least) / 20
		least, most = least-margin, most+margin
	}
	a, step := Axis{low: least, high: most}, roundStep((most-least)/5.5)
	if whole {
		step = max(step, 1)
	}
	var offset float64
	if size > 2e4*step {
		coarse := math.Pow10(exponent(step) + 2)
		offset = float64(math.Floor(least/coarse) * coarse)
	}
	power := exponent(max(math.Abs(least-offset), math.Abs(most-offset)))
	if power > -4 && power < 6 {
		power = 0
	} else {
		a.Note = "× 1e" + strconv.Itoa(power)
	}
	if offset != 0 {
		digits := max(exponent(offset)-exponent(step), 1)
		text := strconv.FormatFloat(math.Abs(offset), 'g', digits+1, 64)
		if size >= 1 && size < 1e15 {
			text = strconv.FormatFloat(math.Abs(offset), 'f', max(-exponent(step)-2, 0), 64)
		}
		if offset < 0 {
			a.Note = strings.TrimSpace(a.Note + " − " + text)
		} else {
			a.Note = strings.TrimSpace(a.Note + " + " + text)
		}
	}
	if a.Note != "" {
		a.Note = "ticks " + a.Note
	}
	decimals := max(power-exponent(step), 0)
	for n := int(math.Ceil((least - offset) / step)); float64(float64(n)*step) <= most-offset; n++ {
		v := float64(float64(n) * step)
		label := strings.Replace(strconv.FormatFloat(v/math.Pow10(power), 'f', decimals, 64), "-", "−", 1)
		a.Ticks = append(a.Ticks, Tick{a.place(v + offset), label})
	}
	return a
}

const day = 24 * 60 * 60

// timeAxis takes seconds since 1970.
func timeAxis(least, most float64) Axis {
	first, span := time.Unix(int64(math.Floor(least)), 0).UTC(), most-least
	if span < 3 {
		start := math.Floor(least)
		a := numberAxis(least-start, most-start, false, false)
		a.low, a.high = a.low+start, a.high+start
		a.Note = strings.TrimSpace(a.Note + " seconds after " + first.Format(time.DateTime))
		return a
	}
	a, step := Axis{low: least, high: most}, int64(max(roundStep(span/day/4), 1))*day
	for _, seconds := range [...]int64{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 3 * 3600, 6 * 3600, 12 * 3600} {
		if float64(seconds) >= span/5.5 {
			step = seconds
			break
		}
	}
	format := time.DateOnly
	switch {
	case step < 60:
		format, a.Note = time.TimeOnly, "from "+first.Format(time.DateOnly)
	case step < day:
		format, a.Note = "15:04", "from "+first.Format(time.DateOnly)
	}
	for at := int64(math.Ceil(least/float64(step))) * step; float64(at) <= most; at += step {
		a.Ticks = append(a.Ticks, Tick{a.place(float64(at)), time.Unix(at, 0).UTC().Format(format)})
	}
	return a
}
