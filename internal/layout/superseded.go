package layout

import "regexp"

// Superseded returns the folder that holds, beside its old place, what a later release
// has replaced. It is one that only the key has, and ends in a slash.
func Superseded(name, key string) string { return "superseded/" + Stem(name, key) + "/" }

var supersededFolder = regexp.MustCompile(`/superseded/[^/]+-[0-9a-f]{12}/`)

// WithoutSuperseded returns the path that a file had before it was put aside.
func WithoutSuperseded(path string) string { return supersededFolder.ReplaceAllString(path, "/") }
