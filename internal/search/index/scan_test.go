package index_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

// This file makes random records and queries, and answers the queries by looking
// at every record, with none of the index's keys.

const (
	size  = "pds:File.pds:file_size"
	angle = "geom:Surface.geom:angle"
	note  = "pds:Field.pds:description"
)

var (
	vocabulary = strings.Fields("Mars Phobos dust storm storms raw calibrated calibration of the Écho infra-red map maps orbit 0042")
	targets    = []string{"Mars", "MARS", "Phobos", "Deimos", "67P/Churyumov-Gerasimenko", "Mars Dust"}
	timeForms  = []string{"2006", "2006-01", "2006-01-02", "2006-002", "2006-01-02T15"}
)

func pick[T any](random *rand.Rand, list []T) T {
	return list[random.IntN(len(list))]
}

func sentence(random *rand.Rand, words int) string {
	list := make([]string, words)
	for i := range list {
		list[i] = pick(random, vocabulary)
	}
	return strings.Join(list, " ")
}

func several(random *rand.Rand, most int, one func() string) (values []string) {
	for range random.IntN(most + 1) {
		values = append(values, one())
	}
	return values
}

func instant(random *rand.Rand) time.Time {
	return time.Date(2018, 11, 1, 0, random.IntN(200000), 0, 0, time.UTC)
}

func number(random *rand.Rand) string {
	return fmt.Sprintf(pick(random, []string{"%g", "%.2f", "%.3e"}), float64(random.IntN(400)-200)/4)
}

func randomRecords(random *rand.Rand, count int) []field.Record {
	records := make([]field.Record, count)
	for i := range records {
		records[i] = field.NewRecord(map[string][]string{
			field.LID:         {fmt.Sprintf("urn:x:%d:p", int(math.Sqrt(float64(i))))}, // in stretches of many lengths
			field.LIDVID:      {fmt.Sprintf("urn:x:y:p%05d::1.0", i)},
			field.Title:       {sentence(random, 1+random.IntN(4))},
			field.Target:      several(random, 2, func() string { return pick(random, targets) }),
			field.TargetAlias: several(random, 1, func() string { return "Sol 4" }),
			field.StartTime:   several(random, 1, func() string { return instant(random).Format(time.RFC3339) }),
			size:              {strconv.Itoa(random.IntN(5000))},
			angle:             several(random, 3, func() string { return pick(random, []string{number(random), number(random), "N/A"}) }),
			note:              several(random, 3, func() string { return sentence(random, 1+random.IntN(8)) }),
		})
	}
	return records
}

func randomBound(random *rand.Rand, name string) query.Bound {
	bound := query.Bound{Exclusive: random.IntN(2) == 0}
	switch {
	case random.IntN(5) == 0:
	case name == field.StartTime:
		bound.Value = instant(random).Format(pick(random, timeForms))
	case name == size:
		bound.Value = strconv.Itoa(random.IntN(5000))
	case name == angle:
		bound.Value = number(random)
	default:
		bound.Value = pick(random, targets)
	}
	return bound
}

func withWildcard(random *rand.Rand, value string) string {
	runes := []rune(value)
	at := random.IntN(len(runes))
	before, after := string(runes[:at]), string(runes[at+1:])
	return pick(random, []string{before + "?" + after, before + "*", "*" + after, "*" + after + "*", before + "*" + after})
}

func randomQuery(random *rand.Rand, depth int) query.Node {
	name := pick(random, []string{field.Target, field.StartTime, size, angle})
	switch choice := random.IntN(7 + 3*min(depth, 1)); choice {
	case 0, 1:
		return query.Range{Field: name, Low: randomBound(random, name), High: randomBound(random, name)}
	case 2, 3:
		value := cmp.Or(randomBound(random, name).Value, "*")
		if choice == 3 && name != field.StartTime {
			value = withWildcard(random, value)
		}
		return query.Equal{Field: name, Pattern: value, Negate: random.IntN(4) == 0}
	case 4:
		return query.Exists{Field: name}
	case 5:
		return query.Words{Text: sentence(random, random.IntN(3)) + " " + pick(random, []string{"storm", "map", "calibrati*", "echo", "ph?bos"})}
	case 6:
		return query.Equal{Field: pick(random, []string{field.Title, note}), Pattern: sentence(random, 1+random.IntN(2))}
	case 7:
		return query.Not{Node: randomQuery(random, depth-1)}
	case 8:
		return query.And{randomQuery(random, depth-1), randomQuery(random, depth-1)}
	}
	return query.Or{randomQuery(random, depth-1), randomQuery(random, depth-1)}
}

