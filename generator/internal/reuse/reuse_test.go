package reuse_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/layout"
)

// build makes one page from an input, and reports whether that took any work.
func build(t *testing.T, dir, input string) (worked bool) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	update, err := output.Begin(dir, nil)
	check(err)
	defer update.Close()
	site := &output.Builder{Update: update, Cache: reuse.Open(dir)}
	defer site.Cache.Close()
	check(update.Write("site.json", nil))
	check(update.Write(layout.Module, nil))
	digest := reuse.NewDigest()
	digest.Text(input)
	check(site.Make(digest.Sum(), func(files output.Files) error {
		worked = true
		return files.Write("page", []byte(input))
	}))
	_, err = update.Commit(nil)
	check(err)
	site.Cache.Tidy()
	if page, _ := os.ReadFile(filepath.Join(dir, "page")); string(page) != input {
		t.Errorf("the page has %q, want %q", page, input)
	}
	return worked
}

func TestWorkIsDoneOnlyWhenItsInputsOrFilesChange(t *testing.T) {
	t.Setenv(reuse.Variable, t.TempDir())
	dir := t.TempDir()
	if !build(t, dir, "a") || build(t, dir, "a") || !build(t, dir, "b") || build(t, dir, "b") {
		t.Error("work was not done exactly when the input changed")
	}
	if os.Remove(filepath.Join(dir, "page")) != nil || !build(t, dir, "b") {
		t.Error("a lost file was not made again")
	}
	t.Setenv(reuse.Variable, "off")
	if !build(t, dir, "b") {
		t.Error("a cache that is off was used")
	}
}

func TestOldEntriesAndTheCachesOfRemovedSitesGo(t *testing.T) {
	root, kept, removed := t.TempDir(), t.TempDir(), t.TempDir()
	t.Setenv(reuse.Variable, root)
	build(t, removed, "a")
	build(t, kept, "a")
	if err := os.RemoveAll(removed); err != nil {
		t.Fatal(err)
	}
	build(t, kept, "b")
	if files, _ := filepath.Glob(filepath.Join(root, "*", "*")); len(files) != 2 {
		t.Errorf("the caches hold %v, want one entry and its owner's name", files)
	}
}

func TestTheCacheOfAFirstBuildStaysWhileItRuns(t *testing.T) {
	t.Setenv(reuse.Variable, t.TempDir())
	first, other := reuse.Open(filepath.Join(t.TempDir(), "not yet")), t.TempDir()
	first.Store(reuse.Key{1}, "entry")
	build(t, other, "a")
	if !first.Load(reuse.Key{1}, new(string)) {
		t.Error("another site's build removed it")
	}
	first.Close()
	build(t, other, "a")
	if first.Load(reuse.Key{1}, new(string)) {
		t.Error("it stays, though its build ended without a site")
	}
}

func TestAnotherProgramsWorkIsNotUsed(t *testing.T) {
	t.Setenv(reuse.Variable, t.TempDir())
	dir := t.TempDir()
	build(t, dir, "a")
	reuse.BeAnotherProgram(t)
	if !build(t, dir, "a") {
		t.Error("it was used")
	}
}
