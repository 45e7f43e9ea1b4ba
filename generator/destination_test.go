package generator_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/layout"
)

func TestALargeFileIsCopiedWhileItIsChecked(t *testing.T) {
	files := bundletest.Sample()
	files.AddScan("large", "")
	files["data/large.txt"] = strings.Repeat("more than its label says\r\n", 50_000)
	bundle, site := files.Write(t), filepath.Join(t.TempDir(), "site")

	options := generator.BuildOptions{Output: site, Strict: true}
	options.Inputs = []string{bundle}
	if _, err := generator.Build(t.Context(), options); err == nil {
		t.Fatal("a strict build passed a file of the wrong size")
	}
	if _, err := os.Stat(site); err == nil {
		t.Error("a refused build left a folder")
	}

	site = filepath.Join(t.TempDir(), "site") // with no results to recall
	var once sync.Once
	var early []string
	options.Output, options.Strict, options.Progress = site, false, func(stage string, _, _ int) {
		if stage == "Writing pages" {
			once.Do(func() { early = must(filepath.Glob(filepath.Join(site, layout.UpdateDir, "drafts", "*"))) })
		}
	}
	build(t, options, bundle)
	if len(early) != 1 {
		t.Errorf("before publishing began, the copies were %v", early)
	}
	copies := must(filepath.Glob(filepath.Join(site, "archive", "*", "data", "large.txt")))
	if len(copies) != 1 || readFile(copies[0], "") != files["data/large.txt"] {
		t.Errorf("the site's copies, %v, are not the file", copies)
	}
	if _, err := os.Stat(filepath.Join(site, layout.UpdateDir)); err == nil {
		t.Error("the update's folder was left behind")
	}
}
