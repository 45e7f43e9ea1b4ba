package search_test

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/search/field"
)

// observation is a record in Go's own types, so that a scan of them shares no
// code with the engine.
type observation struct {
	name, version string
	latest        bool
	targets       []string
	start         time.Time // zero if absent
	exposures     []int
	// The footprint covers whole degrees from west eastward. width is -1 without one.
	west, width, south, north int
}

var targets = []string{"Mars", "Phobos", "Mars Express", "Titan", "Io"}

func randomObservations(random *rand.Rand, count int) (all []observation, records []field.Record) {
	for len(all) < count {
		name, versions := fmt.Sprintf("p%04d", len(all)), []string{"1.9", "1.10"}[random.IntN(2):]
		for _, version := range versions {
			o := observation{
				name: name, version: version, latest: version == "1.10", west: random.IntN(360), width: -1, south: random.IntN(100) - 80,
			}
			for range random.IntN(3) {
				o.targets = append(o.targets, targets[random.IntN(len(targets))])
				o.exposures = append(o.exposures, random.IntN(40)-10)
			}
			if random.IntN(5) > 0 {
				o.start = randomTime(random)
				o.width, o.north = random.IntN(3)*random.IntN(180), o.south+random.IntN(60)
			}
			all, records = append(all, o), append(records, o.record())
		}
	}
	return all, records
}

func randomTime(random *rand.Rand) time.Time {
	return time.Date(2018, 11, 1, 12*random.IntN(1000), 0, 0, 0, time.UTC).Add(-time.Duration(random.IntN(2)) * time.Second)
}

func (o observation) record() field.Record {
	pairs := []string{
		field.Target, strings.Join(o.targets, "|"), exposure, strings.ReplaceAll(strings.Trim(fmt.Sprint(o.exposures), "[]"), " ", "|"),
	}
	if !o.latest {
		pairs = append(pairs, field.Latest, "")
	}
	if !o.start.IsZero() {
		pairs = append(pairs, field.StartTime, o.start.Format(time.RFC3339))
		pairs = append(pairs, box(strconv.Itoa(o.west), strconv.Itoa(o.west+o.width), strconv.Itoa(o.south), strconv.Itoa(o.north))...)
	}
	return product("b:c:"+o.name+"::"+o.version, "Observational", pairs...)
}

// condition is one test, as each dialect writes it and as a scan applies it.
type condition struct {
	pdap, lucene, api string
	holds             func(observation) bool
}

func targetCondition(random *rand.Rand) condition {
	pattern := []string{"mars", "MARS*", "*o*", "?o", "mars express", "t?t*n", "venus"}[random.IntN(7)]
	return condition{"TARGET_NAME=" + pattern, "target:" + strings.ReplaceAll(pattern, " ", `\ `), `target_name eq "` + pattern + `"`,
		func(o observation) bool {
			return slices.ContainsFunc(o.targets, func(target string) bool {
				matched, _ := path.Match(strings.ToLower(pattern), strings.ToLower(target))
				return matched
			})
		}}
}

// timeCondition compares at the precision of its bounds, where the order of the text is that of time.
func timeCondition(random *rand.Rand) condition {
	layout := []string{"2006", "2006-01", "2006-01-02", "2006-002", "2006-01-02T15", time.RFC3339}[random.IntN(6)]
	a, b := randomTime(random).Format(layout), randomTime(random).Format(layout)
	low, high := min(a, b), max(a, b)
	return condition{
		"START_TIME=" + low + "/" + high, "start-time:[" + low + " TO " + high + "]", fmt.Sprintf("%q le start_time le %s", low, high),
		func(o observation) bool {
			return !o.start.IsZero() && low <= o.start.Format(layout) && o.start.Format(layout) <= high
		},
	}
}

func exposureCondition(random *rand.Rand) condition {
	bound, choice := random.IntN(40)-10, random.IntN(4)
	test := []func(int) bool{
		func(n int) bool { return n > bound }, func(n int) bool { return n <= bound },
		func(n int) bool { return n == bound }, func(n int) bool { return n != bound },
	}[choice]
	return condition{
		lucene: exposure + ":" + fmt.Sprintf([]string{"{%d TO *]", "<=%d", "%d.0", "(<%d OR >%[1]d)"}[choice], bound),
		api:    fmt.Sprintf("Exposure.exposure_duration %s %d", []string{"gt", "LE", "eq", "ne"}[choice], bound),
		holds:  func(o observation) bool { return slices.ContainsFunc(o.exposures, test) },
	}
}

