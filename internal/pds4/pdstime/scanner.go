package pdstime

import (
	"strings"
	"time"
)

// scanner consumes a time from the left. Its methods report whether what they
// read was sound.
type scanner struct {
	rest string
}

func (s *scanner) date(t *Time) bool {
	negative := s.skip("-")
	if !s.number(&t.Year, 4, 0, 9999) {
		return false
	}
	if negative {
		t.Year = -t.Year
	}
	if !s.skip("-") {
		return true
	}
	if s.digits() == 3 {
		var day int
		if !s.number(&day, 3, 1, lastDay(t.Year, 12).YearDay()) {
			return false
		}
		t.setDateAndMinute(time.Date(t.Year, 1, day, 0, 0, 0, 0, time.UTC))
		t.Precision = Day
		return true
	}
	t.Precision = Month
	if !s.number(&t.Month, 2, 1, 12) {
		return false
	}
	if !s.skip("-") {
		return true
	}
	t.Precision = Day
	const inEveryMonth = 28
	return s.number(&t.Day, 2, 1, 31) && (t.Day <= inEveryMonth || t.Day <= lastDay(t.Year, t.Month).Day())
}

func (s *scanner) clock(t *Time) bool {
	t.Precision = Hour
	if !s.number(&t.Hour, 2, 0, 24) {
		return false
	}
	if s.skip(":") {
		t.Precision = Minute
		if !s.number(&t.Minute, 2, 0, 59) || s.skip(":") && !s.second(t) {
			return false
		}
	}
	if t.Hour < 24 {
		return true
	}
	// ISO 8601 writes the end of a day as 24:00:00.
	midnight := t.Minute == 0 && t.Second == 0 && strings.Trim(t.Fraction, "0") == ""
	t.shift(0)
	return midnight
}

func (s *scanner) second(t *Time) bool {
	t.Precision = Second
	if !s.number(&t.Second, 2, 0, 60) {
		return false
	}
	if !s.skip(".") {
		return true
	}
	count := s.digits()
	t.Fraction, s.rest = s.rest[:count], s.rest[count:]
	return count > 0
}

func (s *scanner) zone(t *Time) bool {
	if s.skip("Zz") || s.rest == "" {
		return true
	}
	// A "+" left unescaped in a URL arrives as a space.
	sign := -1
	if s.rest[0] == '-' {
		sign = 1
	}
	var hours, minutes int
	if t.Precision < Hour || !s.skip("+- ") || !s.number(&hours, 2, 0, 14) || !s.skip(":") || !s.number(&minutes, 2, 0, 59) {
		return false
	}
	t.shift(sign * (hours*60 + minutes))
	return true
}

// shift moves t by whole minutes, which leaves a leap second intact.
func (t *Time) shift(minutes int) {
	t.setDateAndMinute(time.Date(t.Year, time.Month(t.Month), t.Day, t.Hour, t.Minute+minutes, 0, 0, time.UTC))
}

// skip consumes one byte if it is among the choices.
func (s *scanner) skip(choices string) bool {
	if s.rest == "" || s.rest[0] != choices[0] && strings.IndexByte(choices, s.rest[0]) < 0 {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) digits() int {
	count := 0
	for count < len(s.rest) && s.rest[count] >= '0' && s.rest[count] <= '9' {
		count++
	}
	return count
}

func (s *scanner) number(into *int, width, least, most int) bool {
	number, count := 0, 0
	for ; count < len(s.rest) && s.rest[count]-'0' < 10; count++ {
		number = number*10 + int(s.rest[count]-'0')
	}
	if count != width {
		return false
	}
	*into, s.rest = number, s.rest[width:]
	return number >= least && number <= most
}

func lastDay(year, month int) time.Time {
	return time.Date(year, time.Month(month+1), 0, 0, 0, 0, 0, time.UTC)
}
