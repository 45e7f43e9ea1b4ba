package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// The memory that the runtime keeps within, while what is live allows it.
const (
	buildBudget   = 960 << 20 // leaves room, within 1 GiB, for the program itself
	servingBudget = 768 << 20
	tableBudget   = 220 << 20 // and within 300 MiB
)

// leastRoom is how far, in percent, the heap may always grow beyond what is live. With
// less, collections follow one another without pause.
const leastRoom = 40

var memoryBudget atomic.Int64

// budgetMemory lets the heap grow sixfold between collections, up to a budget. A label's tree
// is garbage within a millisecond, so Go's rule of letting it double collects without pause.
func budgetMemory(budget int64) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(500)
	debug.SetMemoryLimit(budget)
	if memoryBudget.Swap(budget) == 0 {
		followLiveHeap()
	}
}

// followLiveHeap sets the limit, now and after every collection.
func followLiveHeap() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetMemoryLimit(max(memoryBudget.Load(), int64(live[0].Value.Uint64())*(100+leastRoom)/100))
	runtime.AddCleanup(new(*byte), func(struct{}) { followLiveHeap() }, struct{}{})
}
