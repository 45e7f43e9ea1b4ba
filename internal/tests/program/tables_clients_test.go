//go:build clients

package program

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/tables"
)

func TestClientLoopOfPdrAndPandasGivesTheSameTable(t *testing.T) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has pdr, pandas, pyarrow and astropy to run this test")
	}
	compare := func(site, query, labels, from, to string) {
		args := []string{"-c", tables.Loop, labels, "compare", from, to}
		for _, format := range []string{"parquet", "csv", "votable"} {
			args = append(args, filepath.Join(t.TempDir(), "table."+format))
			transform := []string{"transform", site, "--query", query, "--to", format, "-o", args[len(args)-1]}
			if from != "" {
				transform = append(transform, "--time", from+"/"+to)
			}
			pdssite(t, 0, transform...)
		}
		t.Log(query, finish(t, 0, exec.Command(python, args...)))
	}
	bundle, site := built(t, 40, nil)
	for instrument, names := range map[string]string{"radiometer": "*.xml", "spectrometer": "spectrum_*.xml", "magnetometer": "*.xml"} {
		compare(site, "lid:*:data_"+instrument+"\\:*", filepath.Join(bundle, "data_"+instrument, "*", names), "", "")
	}
	for seed := range uint64(2) {
		dir, site := t.TempDir(), filepath.Join(t.TempDir(), "site")
		set := tables.Set{Seed: seed, Products: 12, Bytes: 40_000, Kinds: []string{"Character", "Delimited", "Binary"}, Varied: true}
		must(t, set.Write(dir))
		pdssite(t, 0, "build", dir, "-o", site)
		compare(site, "*", filepath.Join(dir, "*.xml"), "", "")
		compare(site, "*", filepath.Join(dir, "*.xml"), "2020-01-15T00:01:40Z", "2020-02-26T00:02:00Z")
	}
}
