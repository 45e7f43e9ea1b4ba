package main

import "testing"

func TestHeapGrowsFreelyWhileSmallAndLittleNearItsBudget(t *testing.T) {
	for live, want := range map[uint64]int{0: 2400, 48 << 20: 300, 900 << 20: 50, 2 << 30: minGCPercent} {
		if got := gcPercent(live); got != want {
			t.Errorf("gcPercent(%d) = %d, want %d", live, got, want)
		}
	}
}
