package catalog

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// filesOf writes records as one part.
func filesOf(t *testing.T, records ...map[string][]string) (made Group, files map[string][]byte) {
	t.Helper()
	var stored []field.Record
	p := &part{group: &Group{}, stem: "x/0"}
	for i, values := range records {
		values[field.LIDVID] = []string{fmt.Sprintf("urn:a:b:c:p%04d::1.0", i)}
		stored, p.hits = append(stored, field.NewRecord(values)), append(p.hits, index.Hit{Number: i})
	}
	store := indextest.Build(t, shard.Manifest{}, stored)
	ix, err := index.Open(t.Context(), store)
	if err != nil {
		t.Fatal(err)
	}
	fields, _ := ix.Stored(t.Context())
	files = map[string][]byte{}
	made, err = p.write(t.Context(), store.Index(t), schemaOf(fields), func(path string, data []byte) error {
		files[path] = data
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return made, files
}

func rowsOf(t *testing.T, data []byte) (rows []map[string]any) {
	t.Helper()
	reader := parquet.NewReader(bytes.NewReader(data))
	for range reader.NumRows() {
		row := map[string]any{}
		if err := reader.Read(&row); err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestAttributesAreTypedAndNoValueIsLost(t *testing.T) {
	_, files := filesOf(t,
		map[string][]string{"a:A.a:count": {"1"}, "a:A.a:real": {"2"}, "a:A.a:list": {"5", "5"}, "a:A.a:long": {"18446744073709551615"}},
		map[string][]string{"a:A.a:count": {"N/A"}, "a:A.a:real": {"2.5"}, "a:A.a:list": {"6"}, field.Written("a:A.a:real"): {"2500"}},
		map[string][]string{"a:A.a:count": {"3"}, field.Latest: {"true"}})
	rows := rowsOf(t, files["catalog/x/0.parquet"])
	for name, want := range map[string]string{
		"a:A.a:count": "int64 [1 <nil> 3]", "a:A.a:count.text": "<nil> [<nil> N/A <nil>]", "a:A.a:real": "float64 [2 2.5 <nil>]",
		"a:A.a:list": "[]interface {} [[5 5] [6] <nil>]", "a:A.a:long": "string [18446744073709551615 <nil> <nil>]",
		field.Latest: "bool [false false true]", field.Written("a:A.a:real"): "<nil> [<nil> <nil> <nil>]",
	} {
		if got := fmt.Sprintf("%T %v", rows[0][name], []any{rows[0][name], rows[1][name], rows[2][name]}); got != want {
			t.Errorf("%s is %s, not %s", name, got, want)
		}
	}
}

func TestUndeclaredNumbersThatWouldNotSurviveAreText(t *testing.T) {
	for values, want := range map[[2]string]string{
		{"0134", "7"}: "string", {"12E3", "7"}: "string", {"9007199254740993", "1.5"}: "string",
		{"1.10", "1.1"}: "string", {"1e400", "1"}: "string",
		{"9007199254740993", "1"}: "int64", {"1.50", "1e-3"}: "float64", {"0.10000000000000001", "0"}: "float64", {"1.0", "1.00"}: "float64",
	} {
		_, files := filesOf(t, map[string][]string{"a:A.a:x": values[:1]}, map[string][]string{"a:A.a:x": values[1:]})
		got := rowsOf(t, files["catalog/x/0.parquet"])[0]["a:A.a:x"]
		if fmt.Sprintf("%T", got) != want || want == "string" && got != values[0] {
			t.Errorf("of %q, the first is %#v", values, got)
		}
	}
}

func TestValuesOfSeveralUnitsEachHaveTheirs(t *testing.T) {
	s := schemaOf(map[string]shard.FieldInfo{"a:A.a:x": {
		Name: "a:A.a:x", Unit: "m, s", Repeats: true, Declared: field.RealType, Kinds: map[field.Kind]shard.Extent{field.Number: {Count: 4}},
	}})
	rows := newTable(s)
	for _, units := range [][]string{{"m"}, {"s", ""}} {
		declared := string(field.AppendDeclaration(nil, field.RealType, units...))
		rows.add(field.NewRecord(map[string][]string{"a:A.a:x": {"1", "2"}, field.Declarations: {declared}}), nil)
	}
	data, err := rows.encode(nil)
	if err != nil {
		t.Fatal(err)
	}
	read := rowsOf(t, data)
	if got := fmt.Sprint(read[0]["a:A.a:x.unit"], read[1]["a:A.a:x.unit"], read[1]["a:A.a:x"]); got != "[m m] [s <nil>] [1 2]" {
		t.Error(got)
	}
}

func TestThousandsOfAttributesMakeSeveralFiles(t *testing.T) {
	var records []map[string][]string
	for i := range 400 {
		records = append(records, map[string][]string{})
		for j := range 10 {
			records[i][fmt.Sprintf("a:A.a:own_%d_%d", i, j)] = []string{strconv.Itoa(i)}
		}
	}
	made, files := filesOf(t, records...)
	seen := 0
	for _, file := range made.Parquet {
		opened, err := parquet.OpenFile(bytes.NewReader(files[file.Path]), int64(len(files[file.Path])))
		if err != nil || len(opened.Schema().Fields()) > mostColumns+20 {
			t.Fatalf("%s has too many columns, or %v", file.Path, err)
		}
		seen += int(opened.NumRows())
	}
	if seen != len(records) || len(files) != 3 {
		t.Errorf("%d rows in %d files", seen, len(files))
	}
}

func TestAFootprintIsOnTheOnlyBodyAmongItsTargets(t *testing.T) {
	for want, lists := range map[string][][]string{
		"Mars": {{"MARS", "Jezero Crater"}}, "Vesta": {{"(4) Vesta"}, {"4 Vesta"}}, "Europa": {{"Europa"}}, "52 Europa": {{"(52) Europa"}},
		"Pluto": {{"(134340) Pluto"}}, "Churyumov-Gerasimenko": {{"67P/Churyumov-Gerasimenko 1 (1969 R1)"}},
		"": {{"Mars", "Phobos"}, {"(9) Metis"}, {"Bennu"}},
	} {
		for _, targets := range lists {
			got := bodyOf(field.NewRecord(map[string][]string{field.West: {"1"}, field.Target: targets}))
			if (got == nil) != (want == "") || got != nil && got.name != want {
				t.Errorf("%q gives %v", targets, got)
			}
		}
	}
}

func manyProducts(count int) (products []*archive.Product) {
	for i := range count {
		products = append(products, &archive.Product{Name: archive.Name{
			ID: lidvid.ID{LID: fmt.Sprint("urn:a:b:c:", i), VID: "1.0"}, Origin: archive.Labelled,
		}})
	}
	return products
}

func TestPartsAreShortUnlessThereWouldBeOneOrTooMany(t *testing.T) {
	for rows, want := range map[int][2]int{partRows: {1, 1}, 10 * partRows: {30, 50}, 40 * partRows: {30, 50}} {
		if got := len(divide(manyProducts(rows))); got < want[0] || got > want[1] {
			t.Errorf("%d products have %d parts", rows, got)
		}
	}
}

func TestAnAddedProductChangesOnePart(t *testing.T) {
	products := manyProducts(10 * partRows)
	describe := func(parts []*part) (lines []string) {
		for _, p := range parts {
			lines = append(lines, fmt.Sprint(p.stem, len(p.hits)))
		}
		return lines
	}
	before, after := describe(divide(slices.Delete(slices.Clone(products), 5, 6))), describe(divide(products))
	if len(before) < 4 || before[0] == after[0] || !slices.Equal(before[1:], after[1:]) {
		t.Errorf("%q became %q", before, after)
	}
}
