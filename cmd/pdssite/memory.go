package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// Between two collections the heap may grow by three times what is live, and by
// at least minHeadroom, but the process stays within its budget. Where what is live
// nearly fills that, it gets leastRoom more. The further it is past the budget, the
// less is gained by thrift, so the room grows again, up to half of what is live.
const (
	minHeadroom = 96 << 20
	leastRoom   = 64 << 20
	// buildBudget leaves room, within 768 MiB, for the program itself.
	buildBudget = 720 << 20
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
	room := min(leastRoom+max(live-budget, 0), live/2)
	const smallestHeap = 4 << 20 // the runtime scales this by the percentage too
	return int(100 * max(3*live, minHeadroom) / max(live, smallestHeap)), max(budget, live+room)
}
