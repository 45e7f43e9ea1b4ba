// Package conformance holds only a test, which runs the cases of NASA's validate
// tool and compares verdicts. `make conformance` prints its results.
package conformance
