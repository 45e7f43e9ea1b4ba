package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The heap may grow between two collections by this many bytes or this share of
// what is live, whichever is more.
const (
	minHeadroom  = 48 << 20
	minGCPercent = 35
)

// paceCollector replaces Go's rule of letting the heap double. A label's tree is
// garbage within a millisecond, so on a small archive that rule collects without
// pause, and on a million products it doubles the memory.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
		// The next collection frees this object, and so calls adjust again.
		runtime.AddCleanup(new(*byte), adjust, struct{}{})
	}
	adjust(struct{}{})
}

func gcPercent(live uint64) int {
	const smallestHeap = 4 << 20 // the runtime scales this by the percentage too
	return max(int(100*minHeadroom/max(live, smallestHeap)), minGCPercent)
}
