package output

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/pdssite/pdssite/internal/layout"
)

func TestOnlyWhatTheNewListLacksIsGone(t *testing.T) {
	names := []string{"A", "a", "a\n", "a  b", "a/b", `a\n`, `a\\n`, "a\xff", "b", "c"}
	slices.Sort(names)
	u := &Update{dir: t.TempDir()}
	check(t, os.Mkdir(u.workPath(""), 0o777))
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		list := func(path string, shuffled bool) []string {
			some := slices.DeleteFunc(slices.Clone(names), func(string) bool { return random.IntN(3) == 0 })
			if shuffled {
				random.Shuffle(len(some), func(i, j int) { some[i], some[j] = some[j], some[i] })
			}
			var lines []byte
			for _, name := range some {
				lines = layout.Checksum{Path: name, MD5: [16]byte{byte(random.IntN(2))}}.AppendLine(lines)
			}
			check(t, os.WriteFile(path, lines, 0o666))
			return some
		}
		old, next := list(u.sitePath(layout.ChecksumsFile), seed%2 == 0), list(u.workPath(layout.ChecksumsFile), false)
		want := slices.DeleteFunc(old, func(name string) bool { return slices.Contains(next, name) })
		if left, err := u.unlisted(u.workPath(layout.ChecksumsFile)); err != nil || !slices.Equal(left.gone, want) {
			t.Fatalf("seed %d: %q are gone, %v; want %q", seed, left.gone, err, want)
		}
	}
}
