package validate

import (
	"bytes"
	"regexp"
	"slices"
	"time"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// The rules that this file checks.
var (
	LabelTimeOrder = finding.Declare("label.time_order", finding.Warning,
		"An observation stops before it starts",
		"A search by time cannot find a product whose stop_date_time is earlier than its start_date_time.", "5A.2")
	LabelTimeForm = finding.Declare("label.time_form", finding.Warning,
		"A time in a label names no real instant",
		"The day exists in the Gregorian calendar, hours end at 23, and only a real leap second is second 60.", "5A.2")
)

// leapYears gives the years in which a month ended with a leap second. The step at
// the end of 1971 was a tenth of one.
var leapYears = map[time.Month][]int{
	time.June:     {1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015},
	time.December: {1971, 1972, 1973, 1974, 1975, 1976, 1977, 1978, 1979, 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016},
}

// leapYearsKnown is the last year that the list covers. After it, any June or December may have one.
const leapYearsKnown = 2025

// TimeFlaw tells how a well-formed time, with or without its date, names no real
// instant. It returns "" for one that does.
func TimeFlaw(text []byte) string {
	at := bytes.IndexByte(text, 'T') + 1
	clock := text[at:]
	switch {
	case at == 0 && len(text) > 3 && text[2] != ':': // a date alone
	case bytes.HasPrefix(clock, []byte("24")):
		return "has the hour 24, where hours end at 23"
	case at > 0 && len(clock) >= 8 && string(clock[6:8]) == "60" && !endsInLeapSecond(text[:at-1]):
		return "has the second 60 on a day without a leap second"
	}
	return ""
}

func endsInLeapSecond(date []byte) bool {
	day, _ := pdstime.Parse(string(date))
	years := leapYears[time.Month(day.Month)]
	return years != nil && day.Std().AddDate(0, 0, 1).Day() == 1 && (day.Year > leapYearsKnown || slices.Contains(years, day.Year))
}

var dateShape = regexp.MustCompile(`^-?\d{4}-\d\d`)

// checkTime finds the impossible times that the patterns of schemas let through.
func checkTime(node *label.Node, report Report) {
	text := node.Value()
	flaw := TimeFlaw([]byte(text))
	if _, ok := pdstime.Parse(text); !ok {
		flaw = ""
		if dateShape.MatchString(text) {
			flaw = "is no date and time of the Gregorian calendar"
		}
	}
	if flaw != "" {
		report(At(node, LabelTimeForm, node.Name+" "+flaw, "give the real instant; midnight is 00:00 of the next day"))
	}
}

func checkTimeOrder(times *label.Node, report Report) {
	stopNode := times.Child("stop_date_time")
	start, hasStart := pdstime.Parse(times.Get("start_date_time"))
	stop, hasStop := pdstime.Parse(stopNode.Value())
	if hasStart && hasStop && stop.EndKey() <= start.Key() {
		report(At(stopNode, LabelTimeOrder, "the stop time is before the start time, "+times.Get("start_date_time"),
			"correct or swap the two times"))
	}
}
