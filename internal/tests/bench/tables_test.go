//go:build bench

package bench

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/tables"
)

var (
	tableCount = flag.Int("tables", 200, "how many tables of 5 MB become one")
	tableKind  = flag.String("table-kind", "Character", "their kind: Character, Delimited or Binary")
)

// BenchmarkOneTable fetches tables from nginx and writes them as one Parquet file, beside a loop
// of pdr and pandas that has the same files on disk.
func BenchmarkOneTable(b *testing.B) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		b.Skip("set PDSSITE_PYTHON to a Python that has pdr, pandas and pyarrow to run this")
	}
	s := &suite{B: b, dir: *scratch}
	if s.dir == "" {
		s.dir = b.TempDir()
	}
	name := fmt.Sprint("tables-", *tableKind, "-", *tableCount)
	if _, err := os.Stat(s.path(name)); err != nil {
		must(0, tables.Set{Products: *tableCount, Bytes: 5_000_000, Kinds: []string{*tableKind}}.Write(s.path(name)))
	}
	host := "http://" + testenv.Nginx(b, b.TempDir(), func(address string) string {
		return fmt.Sprintf("sendfile on; server { listen %s; root %q; }\n", address, s.dir)
	})
	s.run(nil, *program, "build", s.path(name), "-o", s.path(name+"-site"), "--data-url", host+"/"+name+"/{path}")
	fmt.Printf("\n%d tables of 5 MB (%s) as one Parquet file\n", *tableCount, *tableKind)
	ours := s.run(nil, *program, "transform", host+"/"+name+"-site/", "--query", "*", "--to", "parquet", "-o", s.path("ours.parquet"))
	s.report("transform --query, from nginx", "%v", ours)
	if *alone {
		return
	}
	loop := s.run(nil, python, "-c", tables.Loop, s.path(name, "*.xml"), "write", s.path("loop.parquet"))
	s.report("a loop of pdr and pandas, from disk", "%v", loop)
	s.report("  transform beside it", "%.1f times as fast", times(loop, ours))
}
