package main

import "testing"

func TestHeapGrowsByAFixedAmountWhileSmallAndByAShareWhenLarge(t *testing.T) {
	for live, want := range map[uint64]int{0: 1200, 48 << 20: 100, 1 << 30: minGCPercent} {
		if got := gcPercent(live); got != want {
			t.Errorf("gcPercent(%d) = %d, want %d", live, got, want)
		}
	}
}
