package mend

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
)

const contextLines = 3

// writeDiff writes a unified diff of two texts whose lines correspond one to one, but for any more at the end of one.
func writeDiff(w io.Writer, path string, before, after []byte) {
	old, mended := slices.Collect(bytes.Lines(before)), slices.Collect(bytes.Lines(after))
	oldCount, mendedCount := len(old), len(mended)
	old = append(old, make([][]byte, max(mendedCount-oldCount, 0))...)
	mended = append(mended, make([][]byte, max(oldCount-mendedCount, 0))...)
	var changed []int
	for i := range old {
		if !bytes.Equal(old[i], mended[i]) {
			changed = append(changed, i)
		}
	}
	fmt.Fprintf(w, "--- %s\n+++ %s\n", quote("a/"+path), quote("b/"+path))
	for len(changed) > 0 {
		n := 1
		for n < len(changed) && changed[n]-changed[n-1] <= 2*contextLines+1 {
			n++
		}
		at, end := max(changed[0]-contextLines, 0), min(changed[n-1]+contextLines+1, len(old))
		fmt.Fprintf(w, "@@ -%d,%d +%d,%d @@\n", min(at+1, oldCount), min(end, oldCount)-at, min(at+1, mendedCount), min(end, mendedCount)-at)
		for _, line := range changed[:n] {
			writeLines(w, ' ', old[at:line])
			writeLines(w, '-', old[line:line+1])
			writeLines(w, '+', mended[line:line+1])
			at = line + 1
		}
		writeLines(w, ' ', old[at:end])
		changed = changed[n:]
	}
}

func writeLines(w io.Writer, sign byte, lines [][]byte) {
	for _, line := range lines {
		if line == nil {
			continue
		}
		fmt.Fprintf(w, "%c%s", sign, line)
		if !bytes.HasSuffix(line, []byte("\n")) {
			fmt.Fprint(w, "\n\\ No newline at end of file\n")
		}
	}
}

// quote writes an unusual path as a C string, as diff and git do.
func quote(path string) string {
	isUnusual := func(r rune) bool { return r <= ' ' || r >= 0x7f || r == '"' || r == '\\' }
	if !strings.ContainsFunc(path, isUnusual) {
		return path
	}
	var quoted strings.Builder
	for _, b := range []byte(path) {
		if b != ' ' && isUnusual(rune(b)) {
			fmt.Fprintf(&quoted, `\%03o`, b)
		} else {
			quoted.WriteByte(b)
		}
	}
	return `"` + quoted.String() + `"`
}
