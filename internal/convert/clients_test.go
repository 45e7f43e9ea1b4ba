//go:build clients

package convert

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/testenv"
)

// Every object of the single products is converted to every format. A script then
// reads the results with astropy and NumPy, and compares them with expected.tsv
// and with what pdr and astropy read from the originals.
func TestClientsReadTheSameValues(t *testing.T) {
	python, products, out := os.Getenv("PDSSITE_PYTHON"), testenv.Corpus(t, "products"), t.TempDir()
	if python == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has pdr and astropy to run this test")
	}
	paths, _ := filepath.Glob(filepath.Join(products, "*", "*.*l*"))
	var list strings.Builder
	for i, path := range slices.DeleteFunc(paths, func(p string) bool { return filepath.Ext(p) != ".xml" && filepath.Ext(p) != ".lblx" }) {
		product, err := openProduct(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		root, err := product.parse()
		product.close()
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range object.All(root) {
			stem := filepath.Join(out, fmt.Sprint(i, "-", o.Number))
			for _, format := range transform.Formats() {
				job := Job{Input: path, Format: format, Object: fmt.Sprint(o.Number), Output: stem + "." + format, Stderr: io.Discard}
				if transform.Suits(o.Node, format) {
					if err := Run(t.Context(), job); err != nil {
						t.Error(err)
					}
				}
			}
			fmt.Fprintf(&list, "%s\t%d\t%s\t%s\t%s\n", path, o.Number, stem, filepath.Join(filepath.Dir(path), o.File), columnKeys(o))
		}
	}
	compare := exec.CommandContext(t.Context(), python, "-X", "utf8", filepath.Join("testdata", "compare.py"), products)
	compare.Stdin = strings.NewReader(list.String())
	output, err := compare.CombinedOutput()
	t.Logf("%s", output)
	if err != nil {
		t.Error(err)
	}
}

// columnKeys identifies each column of a table as field/bit/repetitions.
func columnKeys(o object.Object) string {
	var keys []string
	if layout, err := table.Parse(o.Node); err == nil {
		for _, c := range layout.Columns {
			keys = append(keys,
				fmt.Sprintf("%d/%d/%s", c.Field.Number, c.Field.Bit, strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Index()), "[]"), " ", ",")))
		}
	}
	return strings.Join(keys, " ")
}
