package table

import (
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func parse(t *testing.T, described string) (*Layout, error) {
	doc, err := label.Parse([]byte(described))
	if err != nil {
		t.Fatal(err)
	}
	return Parse(doc.Root)
}

// read returns the values from a row on, and then any error. The data start at position.
func read(t *testing.T, described, data string, position, first int64) (values []string) {
	layout, err := parse(t, described)
	if err != nil {
		t.Fatal(err)
	}
	rows := layout.Rows(object.NewStream(iotest.OneByteReader(strings.NewReader(data)), position), first)
	for rows.Next() {
		for i := range layout.Columns {
			values = append(values, rows.Value(i).String())
		}
	}
	if rows.Err() != nil {
		values = append(values, rows.Err().Error())
	}
	return values
}

func TestTextIsReadAsPeopleSaveIt(t *testing.T) {
	fixed := labels.Character(2, 4, labels.Field("Character", "n", "ASCII_Integer", 1, 2))
	delimited := labels.Delimited(2, labels.Cell("n", "ASCII_Integer"))
	for _, data := range []string{"12\r\n34\r\n", "12\n34\n", "\ufeff12\r\n34\r\n", "12\r\n34", "12\n34"} {
		for _, described := range []string{fixed, delimited} {
			if got := slices.Concat(read(t, described, data, 0, 0), read(t, described, data, 0, 1)); !slices.Equal(got, []string{"12", "34", "34"}) {
				t.Errorf("%q: got %q", data, got)
			}
		}
	}
	if got := read(t, fixed, "34\r\n", 4, 1); !slices.Equal(got, []string{"34"}) {
		t.Errorf("from a range: got %q", got)
	}
	for data, want := range map[string]string{
		"12\r\n":        "the file ends after 1 of 2 records",
		"12\r\n345\r\n": "record 2 does not end after the record_length of 4 bytes",
	} {
		if got := read(t, fixed, data, 0, 0); !slices.Equal(got, []string{"12", want}) {
			t.Errorf("%q: got %q", data, got)
		}
	}
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var want []string
	var data strings.Builder
	writer := csv.NewWriter(&data)
	for range 3000 {
		for range 3 {
			text := "<"
			for range random.IntN(6) {
				text += []string{"a", ",", `"`, "\n", " ", "é"}[random.IntN(6)]
			}
			want = append(want, text+">")
		}
		_ = writer.Write(want[len(want)-3:])
	}
	writer.Flush()
	described := labels.Delimited(3000, labels.Group("Delimited", 3, 0, 0, labels.Cell("a", "UTF8_String")))
	if got := read(t, described, data.String(), 0, 0); !slices.Equal(got, want) {
		t.Errorf("got %d values, ending in %q", len(got), got[len(got)-1])
	}
}

func TestNestedGroupsAreNamedAndPlaced(t *testing.T) {
	inner := labels.Group("Binary", 2, 2, 2, labels.Field("Binary", "b", "UnsignedByte", 1, 1))
	layout, _ := parse(t, labels.Binary(1, 7, labels.Group("Binary", 2, 2, 6, labels.Field("Binary", "a", "UnsignedByte", 1, 1)+inner)))
	got := ""
	for _, column := range layout.Columns {
		got += column.Name() + "@" + itoa(int64(column.Start)) + " "
	}
	if got != "a_1@1 b_1_1@2 b_1_2@3 a_2@4 b_2_1@5 b_2_2@6 " {
		t.Errorf("got %s", got)
	}
}

func TestAbsurdRepetitionsAreRefused(t *testing.T) {
	inner := labels.Group("Delimited", 1<<20, 0, 0, labels.Cell("a", "ASCII_Real"))
	_, err := parse(t, labels.Delimited(1, labels.Group("Delimited", 1<<50, 0, 0, inner)))
	if fault, ok := errors.AsType[*object.Error](err); !ok || !fault.Limit {
		t.Errorf("got %v", err)
	}
}

func TestUTF16IsNamedWithOrWithoutItsMark(t *testing.T) {
	layout, err := parse(t, labels.Delimited(1, labels.Cell("a", "ASCII_Integer")))
	if err != nil {
		t.Fatal(err)
	}
	for data, want := range map[string]bool{
		"\xff\xfe1\x00\r\x00\n\x00": true, "\xfe\xff\x001\x00\r\x00\n": true, "1\x00\r\x00\n\x00": true, "\x001\x00\r\x00\n": true,
		"1\x00\x00\x00\r\n": false, "12\r\n": false,
	} {
		var stream object.Stream
		stream.Reset(strings.NewReader(data))
		rows := layout.Rows(&stream, 0)
		rows.Next()
		if cause, _ := rows.Habit(); strings.Contains(cause, "UTF-16") != want {
			t.Errorf("%q %s", data, cause)
		}
	}
}
