//go:build bench

package bench

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
)

var (
	products = flag.Int("products", 10000, "how many products the bundle has")
	alone    = flag.Bool("alone", false, "leave out the peers and the floor, and use --data-url: for a million products")
	program  = flag.String("pdssite", "../../../bin/pdssite", "the program to measure")
	peerGiB  = flag.Int("peer-memory", 16, "the GiB that Pagefind may take; it makes several indexes where one would need more")
	scratch  = flag.String("dir", "", "a folder to work in and keep, whose bundle is used if it has one")
)

// suite is one run.
type suite struct {
	*testing.B
	dir, schemas string
}

func (s *suite) path(elements ...string) string {
	return filepath.Join(append([]string{s.dir}, elements...)...)
}

func (s *suite) report(measure, format string, args ...any) {
	fmt.Printf("%-46s %s\n", measure, fmt.Sprintf(format, args...))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func BenchmarkBesidePeers(b *testing.B) {
	if *inStore {
		b.Skip("leave out -store to run this")
	}
	s := &suite{B: b, dir: *scratch, schemas: testenv.Corpus(b, "schemas")}
	if s.dir == "" {
		s.dir = b.TempDir()
	}
	if !*alone {
		for _, peer := range []string{"hugo", "pagefind", "xmllint"} {
			testenv.Program(b, peer)
		}
	}
	if _, err := os.Stat(s.path("bundle")); err != nil {
		must(0, demo.Write(b.Context(), s.path("bundle"), *products))
	}
	fmt.Printf("\n%d products, %d cores\n", *products, runtime.NumCPU())
	full := s.builds()
	s.coldQueries()
	if *alone {
		s.inBrowser(nil)
		return
	}
	s.floor(full)
	s.xmllint()
	s.inBrowser(s.hugoAndPagefind(full))
	s.serving()
	s.rebuilds(full)
}

// cost is what running a program took.
type cost struct {
	wall, cpu time.Duration
	memory    int64 // its peak, in bytes
	output    string
}

func (c cost) String() string {
	return fmt.Sprintf("%7.2f s, %7.2f s of CPU, %5d MiB", c.wall.Seconds(), c.cpu.Seconds(), c.memory>>20)
}

func times(slow, fast cost) float64 {
	return float64(slow.wall) / float64(fast.wall)
}

func (s *suite) run(environment []string, name string, args ...string) cost {
	// On Linux a child's peak memory starts at its parent's, so that is reset.
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	syscall.Sync() // so that no step pays for writing out the last one's files
	command := exec.Command(name, args...)
	command.Env = append(append(os.Environ(), "PDSSITE_BUILD_CACHE="+s.path("cache")), environment...)
	start := time.Now()
	output, err := command.CombinedOutput()
	if err != nil {
		s.Fatalf("%s: %v\n%s", name, err, output[max(len(output)-2000, 0):])
	}
	state := command.ProcessState
	peak := state.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), peak, string(output)}
}
