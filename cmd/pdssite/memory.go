package main

import (
	"os"
	"runtime/debug"
)

// The memory that the runtime keeps within, while what is live allows it.
const (
	buildBudget   = 960 << 20 // leaves room, within 1 GiB, for the program itself
	servingBudget = 768 << 20
	tableBudget   = 220 << 20 // and within 300 MiB
)

// budgetMemory lets the heap grow sixfold between collections, up to a budget. A label's tree
// is garbage within a millisecond, so Go's rule of letting it double collects without pause.
func budgetMemory(budget int64) {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(500)
		debug.SetMemoryLimit(budget)
	}
}
