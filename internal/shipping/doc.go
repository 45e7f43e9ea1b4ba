// Package shipping has only tests: of the real program and its sites on media, on
// web hosts, across releases, and when the machine or the input lets them down.
package shipping