func holds(node query.Node, record field.Record) bool {
	switch n := node.(type) {
	case query.And:
		return !slices.ContainsFunc(n, func(part query.Node) bool { return !holds(part, record) })
	case query.Or:
		return slices.ContainsFunc(n, func(part query.Node) bool { return holds(part, record) })
	case query.Not:
		return !holds(n.Node, record)
	case query.Exists:
		return record.Values(n.Field) != nil
	case query.Range:
		return slices.ContainsFunc(record.Values(n.Field), func(value string) bool {
			return inBound(n.Field, value, n.Low, 1) && inBound(n.Field, value, n.High, -1)
		})
	case query.Equal:
		values := record.Values(n.Field)
		if n.Field == field.Target && !n.Negate {
			values = slices.Concat(values, record.Values(field.TargetAlias))
		}
		return slices.ContainsFunc(values, func(value string) bool { return equals(n.Field, value, n.Pattern) != n.Negate })
	}
	values := slices.Concat(record.Values(field.Title), record.Values(note), record.Values(field.Target))
	return slices.ContainsFunc(values, func(value string) bool { return hasPhrase(value, node.(query.Words).Text) })
}

func inBound(name, value string, bound query.Bound, side int) bool {
	if bound.Value == "" {
		return true
	}
	order, sameKind := compareTo(name, value, bound.Value)
	return sameKind && (order == side || order == 0 && !bound.Exclusive)
}

func compareTo(name, value, literal string) (int, bool) {
	switch name {
	case size, angle:
		a, errA := strconv.ParseFloat(value, 64)
		b, errB := strconv.ParseFloat(literal, 64)
		return cmp.Compare(a, b), errA == nil && errB == nil
	case field.StartTime:
		at, _ := time.Parse(time.RFC3339, value)
		for _, form := range timeForms {
			if _, err := time.Parse(form, literal); err == nil {
				return strings.Compare(at.Format(form), literal), true
			}
		}
	}
	return strings.Compare(text.Fold(value), text.Fold(literal)), true
}

var globs = map[string]*regexp.Regexp{}

func glob(pattern, value string) bool {
	if globs[pattern] == nil {
		globs[pattern] = regexp.MustCompile("^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(text.Fold(pattern))) + "$")
	}
	return globs[pattern].MatchString(text.Fold(value))
}

func equals(name, value, pattern string) bool {
	if strings.ContainsAny(pattern, "*?") {
		return glob(pattern, value)
	}
	order, sameKind := compareTo(name, value, pattern)
	return sameKind && order == 0 || field.MatchesWords(name) && hasPhrase(value, pattern)
}

var split = map[string][]text.Word{}

func wordsOf(value string) []text.Word {
	if _, known := split[value]; !known {
		split[value] = text.Words(value)
	}
	return split[value]
}

func hasPhrase(value, phrase string) bool {
	have, want := wordsOf(value), wordsOf(phrase)
	fits := func(word, wanted text.Word) bool {
		if wanted.Stem == "" && len(want) == 1 {
			// A lone wildcard also finds the other forms of the words that it matches.
			return slices.ContainsFunc(wordsOf(strings.Join(vocabulary, " ")), func(known text.Word) bool {
				return glob(wanted.Text, known.Text) && known.Stem == word.Stem
			})
		}
		return word.Stem == wanted.Stem || wanted.Stem == "" && glob(wanted.Text, word.Text)
	}
	return len(want) > 0 && slices.ContainsFunc(have, func(first text.Word) bool {
		return !slices.ContainsFunc(want, func(wanted text.Word) bool {
			return !slices.ContainsFunc(have, func(word text.Word) bool {
				return word.Offset-first.Offset == wanted.Offset-want[0].Offset && fits(word, wanted)
			})
		})
	})
}

// compareValues orders two values of a field: numbers before text.
func compareValues(name, a, b string) int {
	if name == field.StartTime || name == field.LIDVID {
		return strings.Compare(a, b)
	}
	if order, sameKind := compareTo(name, a, b); sameKind {
		return order
	}
	return cmp.Compare(strings.Count(a, "N/A"), strings.Count(b, "N/A"))
}
