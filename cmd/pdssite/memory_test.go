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

func TestALargeHeapIsCollectedBeforeItPassesAGibibyte(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	budgetMemory(buildBudget)
	live := make([]byte, 600<<20) // never touched, so it takes no real memory
	runtime.GC()
	goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
	metrics.Read(goal)
	runtime.KeepAlive(live)
	if next := goal[0].Value.Uint64(); next > 1<<30 {
		t.Errorf("600 MiB may grow to %d MiB", next>>20)
	}
}
