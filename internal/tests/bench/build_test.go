//go:build bench

package bench

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/demo"
)

var builtLine = regexp.MustCompile(`(\d+) files \(\d+ changed\), ([\d.]+) MB`)

// sizeOf reads what a build says of its site.
func sizeOf(build cost) (files int, bytes float64) {
	found := builtLine.FindStringSubmatch(build.output)
	return must(strconv.Atoi(found[1])), must(strconv.ParseFloat(found[2], 64)) * 1e6
}

func (s *suite) build(site string, environment ...string) cost {
	args := []string{"build", s.path("bundle"), "--schemas", s.schemas, "-o", s.path(site)}
	if *alone {
		args = append(args, "--data-url", "https://example.org/data/")
	}
	return s.run(environment, *program, args...)
}

func (s *suite) builds() cost {
	// Short builds vary by a fifth, so they are repeated, in turn with those on one core.
	fulls, singles := []cost{s.build("site")}, []cost(nil)
	for i := 0; *products <= 20000 && i < 3; i++ {
		if i > 0 {
			fulls = append(fulls, s.build(fmt.Sprint("again-", i)))
		}
		singles = append(singles, s.build(fmt.Sprint("single-", i), "GOMAXPROCS=1"))
	}
	full := middle(fulls)
	files, bytes := sizeOf(full)
	each := float64(*products)
	s.report("build, with validation", "%v; %.3f ms a product", full, full.wall.Seconds()*1e3/each)
	s.report("  the site, for each product", "%.2f files, %.1f kB", float64(files)/each, bytes/1e3/each)
	s.report("validate", "%v", s.validate())
	if singles != nil {
		single := middle(singles)
		s.report("build on one core", "%v; all cores are %.2f times as fast", single, times(single, full))
	}
	return full
}

func middle(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) })
	return costs[len(costs)/2]
}

func (s *suite) rebuilds(full cost) {
	s.rebuild(full, "nothing changed")
	labels := must(filepath.Glob(s.path("bundle", "data_camera", "*", "*.xml")))
	edited := labels[len(labels)/2]
	must(0, os.WriteFile(edited, bytes.Replace(must(os.ReadFile(edited)), []byte("<title>"), []byte("<title>Revised "), 1), 0o666))
	s.rebuild(full, "one label edited")
	must(0, demo.Extend(s.Context(), s.path("bundle"), *products, *products/100))
	s.rebuild(full, "1% added")
}

// floor copies the bundle, and writes as many more files as the site has, of its average size.
func (s *suite) floor(full cost) {
	syscall.Sync()
	start := time.Now()
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	files, size := sizeOf(full)
	must(0, fs.WalkDir(os.DirFS(s.path("bundle")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return cmp.Or(err, os.MkdirAll(s.path("floor", name), 0o777))
		}
		files, size = files-1, size-float64(must(entry.Info()).Size())
		group.Go(func() error {
			return os.WriteFile(s.path("floor", name), must(os.ReadFile(s.path("bundle", name))), 0o666)
		})
		return nil
	}))
	const folders = 4096
	content := make([]byte, int(size)/files)
	for folder := range folders {
		group.Go(func() error {
			dir := s.path("floor", strconv.Itoa(folder))
			err := os.Mkdir(dir, 0o777)
			for file := folder; file < files && err == nil; file += folders {
				err = os.WriteFile(filepath.Join(dir, fmt.Sprint(file, ".html")), content, 0o666)
			}
			return err
		})
	}
	must(0, group.Wait())
	floor := cost{wall: time.Since(start)}
	s.report("floor", "%7.2f s; the build takes %.1f times as long", floor.wall.Seconds(), times(full, floor))
}

func (s *suite) xmllint() {
	must(0, os.WriteFile(s.path("all.xsd"), demo.Schema(s.schemas), 0o666))
	script := `find "$1" -path '*/part_*/*.xml' -print0 | xargs -0 xmllint --nonet --noout --schema "$2" 2>/dev/null`
	s.report("xmllint, XSD alone", "%v", s.run(nil, "sh", "-c", script, "sh", s.path("bundle"), s.path("all.xsd")))
}
