//go:build bench

package bench

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/testenv"
)

// BenchmarkPDS3Build builds a volume beside a bundle of lean labels whose tables and images are as large.
func BenchmarkPDS3Build(b *testing.B) {
	s, isNew := workload(b)
	if isNew {
		writeBundle(s.path("bundle"), 0, *products, leanProduct, leanCollections...)
		must(0, demo.WriteVolume(b.Context(), s.path("volume"), *products))
	}
	var bundles, volumes []cost
	for _, site := range []string{"first", "second", "third"} {
		must(0, os.RemoveAll(s.path(site)))
		bundles = append(bundles, s.build(filepath.Join(site, "pds4")))
		volumes = append(volumes, s.run(nil, *program, "build", s.path("volume"), "-o", s.path(site, "pds3")))
	}
	s.report("\nlean PDS4 products", "%v", middle(bundles))
	s.report("PDS3 products", "%v; %.2f times as long", middle(volumes), times(middle(volumes), middle(bundles)))
}

// pvlLoop prints the seconds of CPU that parsing takes, and how many labels pvl refuses.
const pvlLoop = `
import sys, time, pvl
texts, refused = [open(name, encoding="latin-1").read() for name in sys.argv[1:]], 0
start = time.process_time()
for text in texts:
    try: pvl.loads(text)
    except Exception: refused += 1
print(time.process_time() - start, refused)`

// BenchmarkPDS3Parse parses the labels of a real volume from memory, on one core.
func BenchmarkPDS3Parse(b *testing.B) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		b.Skip("set PDSSITE_PYTHON to a Python that has pvl to run this")
	}
	s := &suite{B: b}
	var names []string
	var texts [][]byte
	must(0, filepath.WalkDir(testenv.Corpus(b, "pds3", "gp_0001"), func(name string, _ fs.DirEntry, err error) error {
		if pds3.IsLabelName(name) {
			names, texts = append(names, name), append(texts, must(os.ReadFile(name)))
		}
		return err
	}))
	const rounds = 20
	start := time.Now()
	for range rounds {
		for _, text := range texts {
			must(odl.Parse(text))
		}
	}
	ours := time.Since(start).Seconds() / rounds
	printed := strings.Fields(s.run(nil, python, append([]string{"-W", "ignore", "-c", pvlLoop}, names...)...).output)
	theirs := must(strconv.ParseFloat(printed[0], 64))
	s.report("\nparsing "+strconv.Itoa(len(texts))+" labels", "%.4f s", ours)
	s.report("pvl", "%.1f s, and refuses %s; %.0f times as long", theirs, printed[1], theirs/ours)
}
