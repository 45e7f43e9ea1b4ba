package content

import (
	"bytes"

	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// timeForm says which of the standard's forms of date and time a type allows.
// Any of them may be cut short, down to the year.
type timeForm struct{ ymd, doy, clock, utc bool }

func (f timeForm) form(words string) *textForm {
	return &textForm{words: words, accepts: f.accepts, flaw: validate.TimeFlaw, time: func(text []byte) (pdstime.Time, bool) {
		return pdstime.Parse(string(text))
	}}
}

var clockForm = &textForm{
	words:   "a time of day such as 23:59:59.5",
	accepts: func(text []byte) bool { return isClock(bytes.TrimSuffix(text, []byte("Z"))) },
	flaw:    validate.TimeFlaw,
	time:    func(text []byte) (pdstime.Time, bool) { return pdstime.Parse("2016-12-31T" + string(text)) },
}

func (f timeForm) accepts(text []byte) bool {
	text, isUTC := bytes.CutSuffix(bytes.TrimPrefix(text, []byte("-")), []byte("Z"))
	if f.utc && !isUTC || len(text) < 4 {
		return false
	}
	date := text
	if at := bytes.IndexByte(text, 'T'); at >= 0 {
		date = text[:at]
		if !f.clock || at < len("2020-366") || !isClock(text[at+1:]) {
			return false
		}
	}
	year := number(date[:4])
	if year < 0 || len(date) == 4 || date[4] != '-' {
		return year >= 0 && len(date) == 4
	}
	leap := 0
	if year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		leap = 1
	}
	switch len(date) {
	case len("2020-366"):
		return f.doy && within(date[5:], 1, 365+leap)
	case len("2020-12"):
		return f.ymd && within(date[5:], 1, 12)
	case len("2020-12-31"):
		days := daysInMonth
		days[1] += leap
		return f.ymd && date[7] == '-' && within(date[5:7], 1, 12) && within(date[8:], 1, days[number(date[5:7])-1])
	}
	return false
}

// isClock accepts hh, hh:mm and hh:mm:ss.fff, with leap seconds and the day's end.
func isClock(text []byte) bool {
	n := len(text)
	switch {
	case n != 2 && n != 5 && n != 8 && n < 10,
		n > 2 && (text[2] != ':' || !within(text[3:5], 0, 59)),
		n > 5 && (text[5] != ':' || !within(text[6:8], 0, 59) && string(text[:8]) != "23:59:60"),
		n > 8 && (text[8] != '.' || !all(text[9:], digit)):
		return false
	}
	return within(text[:2], 0, 23) || string(text[:2]) == "24" && len(bytes.Trim(text[2:], ":.0")) == 0
}

var daysInMonth = [...]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// isOrdinaryTime takes text that has the shape of a sound date or time. It reports
// whether the digits are in range without a leap day, a leap second or the hour 24.
func isOrdinaryTime(text []byte) bool {
	for len(text) > 0 && (text[0] <= ' ' || text[0] == '"') {
		text = text[1:]
	}
	pair := func(at int) int { return int(text[at]-'0')*10 + int(text[at+1]-'0') }
	clock := 0
	switch n := len(text); {
	case n >= len("2020-12-31") && text[4] == '-' && text[7] == '-':
		month, day := pair(5), pair(8)
		if month < 1 || month > 12 || day < 1 || day > daysInMonth[month-1] {
			return false
		}
		clock = len("2020-12-31T")
	case n >= len("2020-366") && text[4] == '-' && text[7]-'0' < 10:
		if day := pair(5)*10 + int(text[7]-'0'); day < 1 || day > 365 {
			return false
		}
		clock = len("2020-366T")
	case n < len("23:59") || text[2] != ':':
		return n == 0
	}
	if clock > 0 && (clock+2 > len(text) || text[clock-1] != 'T') {
		return true
	}
	return pair(clock) < 24 && (len(text) < clock+len("23:59") || text[clock+3] < '6') &&
		(len(text) < clock+len("23:59:59") || text[clock+6] < '6')
}

// number returns the value of a few digits, or -1.
func number(digits []byte) (n int) {
	for _, c := range digits {
		if c-'0' > 9 {
			return -1
		}
		n = n*10 + int(c-'0')
	}
	return n
}

func within(digits []byte, least, most int) bool {
	n := number(digits)
	return n >= least && n <= most
}
