package pdstime

import (
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestParseReadsEveryForm(t *testing.T) {
	for _, c := range []struct {
		text, want string
		precision  Precision
	}{
		{"2019", "2019-01-01T00:00:00Z", Year},
		{"-0044-03Z", "-0044-03-01T00:00:00Z", Month},
		{"2020-366", "2020-12-31T00:00:00Z", Day},
		{"2020-060T07Z", "2020-02-29T07:00:00Z", Hour},
		{"2019-12-31T24:00", "2020-01-01T00:00:00Z", Minute},
		{"2019-03-01 01:02:03.1234567890120z", "2019-03-01T01:02:03.1234567890120Z", Second},
		{"2019-03-01T01:00+02:00", "2019-02-28T23:00:00Z", Minute},
		{"2019-03-01T01:00 02:00", "2019-02-28T23:00:00Z", Minute},
		{"2016-12-31T23:59:60.5Z", "2016-12-31T23:59:60.5Z", Second},
		{"2017-01-01T05:29:60+05:30", "2016-12-31T23:59:60Z", Second},
	} {
		if got, ok := Parse(c.text); !ok || got.String() != c.want || got.Precision != c.precision {
			t.Errorf("%s gives %s, %+v", c.text, got, got.Precision)
		}
	}
}

var unreal = []string{
	"", "19", "2019-", "2019-13", "2019-02-29", "2019-366", "2019-000", "2019-3-1", "2019-03T01", "2019-03-01T", "2019-03-01T24:01",
	"2019-03-01T01:02:60", "2019-03-01T01:02:03.", "2019-03-01+02:00", "2019-03-01Zx", "9999-12-31T24:00:00Z", "2016-12-31T23:59:60+05:30",
}

func TestParseRefusesUnrealTimes(t *testing.T) {
	for _, text := range unreal {
		if got, ok := Parse(text); ok {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func instants() *rapid.Generator[time.Time] {
	return rapid.Custom(func(t *rapid.T) time.Time {
		return time.Unix(rapid.Int64Range(-3e11, 2e11).Draw(t, "seconds"), rapid.Int64Range(0, 999).Draw(t, "milliseconds")*1e6).UTC()
	})
}

func TestKeysAreOrderedAsInstants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := instants().Draw(t, "a"), instants().Draw(t, "b")
		read, ok := Parse(From(a).String())
		if !ok || !read.Std().Equal(a) || strings.Compare(read.Key(), From(b).Key()) != a.Compare(b) {
			t.Errorf("%s is read as %s, with the key %s against %s", a, read, read.Key(), From(b).Key())
		}
	})
}

func TestEndKeyClosesThePeriod(t *testing.T) {
	for _, c := range [][3]string{ // a period, a late instant in it, and the first after it
		{"2016", "2016-12-31T23:59:60.9", "2017"},
		{"-0001-02", "-0001-02-28T23:59:59", "-0001-03"},
		{"2019-060", "2019-03-01T23:59:59.999", "2019-03-02"},
		{"2019-03-01T09", "2019-03-01T09:59:59", "2019-03-01T10"},
		{"2019-03-01T09:00:00.50", "2019-03-01T09:00:00.5099", "2019-03-01T09:00:00.51"},
	} {
		period, _ := Parse(c[0])
		late, _ := Parse(c[1])
		after, _ := Parse(c[2])
		if end := period.EndKey(); period.Key() >= late.Key() || late.Key() >= end || end >= after.Key() {
			t.Errorf("%s ends at %s", c[0], end)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range append(unreal, "2020-060T07:00:00.10-11:30") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if first, ok := Parse(text); ok {
			if second, ok := Parse(first.String()); !ok || second.Key() != first.Key() {
				t.Errorf("%q gives %s, which is read as %s", text, first, second)
			}
		}
	})
}
