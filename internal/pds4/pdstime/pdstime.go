// Package pdstime reads the date and time forms of PDS4: calendar date or day
// of year, any precision from a year down, leap seconds, with or without "Z".
//
// It is lenient, for search and display. Whether a value has the exact form
// that its data type demands is for validation to say.
package pdstime

import (
	"strconv"
	"strings"
	"time"
)

// Precision is the smallest unit that a time states.
type Precision uint8

// The precisions, coarsest first. Second covers fractions too.
const (
	Year Precision = iota
	Month
	Day
	Hour
	Minute
	Second
)

// Time is a UTC instant with the precision to which it was written. Unlike
// time.Time it can hold a leap second and any number of decimals.
type Time struct {
	Year, Month, Day, Hour, Minute, Second int
	Fraction                               string // decimals of the second, as written
	Precision                              Precision
}

// Parse reads a time. It converts one with an offset such as +02:00 to UTC.
func Parse(text string) (Time, bool) {
	t := Time{Month: 1, Day: 1}
	s := scanner{rest: text}
	if !s.date(&t) {
		return Time{}, false
	}
	if t.Precision == Day && (s.skip("Tt ") && !s.clock(&t) || !s.zone(&t)) {
		return Time{}, false
	}
	if t.Precision < Day {
		s.skip("Zz")
	}
	// An offset or 24:00 may have moved the year, and the minute of a leap second.
	if s.rest != "" || t.Year > 9999 || t.Year < -9999 || t.Second == 60 && t.Minute != 59 {
		return Time{}, false
	}
	return t, true
}

// ISO returns a time in the form that String gives, or "" if the text is no time.
func ISO(text string) string {
	if parsed, ok := Parse(text); ok {
		return parsed.String()
	}
	return ""
}

// LastISO is ISO for the end of a span of time, where a date stands for its last microsecond.
func LastISO(text string) string {
	if parsed, ok := Parse(text); ok {
		return parsed.Last().String()
	}
	return ""
}

// EndOfDay ends the text of a date's Last.
const EndOfDay = "T23:59:59.999999Z"

// Last returns the last microsecond of a day, month or year, and any other time as it is.
func (t Time) Last() Time {
	if t.Precision > Day {
		return t
	}
	var step [Day + 1]int
	step[t.Precision] = 1
	return From(t.Std().AddDate(step[Year], step[Month], step[Day]).Add(-time.Microsecond))
}

// Date returns the year, month or day that t lies in, as 2019, 2019-03 or 2019-03-01.
func (t Time) Date(precision Precision) string {
	date, _, _ := strings.Cut(t.String(), "T")
	return date[:len(date)-3*int(Day-precision)]
}

// From converts a time.Time, keeping microseconds.
func From(instant time.Time) Time {
	t := Time{Precision: Second}
	t.setDateAndMinute(instant)
	t.Second = instant.UTC().Second()
	t.Fraction = string(pad(nil, instant.Nanosecond()/1000, 6))
	return t
}

// String returns the first instant of t in ISO 8601, as 2019-03-01T00:00:00Z.
func (t Time) String() string {
	text := make([]byte, 0, 32)
	if t.Year < 0 {
		text = append(text, '-')
	}
	text = t.appendAfterYear(pad(text, max(t.Year, -t.Year), 4))
	if t.Fraction != "" {
		text = append(append(text, '.'), t.Fraction...)
	}
	return string(append(text, 'Z'))
}

// Key returns text whose byte order is the order of instants. Equal instants
// have equal keys, however they were written.
func (t Time) Key() string {
	key := t.fullKey()
	if t.Fraction == "" {
		return key
	}
	return strings.TrimSuffix(strings.TrimRight(key, "0"), ".")
}

// EndKey returns text that sorts after the Key of every instant within t's
// precision, and before all later ones: for 2019-03, the end of March.
func (t Time) EndKey() string {
	key := t.fullKey()
	if t.Precision < Second {
		key = key[:len(key)-3*int(Second-t.Precision)]
	}
	return key + "~"
}

// Std returns the first instant of t. A leap second runs into the next minute.
func (t Time) Std() time.Time {
	nanoseconds := 0
	for i := range 9 {
		nanoseconds *= 10
		if i < len(t.Fraction) {
			nanoseconds += int(t.Fraction[i] - '0')
		}
	}
	return time.Date(t.Year, time.Month(t.Month), t.Day, t.Hour, t.Minute, t.Second, nanoseconds, time.UTC)
}

func (t Time) fullKey() string {
	key, year := make([]byte, 0, 32), t.Year
	if year < 0 {
		key, year = append(key, '-'), 10000+year
	}
	key = t.appendAfterYear(pad(key, year, 4))
	if t.Fraction != "" {
		key = append(append(key, '.'), t.Fraction...)
	}
	return string(key)
}

func (t Time) appendAfterYear(text []byte) []byte {
	for i, part := range [...]int{t.Month, t.Day, t.Hour, t.Minute, t.Second} {
		text = pad(append(text, "--T::"[i]), part, 2)
	}
	return text
}

func (t *Time) setDateAndMinute(instant time.Time) {
	instant = instant.UTC()
	year, month, day := instant.Date()
	t.Year, t.Month, t.Day = year, int(month), day
	t.Hour, t.Minute, _ = instant.Clock()
}

func pad(text []byte, number, width int) []byte {
	digits := strconv.Itoa(number)
	for range width - len(digits) {
		text = append(text, '0')
	}
	return append(text, digits...)
}
