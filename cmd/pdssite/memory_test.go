package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
)

var garbage []byte

// collectionsFor counts the collections that 256 MiB of short-lived garbage cause.
func collectionsFor() uint64 {
	cycles := []metrics.Sample{{Name: "/gc/cycles/automatic:gc-cycles"}}
	runtime.GC()
	metrics.Read(cycles)
	before := cycles[0].Value.Uint64()
	for range 4096 {
		garbage = make([]byte, 64<<10)
	}
	metrics.Read(cycles)
	return cycles[0].Value.Uint64() - before
}

// heapGoal returns the size at which the runtime would collect, were this much alive.
func heapGoal(t *testing.T, live int64) int64 {
	t.Helper()
	kept := make([]byte, live) // never touched, so it takes no real memory
	percent, limit := pace(live)
	defer debug.SetGCPercent(debug.SetGCPercent(percent))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	runtime.GC()
	goal := []metrics.Sample{{Name: "/gc/heap/goal:bytes"}}
	metrics.Read(goal)
	runtime.KeepAlive(kept)
	return int64(goal[0].Value.Uint64())
}

func TestASmallHeapIsSeldomCollected(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	unpaced := collectionsFor()
	percent, _ := pace(0)
	debug.SetGCPercent(percent)
	if paced := collectionsFor(); paced > 4 || paced*4 > unpaced {
		t.Errorf("there were %d collections, and %d by Go's own rule", paced, unpaced)
	}
}

func TestALargeHeapStaysInTheBudgetWhileItCan(t *testing.T) {
	for _, each := range []struct{ live, least, most int64 }{{500, 640, 720}, {660, 670, 724}, {1600, 2100, 2400}} {
		if goal := heapGoal(t, each.live<<20) >> 20; goal < each.least || goal > each.most {
			t.Errorf("%d MiB may grow to %d MiB, want %d to %d", each.live, goal, each.least, each.most)
		}
	}
}
