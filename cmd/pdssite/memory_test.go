package main

import "testing"

func TestTheHeapGrowsFreelyWithinABudgetThatYieldsToHugeArchives(t *testing.T) {
	for live, want := range map[int64][2]int64{0: {2400, budget}, 900 << 20: {300, budget}, 5 << 30: {300, 6 << 30}} {
		if percent, limit := pace(live); int64(percent) != want[0] || limit != want[1] {
			t.Errorf("pace(%d) = %d, %d; want %d", live, percent, limit, want)
		}
	}
}
