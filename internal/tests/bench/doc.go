// Package bench measures pdssite beside the programs that one would otherwise
// combine, on the same products in one run. `make bench` runs it, on Unix.
package bench
