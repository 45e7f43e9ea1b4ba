package relate_test

import (
	"fmt"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
)

// liveBytes returns what an archive of so many products keeps in memory.
func liveBytes(t *testing.T, products int) int {
	t.Helper()
	files, rows, disk := bundletest.Sample(), []string{}, fstest.MapFS{}
	for i := range products {
		name := fmt.Sprintf("scan_%07d", i)
		files.AddScan(name, bundletest.TargetArea("Mars", bundletest.MarsLID))
		rows = append(rows, "P,"+bundletest.ScanID(name))
	}
	files["data/notes.txt"] = "" // a file without a label has its folder searched for a volume's
	files["data/collection.csv"] = bundletest.Rows(rows...)
	for path, text := range files {
		disk["input/"+path] = &fstest.MapFile{Data: []byte(text)}
	}
	a, err := bundletest.Related(t.Context(), read.Options{FS: disk, Inputs: []string{"input"}, Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	_ = a.Close() // drops what only waits to be spilled
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // pools are emptied in two steps
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	with := heap()
	runtime.KeepAlive(a)
	defer runtime.KeepAlive(disk)
	return with - heap()
}

func TestAProductTakesLittleMemory(t *testing.T) {
	const few, many, most = 1000, 7000, 580
	if each := (liveBytes(t, many) - liveBytes(t, few)) / (many - few); each > most || each < most/2 {
		t.Errorf("each product keeps %d bytes, want at most %d: a million must fit in 1 GiB, with room to work in", each, most)
	}
}
