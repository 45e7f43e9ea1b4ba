package reuse

import "testing"

// BeAnotherProgram lasts until the test ends.
func BeAnotherProgram(t *testing.T) {
	own := program
	program = func() uint64 { return own() + 1 }
	t.Cleanup(func() { program = own })
}
