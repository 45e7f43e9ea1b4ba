package input

import (
	"fmt"
	"strings"
	"testing"
)

func TestKeysThatNoDiskCouldHoldAreUnusable(t *testing.T) {
	keys := tree{}
	for _, key := range []string{"a/../x", "a//x", "a/./x", "a/" + strings.Repeat("n", 256), "a/b/", "a/b", "a/c/x", "a/d"} {
		keys.add(key, Entry{Size: 1})
	}
	keys.add("a/c", Entry{})
	var got []string
	for _, entry := range keys.take("a") {
		got = append(got, fmt.Sprintf("%.4s %s", entry.Name, []string{"file", "folder", "unusable"}[entry.Kind]))
	}
	const want = "../x unusable, /x unusable, ./x unusable, nnnn unusable, b folder, b unusable, c folder, d file"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q", got)
	}
}
