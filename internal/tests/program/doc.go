// Package program tests the compiled program and its sites on media, on
// web hosts, across releases, and when the machine or the input lets them down.
package program
