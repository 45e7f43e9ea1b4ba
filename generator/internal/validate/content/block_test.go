package content

import (
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

// trickle gives few bytes at a time. Blocks are then so short that one faulty column does not hide behind another.
type trickle struct {
	io.Reader
	most int
}

func (t trickle) Read(into []byte) (int, error) { return t.Reader.Read(into[:min(len(into), t.most)]) }

// comparison checks tables with screening and without, and notes which faults it met.
type comparison struct {
	screened, careful Checker
	met               map[finding.Code]bool
}

func newComparison() *comparison {
	return &comparison{careful: Checker{unscreened: true}, met: map[finding.Code]bool{}}
}

// compare reads at most so many bytes at a time.
func (c *comparison) compare(t *testing.T, name, description, data string, most int) []finding.Finding {
	t.Helper()
	doc, err := label.Parse([]byte(area(description)))
	if err != nil {
		t.Fatal(err)
	}
	run := func(checker *Checker) (found []finding.Finding) {
		file := File{Name: "data", Data: trickle{strings.NewReader(data), most}, Size: int64(len(data))}
		checker.Check(doc.Root, file, func(f finding.Finding) {
			found, c.met[f.Code] = append(found, f), true
		})
		return found
	}
	c.careful.Every, c.careful.Severities = c.screened.Every, c.screened.Severities
	got, want := run(&c.screened), run(&c.careful)
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: %s\nscreened: %+v\ncareful: %+v", name, description, got, want)
	}
	return got
}

func TestScreeningChangesNoFindingOfOddTables(t *testing.T) {
	const records = 40_000
	lines := func(line string) string { return strings.Repeat(line, records/2) }
	whole, bounded := Cell("a", "ASCII_Integer"), extremes("0", "5")
	var words strings.Builder
	for i := range records {
		word := []byte{byte('a' + i%14), byte('a' + i/14%14), byte('a' + i/196%14), '\r', '\n'}
		if i%19 == 0 {
			word[i%3] |= 0x80
		}
		words.Write(word)
	}
	for name, odd := range map[string][2]string{
		"shapes that crowd each other":      {Delimited(records, Cell("a", "ASCII_String")), words.String()},
		"line feeds after carriage returns": {Delimited(records, whole), lines("12\r") + lines("1\n") + lines("x\r")},
		"the mark of UTF-16":                {Delimited(records, whole), "\xff\xfe1\x00\r\n" + lines("1\r\n1\r\n")},
		"numbers that run beyond their field": {
			Character(records, 4, Field("Character", "a", "ASCII_Integer", 1, 1, Leaves("gap_after 1"))), lines("1 \r\n") + lines("12\r\n"),
		},
		"short numbers at the end of the buffer": {
			Character(records, 8, Field("Character", "a", "ASCII_Integer", 1, 6, bounded)), lines("     1\r\n") + lines("     6\r\n"),
		},
		"long numbers at the end of the buffer": {
			Character(records, 16, Field("Character", "a", "ASCII_Integer", 1, 14, bounded)),
			lines("             1\r\n") + lines("             6\r\n"),
		},
	} {
		if found := newComparison().compare(t, name, odd[0], odd[1], len(odd[1])); len(found) == 0 {
			t.Errorf("%s: no finding", name)
		}
	}
}

func TestScreeningKeepsCrowdedShapesApart(t *testing.T) {
	var known shapes
	known.forget()
	for field := range 2 * places {
		known.learn(&fieldCheck{Field: &table.Field{Position: 2 * field}}, []byte("x"))
	}
	if len(known.taken) > places/2 {
		t.Errorf("%d of %d places are taken", len(known.taken), places)
	}
	word := known.links[known.taken[0]].word
	for field := range 1000 {
		if _, found := known.find(word, rootOf(2*field, 1)); !found {
			t.Fatalf("field %d lacks its shape", 2*field)
		}
		if _, found := known.find(word, rootOf(2*field+1, 1)); found {
			t.Fatalf("field %d has another's shape", 2*field+1)
		}
	}
}

func TestScreeningGivesNoOrderToNumbersOfAnyExponent(t *testing.T) {
	check := fieldCheck{Field: &table.Field{}, high: 100}
	check.Kind = value.Real
	text := append(make([]byte, 0, maxShape), "1.2345678e+01"...)
	safe := spanOf(text)
	new(shapes).widen(&safe, &check, text)
	if safe.low <= safe.high {
		t.Errorf("keys from %x to %x are taken for safe", safe.low, safe.high)
	}
}

func TestScreeningChangesNoFinding(t *testing.T) {
	both := newComparison()
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(1, seed))
		description, data := randomTable(random)
		both.screened.Every = oneOf[int64](random, 0, 0, 0, 0, 3)
		both.screened.Severities = finding.Severities{TableBetweenFields: oneOf(random, finding.Off, finding.Off, finding.Warning)}
		both.compare(t, fmt.Sprint("seed ", seed), description, data, oneOf(random, 50, 200, 1000, len(data)))
	}
	for _, code := range []finding.Code{
		TableRecordCount, TableRecordLength, TableLineEnd, TableFieldCount, TableBetweenFields, TableQuoting, TableValueType,
		TableValueForm, TableValueLength, TableValueFormat, TableValueRange, TableValueInvalid,
	} {
		if !both.met[code] {
			t.Errorf("no table had the fault %s", code)
		}
	}
}
