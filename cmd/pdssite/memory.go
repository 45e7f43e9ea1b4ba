package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Between two collections the heap may grow by three times what is live, and by
// at least minHeadroom, as long as it stays within the budget. Past that it grows
// by a small share, at the cost of more time.
const (
	minHeadroom  = 96 << 20
	heapBudget   = 1350 << 20
	minGCPercent = 20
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
	headroom := min(max(3*int64(live), minHeadroom), heapBudget-int64(live))
	return max(int(100*headroom/int64(max(live, smallestHeap))), minGCPercent)
}
