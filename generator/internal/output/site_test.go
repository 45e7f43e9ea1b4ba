//go:build unix

package output_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// release is what a folder holds. Its copies are hard links, so files are compared without being read.
type release struct {
	files  map[string]fs.FileInfo
	answer string
}

func releaseIn(t *testing.T, site string) release {
	t.Helper()
	files := map[string]fs.FileInfo{}
	must(t, fs.WalkDir(os.DirFS(site), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == layout.UpdateDir {
			return fs.SkipDir
		} else if err != nil || entry.IsDir() {
			return err
		}
		files[name], err = entry.Info()
		return err
	}))
	var answer strings.Builder
	everything := server.Question{Site: site, Request: "api/search/1/products?limit=1000&fields=lidvid", Accept: "text/csv"}
	must(t, server.Ask(t.Context(), everything, &answer))
	return release{files, answer.String()}
}

func TestASiteWorksAtEachStepOfItsUpdate(t *testing.T) {
	t.Setenv("PDSSITE_BUILD_CACHE", "off")
	site, small, large := t.TempDir(), filepath.Join(t.TempDir(), "kestrel"), filepath.Join(t.TempDir(), "kestrel")
	must(t, demo.Write(t.Context(), small, 1))
	must(t, demo.Write(t.Context(), large, 1))
	must(t, demo.Extend(t.Context(), large, 1, 2))
	build := func(bundle, site string) {
		source := generator.Source{Inputs: []string{bundle}}
		_, err := generator.Build(t.Context(), generator.BuildOptions{Source: source, Output: site, AllowRemoval: true})
		must(t, err)
	}
	build(small, site)
	// The second update removes what the first added.
	for _, bundle := range []string{large, small} {
		old := releaseIn(t, output.LinkedCopy(t, site))
		var states []release
		var midway string
		output.AtEachStep(func() { build(bundle, site) }, func() {
			crawl.Links(t, site)
			if t.Failed() {
				t.Fatalf("that was after %d steps", len(states))
			}
			states = append(states, releaseIn(t, site))
			if len(states) == 20 {
				midway = output.LinkedCopy(t, site)
			}
		})
		next := releaseIn(t, site)
		if old.answer == next.answer || midway == "" {
			t.Fatalf("the update changed too little, in %d steps", len(states))
		}
		for step, state := range states {
			state.expectMixOf(t, old, next, step)
		}
		build(bundle, midway)
		if !maps.EqualFunc(releaseIn(t, midway).files, next.files, os.SameFile) {
			t.Error("the next build did not just complete the update")
		}
	}
}

func (r release) expectMixOf(t *testing.T, old, next release, step int) {
	t.Helper()
	for name, file := range r.files {
		if !os.SameFile(file, old.files[name]) && !os.SameFile(file, next.files[name]) {
			t.Fatalf("after %d steps, %s is of neither release", step, name)
		}
	}
	if r.answer != old.answer && r.answer != next.answer {
		t.Fatalf("after %d steps, the answer is of neither release:\n%s", step, r.answer)
	}
}
