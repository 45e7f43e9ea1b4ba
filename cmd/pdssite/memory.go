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

// Once what is live takes fullShare percent of the budget, collections would follow one
// another without pause. The budget then becomes raisedShare percent of what is live.
const fullShare, raisedShare = 88, 140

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

// followLiveHeap raises a budget that is outgrown, now and after every collection.
func followLiveHeap() {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	if live := int64(sample[0].Value.Uint64()); live > memoryBudget.Load()*fullShare/100 {
		memoryBudget.Store(live * raisedShare / 100)
		debug.SetMemoryLimit(memoryBudget.Load())
	}
	runtime.AddCleanup(new(*byte), func(struct{}) { followLiveHeap() }, struct{}{})
}
