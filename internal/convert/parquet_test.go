package convert

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestAWideTableKeepsItsValuesListsAndNullsInParquet(t *testing.T) {
	const rows, columns, fill = 9000, 100, 7
	special := labels.Special(fmt.Sprint("missing_constant ", fill))
	fields := labels.Group("Binary", 2, 1, 2, labels.Field("Binary", "pair", "UnsignedByte", 1, 1, special))
	for i := 2; i < columns; i++ {
		fields += labels.Field("Binary", fmt.Sprint("c", i), "SignedByte", i+1, 1)
	}
	data := make([]byte, rows*columns)
	for i := range data {
		data[i] = byte(i % 251)
	}
	dir := t.TempDir()
	area := labels.E("File_Area", labels.E("File", labels.E("file_name", "wide.dat")), labels.Binary(rows, columns, fields))
	for name, content := range map[string][]byte{"wide.dat": data, "wide.xml": []byte(labels.E("Product_Observational", area))} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var out bytes.Buffer
	job := Job{Input: filepath.Join(dir, "wide.xml"), Format: "parquet", Stdout: &out, Stderr: io.Discard}
	if err := Run(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	got, err := parquet.Read[struct {
		Pair []*uint8 `parquet:"pair,list"`
		Last int8     `parquet:"c99,optional"`
	}](bytes.NewReader(out.Bytes()), int64(out.Len()))
	if err != nil || len(got) != rows {
		t.Fatalf("%d rows, %v", len(got), err)
	}
	for i, row := range got {
		record := data[i*columns:][:columns]
		second := row.Pair[1]
		if row.Last != int8(record[99]) || (second == nil) != (record[1] == fill) || second != nil && *second != record[1] {
			t.Fatalf("row %d is %+v, from %v", i, row, record)
		}
	}
}
