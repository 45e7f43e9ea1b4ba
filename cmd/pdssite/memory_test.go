package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/demo"
)

func TestTheProgramCollectsFarLessOftenThanGoWould(t *testing.T) {
	bundle := filepath.Join(t.TempDir(), "bundle")
	if err := demo.Write(t.Context(), bundle, 400); err != nil {
		t.Fatal(err)
	}
	collections := func(percent string) int {
		program := exec.Command("pdssite", "validate", bundle) // TestMain puts it on the path
		program.Env = append(os.Environ(), "GODEBUG=gctrace=1", "GOGC="+percent, "GOMEMLIMIT=", "GOMAXPROCS=2", "PDSSITE_CACHE="+t.TempDir())
		trace, err := program.CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, trace)
		}
		return bytes.Count(trace, []byte(" MB goal"))
	}
	if ours, usual := collections(""), collections("100"); usual <= 2*ours {
		t.Errorf("there were %d collections, and %d with GOGC=100", ours, usual)
	}
}

func TestALargeHeapKeepsWithinAGibibyteWhileThatLeavesRoom(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	budgetMemory(buildBudget)
	for _, each := range []struct{ live, least, most uint64 }{{780, 800, 1024}, {1000, 1250, 1536}} {
		live := make([]byte, each.live<<20) // never touched, so it takes no real memory
		goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
		var next uint64
		// The limit is set a moment after a collection.
		for try := 0; try < 200 && (next < each.least || next > each.most); try++ {
			runtime.GC()
			time.Sleep(5 * time.Millisecond)
			metrics.Read(goal)
			next = goal[0].Value.Uint64() >> 20
		}
		runtime.KeepAlive(live)
		if next < each.least || next > each.most {
			t.Errorf("%d MiB may grow to %d MiB", each.live, next)
		}
		debug.FreeOSMemory()
	}
}
