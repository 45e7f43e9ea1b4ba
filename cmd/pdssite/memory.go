package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// Between two collections the heap may grow by three times what is live, and by
// at least minHeadroom, but the process stays within its budget. An archive too
// large for that gets a fifth more than it keeps alive, at the cost of more time.
const (
	minHeadroom = 96 << 20
	buildBudget = 1470 << 20
	// servingBudget is for a process that only serves.
	servingBudget = 768 << 20
)

var serving atomic.Bool

// paceCollector replaces Go's rule of letting the heap double. A label's tree is
// garbage within a millisecond, so on a small archive that rule collects without
// pause, and on a million products it doubles the memory.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		percent, limit := pace(int64(live[0].Value.Uint64()))
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
		// The next collection frees this object, and so calls adjust again.
		runtime.AddCleanup(new(*byte), adjust, struct{}{})
	}
	adjust(struct{}{})
}

func pace(live int64) (gcPercent int, memoryLimit int64) {
	budget := int64(buildBudget)
	if serving.Load() {
		budget = servingBudget
	}
	const smallestHeap = 4 << 20 // the runtime scales this by the percentage too
	return int(100 * max(3*live, minHeadroom) / max(live, smallestHeap)), max(budget, live+live/5)
}
