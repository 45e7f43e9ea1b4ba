package output

import (
	"strconv"
	"testing"
)

func TestATableGrowsPastWhatWasReserved(t *testing.T) {
	var table PathTable[int]
	if _, found := table.Get("0"); found {
		t.Error("an empty table has a key")
	}
	table.Reserve(100)
	const count = 5000
	for i := range count {
		if !table.Set(strconv.Itoa(i), -1) || table.Set(strconv.Itoa(i), i) {
			t.Fatalf("%d is not new once", i)
		}
	}
	for i := range 2 * count {
		if value, found := table.Get(strconv.Itoa(i)); found != (i < count) || found && value != i {
			t.Fatalf("%d has %d, %t", i, value, found)
		}
	}
	if table.Len() != count {
		t.Errorf("it counts %d keys", table.Len())
	}
}
