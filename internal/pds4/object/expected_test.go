package object_test

import (
	"bytes"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/testenv"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func number(text string) int { n, _ := strconv.Atoi(text); return n }

func TestValuesEqualThoseOfOtherReaders(t *testing.T) {
	dir := testenv.Corpus(t, "products")
	lines := strings.Split(strings.TrimRight(string(must(os.ReadFile(filepath.Join(dir, "expected.tsv")))), "\n"), "\n")
	for _, line := range lines[1:] {
		row := strings.Split(line, "\t")
		path := filepath.Join(dir, row[0])
		described := object.All(must(label.Parse(must(os.ReadFile(path)))).Root)[number(row[1])-1]
		stream := object.NewStream(bytes.NewReader(must(os.ReadFile(filepath.Join(filepath.Dir(path), described.File)))), 0)
		var index []int
		for part := range strings.FieldsFuncSeq(row[7], func(r rune) bool { return r == ',' }) {
			index = append(index, number(part))
		}
		var got value.Value
		if array.Is(described.Node) {
			layout, at := must(array.Parse(described.Node)), int64(0)
			for axis, i := range index {
				at += int64(i-1) * layout.Stride(axis)
			}
			got = must(layout.Element(stream, at))
		} else {
			layout := must(table.Parse(described.Node))
			rows := layout.Rows(stream, int64(number(row[3])-1))
			if !rows.Next() {
				t.Fatalf("%s: %v", line, rows.Err())
			}
			got = rows.Value(slices.IndexFunc(layout.Columns, func(c table.Column) bool {
				return c.Field.Number == number(row[4]) && c.Field.Bit == number(row[5]) && slices.Equal(c.Index(), index)
			}))
		}
		same := got.String() == row[8]
		if want, err := strconv.ParseComplex(row[8], 128); err == nil && (got.Kind == value.Real || got.Kind == value.Complex) {
			same = cmplx.Abs(complex(got.Float(), got.Imag())-want) <= 1e-6*cmplx.Abs(want)
		}
		if !same || got.Special != (row[9] == "yes") {
			t.Errorf("%s: got %v, special %v", line, got, got.Special)
		}
	}
	t.Log(len(lines)-1, "values")
}
