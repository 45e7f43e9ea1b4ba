package stack

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// product has a delimited table. Fields are "NAME TYPE" with more leaves, and rows are parted by "|".
func product(id, start, rows string, fields ...string) *Product {
	var cells string
	for _, field := range fields {
		words := strings.SplitN(field+" ", " ", 3)
		cells += labels.Cell(words[0], "ASCII_"+words[1], labels.Leaves(words[2]), labels.Special("missing_constant -9"))
	}
	return withTable(id, start, labels.Delimited(strings.Count(rows, "|")+1, cells), strings.ReplaceAll(rows+"|", "|", "\r\n"))
}

func withTable(id, start, table, data string) *Product {
	open := func(ctx context.Context) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(data)), ctx.Err()
	}
	return &Product{
		ID: id, Start: start,
		Label: func(context.Context) (*label.Node, error) {
			doc, err := label.Parse([]byte(labels.E("Product", labels.E("File_Area", table))))
			return doc.Root, err
		},
		File: func(object.Object) (File, error) { return File{Name: id + ".tab", Open: open}, nil },
	}
}

// written returns the table, or else the error, with the notes.
func written(t *testing.T, format string, options Options, products ...*Product) string {
	var out strings.Builder
	table, err := Plan(t.Context(), products, options)
	if err == nil {
		_, err = table.Write(t.Context(), &out, format)
	}
	if err != nil {
		return err.Error()
	}
	return strings.NewReplacer("\r\n", "|", `"`, "").Replace(out.String() + strings.Join(table.Notes, "|"))
}

func TestTablesBecomeOne(t *testing.T) {
	span := func(text, column string) Options {
		span, err := ParseSpan(text)
		if err != nil {
			t.Fatal(err)
		}
		return Options{Span: span, TimeColumn: column}
	}
	late := product("late", "2021", "1.1,x|-9,y", "h Real unit km", "q String")
	early := product("early", "2020", "7,250", "n Integer", "h Integer unit m")
	days := product("days", "", "2020-060T23:59:59Z|2020-061T00:00:00Z|2020-182T23:59:59.5Z||2020-183", "t Date_Time_DOY")
	twice := product("twice", "2020", "2020-01-01,2020-04-01|2020-04-01,2020-09-01", "a Date_YMD", "b Date_YMD")
	tagged := product("tagged", "", "5", "lidvid Integer")
	tagged.Attributes = map[string]Attribute{"angle": {"ASCII_Real", "1.5", "deg"}}
	for _, c := range []struct {
		want     string
		options  Options
		products []*Product
	}{
		{"lidvid,n,h,q|early,7,250,|late,,1100,x|late,,,y|h is converted from km to m (× 1000)", Options{},
			[]*Product{late, {ID: "bundle"}, early}},
		{"lidvid,q,n|early,,7|late,x,|late,y,|", Options{Columns: []string{"q", "lidvid", "n", "q"}}, []*Product{late, early}},
		{"lidvid,angle,lidvid#2|early,,|tagged,1.5,5|", Options{Columns: []string{"angle", "lidvid"}}, []*Product{tagged, early}},
		{"lidvid,t|days,2020-061T00:00:00Z|days,2020-182T23:59:59.5Z|", span("2020-03/2020-06", ""), []*Product{days, late}},
		{"lidvid,t|days,2020-182T23:59:59.5Z|", span("2020-06-30/2020-06-30T23:59:59", ""), []*Product{days}},
		{"lidvid,t|days,2020-183|", span("2020-07-01T06:00/", ""), []*Product{days}},
		{"lidvid,a,b|twice,2020-01-01,2020-04-01|", span("/2020-06", "b"), []*Product{twice}},
		{"lidvid,t|ymd,2020-01-01|doy,2020-03-01T12Z|", Options{},
			[]*Product{product("ymd", "2019", "2020-01-01", "t Date_YMD"), product("doy", "2020", "2020-061T12Z", "t Date_Time_DOY")}},
	} {
		if got := written(t, "csv", c.options, c.products...); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
	for _, c := range []struct {
		want     string
		options  Options
		products []*Product
	}{
		{`"h" holds reals in late, but text in b`, Options{}, []*Product{late, product("b", "", "x", "h String")}},
		{`"h" has the unit "km" in late, but the unit "s" in b`, Options{}, []*Product{late, product("b", "", "1", "h Real unit s")}},
		{`in late, but no unit in b`, Options{}, []*Product{late, product("b", "", "1", "h Real")}},
		{"late,x|late,y|b,|", Options{Columns: []string{"q"}}, []*Product{late, product("b", "", "x", "h String")}},
		{"for late, which would round the whole number 9007199254740993 of b", Options{},
			[]*Product{late, product("b", "", "9007199254740993", "h Integer unit km")}},
		{`no table has a column "z"; the columns are h, q`, Options{Columns: []string{"z"}}, []*Product{late}},
		{"b: b.tab: record 2 has 2 fields", Options{}, []*Product{late, product("b", "", "1|1,2", "n Integer")}},
		{"twice has several columns of dates (a, b)", span("2020", ""), []*Product{twice}},
		{"early has no column of dates", span("2020", ""), []*Product{early}},
		{`record 1 has the time "x", which is no date`, span("2021", "q"), []*Product{late}},
		{`no match has a table "other"`, Options{Object: "other"}, []*Product{late}},
	} {
		if got := written(t, "csv", c.options, c.products...); !strings.Contains(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestAVOTableHasTypesThatHoldEveryProductsValues(t *testing.T) {
	fields := []string{"n Integer", "s String"}
	got := written(t, "votable", Options{}, product("a", "", "1,x", fields...), product("b", "", "N/A,é", fields...))
	for _, want := range []string{"name=n datatype=char", "name=s datatype=unicodeChar", "n is written as text, since b has N/A"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %s", want, got)
		}
	}
}

func TestRowsKeepTheirOrderAcrossChunksAndReaders(t *testing.T) {
	var products []*Product
	var want strings.Builder
	for i := range 3 * tablesAtOnce {
		id, rows := fmt.Sprintf("%0200d", i), make([]string, 1+i%3*ChunkSize/150)
		for row := range rows {
			rows[row] = fmt.Sprint(row)
			fmt.Fprintf(&want, "%s,%d|", id, row)
		}
		products = append([]*Product{product(id, "", strings.Join(rows, "|"), "n Integer")}, products...)
	}
	if got := written(t, "csv", Options{}, products...); got != "lidvid,n|"+want.String() {
		t.Errorf("got %d bytes: %.300s", len(got), got)
	}
}
