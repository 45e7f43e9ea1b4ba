//go:build bench

package bench

import (
	"bytes"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/testenv"
)

func seeded(number int) *rand.Rand { return rand.New(rand.NewPCG(1, uint64(number))) }

// workload returns a suite in a folder of its own, and whether its bundle is still to be written.
func workload(b *testing.B) (s *suite, isNew bool) {
	if *inStore || *alone {
		b.Skip("leave out -store and -alone to run this")
	}
	s = suiteOf(b)
	_, err := os.Stat(s.path("bundle"))
	return s, err != nil
}

func suiteOf(b *testing.B) *suite {
	s := &suite{B: b, dir: filepath.Join(*scratch, b.Name()), schemas: testenv.Corpus(b, "schemas")}
	if *scratch == "" {
		s.dir = b.TempDir()
	}
	return s
}

func (s *suite) validate() cost {
	return s.run(nil, *program, "validate", s.path("bundle"), "--schemas", s.schemas)
}

var leanCollections = []string{"data_camera", "data_radiometer", "data_spectrometer"}

func leanProduct(number int) observation {
	if number%len(leanCollections) == 0 {
		return wholeImage(seeded(number), 16)
	}
	return characterTable(seeded(number), 16, columns[:3])
}

var leaves = regexp.MustCompile(`<(\w+)[^<>]*>([^<]+)</`)

func BenchmarkLeanLabels(b *testing.B) {
	s, isNew := workload(b)
	testenv.Program(b, "hugo")
	testenv.Program(b, "pagefind")
	if isNew {
		writeBundle(s.path("bundle"), 0, *products, leanProduct, leanCollections...)
	}
	full := middle([]cost{s.build("site"), s.build("second"), s.build("third")})
	_, size := sizeOf(full)
	s.report("\nbuild, with validation", "%v; %.0f MB", full, size/1e6)
	for number, path := range must(filepath.Glob(s.path("bundle", "*", "*", "*.xml"))) {
		text := []byte("---\ntitle: " + filepath.Base(path) + "\n---\n| Name | Value |\n|---|---|\n")
		for _, leaf := range leaves.FindAllSubmatch(must(os.ReadFile(path)), -1) {
			text = fmt.Appendf(text, "| %s | %s |\n", leaf[1], leaf[2])
		}
		writeFile(s.path("hugo", "content", "products", fmt.Sprintf("%x", number%16), fmt.Sprint(number, ".md")), text)
	}
	s.peers(full)
}

func BenchmarkLeanRebuilds(b *testing.B) {
	if *inStore {
		b.Skip("leave out -store to run this")
	}
	s := suiteOf(b)
	must(0, os.RemoveAll(s.dir))
	count := 2 * *products
	writeBundle(s.path("bundle"), 0, count, leanProduct, leanCollections...)
	full := s.build("site")
	s.report(fmt.Sprint("\nbuild of ", count), "%v", full)
	edited := s.path("bundle", observation{collection: leanCollections[0], number: count / 6 * 3}.path()+".xml")
	writeFile(edited, bytes.Replace(must(os.ReadFile(edited)), []byte("<title>"), []byte("<title>Revised "), 1))
	s.rebuild(full, "one label edited")
	writeBundle(s.path("bundle"), count, count+count/100, leanProduct, leanCollections...)
	s.rebuild(full, "1% added")
	writeRelease(s.path("bundle"), 2, count+count/100, count+count/50, leanProduct, leanCollections...)
	s.rebuild(full, "1% added, in new versions")
}

func (s *suite) rebuild(full cost, what string) {
	time.Sleep(50 * time.Millisecond)
	start, changed := time.Now(), 0.0
	again := s.build("site")
	must(0, filepath.WalkDir(s.path("site"), func(_ string, entry fs.DirEntry, err error) error {
		if info := must(must(entry, err).Info()); !info.IsDir() && info.ModTime().After(start) {
			changed += float64(info.Size())
		}
		return nil
	}))
	_, size := sizeOf(again)
	s.report("rebuild, "+what, "%v; %.1f times as fast; %.2f%% of the bytes change", again, times(full, again), 100*changed/size)
}

// BenchmarkWordyLabels shows whether memory follows text.
func BenchmarkWordyLabels(b *testing.B) {
	s, isNew := workload(b)
	if isNew {
		writeBundle(s.path("bundle"), 0, 2000, func(number int) observation {
			o, random, words := leanProduct(number), seeded(number), make([]string, 500)
			for i := range words {
				for range 6 {
					words[i] += string(rune('a' + random.IntN(26)))
				}
			}
			o.description = strings.Join(words, " ")
			return o
		}, leanCollections...)
	}
	s.report("\nbuild", "%v", s.build("site"))
}
