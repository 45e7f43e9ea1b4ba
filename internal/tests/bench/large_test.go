//go:build bench

package bench

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var largeFiles = []struct {
	name  string
	files int
	file  func(*rand.Rand) observation
}{
	{"character", 20, func(r *rand.Rand) observation { return characterTable(r, 370_000, columns) }},
	{"delimited", 20, func(r *rand.Rand) observation { return delimitedTable(r, 430_000, columns, "") }},
	{"short-rows", 20, func(r *rand.Rand) observation { return characterTable(r, 2_000_000, shortColumns) }},
	{"short-delimited", 20, func(r *rand.Rand) observation { return delimitedTable(r, 2_100_000, shortColumns, "") }},
	{"short-statistics", 20, func(r *rand.Rand) observation { return characterTable(r, 2_000_000, boundedColumns) }},
	{"statistics", 20, func(r *rand.Rand) observation { return characterTable(r, 350_000, columnsWithStatistics) }},
	{"wide", 20, func(r *rand.Rand) observation { return characterTable(r, 74_000, wideColumns) }},
	{"wide-quoted", 20, func(r *rand.Rand) observation { return delimitedTable(r, 84_000, wideColumns, `"`) }},
	{"faulty-values", 20, func(r *rand.Rand) observation { return damaged(characterTable(r, 2_000_000, shortColumns), 'x') }},
	{"faulty-records", 20, func(r *rand.Rand) observation { return damaged(delimitedTable(r, 430_000, columns, ""), ',') }},
	{"binary", 20, func(r *rand.Rand) observation { return binaryTable(r, 1<<20) }},
	{"16-bit", 20, func(r *rand.Rand) observation { return wholeImage(r, 4096) }},
	{"real", 20, func(r *rand.Rand) observation { return realImage(r, 2896) }},
	{"one-table", 1, func(r *rand.Rand) observation { return characterTable(r, 20*370_000, columns) }},
}

// damaged puts another byte in the place of one decimal point in every 16 kB.
func damaged(o observation, with byte) observation {
	for part := range slices.Chunk(o.data, 16_000) {
		if at := bytes.IndexByte(part, '.'); at >= 0 {
			part[at] = with
		}
	}
	return o
}

func BenchmarkLargeFiles(b *testing.B) {
	for _, kind := range largeFiles {
		b.Run(kind.name, func(b *testing.B) {
			s, isNew := workload(b)
			if isNew {
				same := kind.file(seeded(0))
				writeBundle(s.path("bundle"), 0, kind.files, func(int) observation { return same }, "data_large")
			}
			status := "0"
			if strings.HasPrefix(kind.name, "faulty") {
				status = "1"
			}
			var ours, peers []cost
			for range 3 {
				peers = append(peers, s.run(nil, "sh", "-c", `find "$1" -name 'obs_*' ! -name '*.xml' -print0 | xargs -0 -n 1 -P "$2" md5sum`,
					"sh", s.path("bundle"), strconv.Itoa(runtime.NumCPU())))
				ours = append(ours, s.run(nil, "sh", "-c", `"$1" validate "$2" --schemas "$3"; [ $? = "$4" ]`,
					"sh", *program, s.path("bundle"), s.schemas, status))
			}
			s.report("\nmd5sum", "%v", middle(peers))
			s.report("validate", "%v; %.2f times as long, %.2f times the CPU", middle(ours), times(middle(ours), middle(peers)),
				float64(middle(ours).cpu)/float64(middle(peers).cpu))
		})
	}
}
