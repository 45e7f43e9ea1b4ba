package datatype

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A shape says what to put around a value to make it a whole date and time.
type shape struct{ before, after, example string }

var shapes = map[string]shape{
	"dateTime":   {"", "", "a date and time such as 2020-12-31T23:59:59Z"},
	"date":       {"", "T00:00:00", "a date such as 2020-12-31"},
	"time":       {"1972-12-31T", "", "a time such as 23:59:59"},
	"gYearMonth": {"", "-01T00:00:00", "a year and month such as 2020-12"},
	"gYear":      {"", "-01-01T00:00:00", "a year such as 2020"},
	"gMonthDay":  {"1972", "T00:00:00", "a month and day such as --12-31"},
	"gMonth":     {"1972", "-01T00:00:00", "a month such as --12"},
	"gDay":       {"1972-12", "T00:00:00", "a day such as ---31"},
}

var (
	zonePattern     = regexp.MustCompile(`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$`)
	dateTimePattern = regexp.MustCompile(`^(-?(?:[1-9]\d{4,8}|\d{4}))-(\d\d)-(\d\d)T(\d\d):([0-5]\d):([0-5]\d)(\.\d+)?$`)
	durationPattern = regexp.MustCompile(`^-?P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)
)

func calendar(name string) *Type {
	return &Type{
		Words: shapes[name].example,
		Valid: func(text string) bool { _, ok := ParseTime(name, text); return ok },
		Compare: func(a, b string) (int, bool) {
			x, _ := ParseTime(name, a)
			y, _ := ParseTime(name, b)
			return x.Compare(y), true
		},
	}
}

// SplitZone parts a date or time from its time zone, which may be "".
func SplitZone(text string) (local, zone string) {
	zone = zonePattern.FindString(text)
	return strings.TrimSuffix(text, zone), zone
}

// ParseTime returns the first instant of a value of the named calendar type.
// A value without a time zone is in UTC.
func ParseTime(typeName, text string) (time.Time, bool) {
	local, zone := SplitZone(text)
	ok := true
	if lead := map[string]string{"gMonthDay": "-", "gMonth": "-", "gDay": "--"}[typeName]; lead != "" {
		local, ok = strings.CutPrefix(local, lead)
	}
	parts := dateTimePattern.FindStringSubmatch(shapes[typeName].before + local + shapes[typeName].after)
	if !ok || parts == nil {
		return time.Time{}, false
	}
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n }
	year, month, day, hour := number(parts[1]), time.Month(number(parts[2])), number(parts[3]), number(parts[4])
	nanoseconds := number((strings.TrimPrefix(parts[7], ".") + "000000000")[:9])
	location := time.UTC
	if len(zone) > 1 {
		location = time.FixedZone("", number(zone[:3])*3600+number(zone[:1]+zone[4:])*60)
	}
	midnight := time.Date(year, month, day, 0, 0, 0, 0, location)
	elapsed := time.Duration((hour*60+number(parts[5]))*60+number(parts[6]))*time.Second + time.Duration(nanoseconds)
	ok = year != 0 && midnight.Month() == month && midnight.Day() == day && elapsed <= 24*time.Hour
	if typeName == "time" {
		elapsed %= 24 * time.Hour
	}
	return midnight.Add(elapsed), ok
}

func isDuration(text string) bool {
	return durationPattern.MatchString(text) && !strings.HasSuffix(text, "P") && !strings.HasSuffix(text, "T")
}

// compareDurations finds an order only if it holds for months of every length.
func compareDurations(a, b string) (int, bool) {
	var orders [4]int
	for i, start := range [...][2]int{{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}} {
		orders[i] = cmp.Compare(durationEnd(a, start[0], start[1]), durationEnd(b, start[0], start[1]))
	}
	return orders[0], orders == [4]int{orders[0], orders[0], orders[0], orders[0]}
}

func durationEnd(text string, year, month int) float64 {
	var n [7]float64
	for i, part := range durationPattern.FindStringSubmatch(text) {
		n[i], _ = strconv.ParseFloat(part, 64)
		if text[0] == '-' {
			n[i] = -n[i]
		}
	}
	start := time.Date(year+int(n[1]), time.Month(month+int(n[2])), 1, 0, 0, 0, 0, time.UTC)
	return float64(start.Unix()) + ((n[3]*24+n[4])*60+n[5])*60 + n[6]
}