func longitudeCondition(random *rand.Rand) condition {
	from, width := random.IntN(540)-180, random.IntN(3)*random.IntN(150)
	to := from + width
	if to >= 360 && from > 0 {
		to -= 360
	}
	return condition{pdap: fmt.Sprintf("LONGITUDE=%d/%d", from, to), holds: func(o observation) bool {
		for degree := o.west; degree <= o.west+o.width; degree++ {
			if (degree-from+720)%360 <= width {
				return true
			}
		}
		return false
	}}
}

func latitudeCondition(random *rand.Rand) condition {
	from := random.IntN(120) - 89
	to := from + random.IntN(40)
	return condition{pdap: fmt.Sprintf("LATITUDE=%d/%d", from, to), holds: func(o observation) bool {
		return o.width >= 0 && max(from, o.south) <= min(to, o.north)
	}}
}

// expression leaves out the parentheses that precedence makes needless. The
// levels are 0 for or, 1 for and, and 2 for not.
func expression(random *rand.Rand, depth, level int) condition {
	if depth == 0 || random.IntN(4) == 0 {
		return []func(*rand.Rand) condition{targetCondition, timeCondition, exposureCondition}[random.IntN(3)](random)
	}
	own := random.IntN(3)
	a, b := expression(random, depth-1, own), expression(random, depth-1, own)
	c := []condition{
		{lucene: a.lucene + " OR " + b.lucene, api: a.api + " or " + b.api, holds: func(o observation) bool { return a.holds(o) || b.holds(o) }},
		{
			lucene: a.lucene + " AND " + b.lucene, api: a.api + " and " + b.api, holds: func(o observation) bool { return a.holds(o) && b.holds(o) },
		},
		{lucene: "NOT " + a.lucene, api: "not " + a.api, holds: func(o observation) bool { return !a.holds(o) }},
	}[own]
	if own < level {
		c.lucene, c.api = "("+c.lucene+")", "("+c.api+")"
	}
	return c
}

// parameters sets some of PDAP's, each to alternatives that are listed or repeated.
func parameters(random *rand.Rand) condition {
	all := condition{holds: func(observation) bool { return true }}
	for _, kind := range []func(*rand.Rand) condition{targetCondition, timeCondition, longitudeCondition, latitudeCondition} {
		if random.IntN(2) == 0 {
			continue
		}
		a, b, before := kind(random), kind(random), all.holds
		_, value, _ := strings.Cut(b.pdap, "=")
		all.pdap += "&" + a.pdap + []string{"," + value, "&" + b.pdap}[random.IntN(2)]
		all.holds = func(o observation) bool { return before(o) && (a.holds(o) || b.holds(o)) }
	}
	return all
}

func TestRandomRequestsInEachDialectAgreeWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 2))
	all, records := randomObservations(random, 200)
	s := newSite(t, records)
	selective := 0
	check := func(request string, c condition) {
		var want []string
		for _, o := range all {
			if o.latest && c.holds(o) {
				want = append(want, o.name+"::"+o.version)
			}
		}
		if got := s.found(request); got != strings.Join(want, " ") {
			t.Fatalf("%s\n found %s\n  want %s", request, got, want)
		}
		if len(want) > 0 && len(want) < len(all)/2 {
			selective++
		}
	}
	const rounds = 150
	for range rounds {
		c := expression(random, 4, 0)
		check("search?rows=999&fl=lidvid&q="+url.QueryEscape(c.lucene), c)
		check(api+"products?limit=999&fields=lid&q="+c.api, c)
		c = parameters(random)
		check(products+"PAGE_SIZE=999&SELECTED_FIELDS=DATA_ACCESS_REFERENCE"+c.pdap, c)
	}
	if selective < rounds {
		t.Errorf("only %d requests matched some records and not others", selective)
	}
}
