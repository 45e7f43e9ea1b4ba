package read_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
)

func TestOnlyLabelsWhoseFilesChangedAreReadAgain(t *testing.T) {
	dir, options := bundletest.Sample().Write(t), read.Options{Cache: filepath.Join(t.TempDir(), "labels")}
	readAgain := func() (paths []string) {
		time.Sleep(25 * time.Millisecond) // a file changed a moment ago is never remembered
		for _, product := range bundletest.Read(t, options, dir).Labels {
			if !product.Is(archive.Recalled) {
				paths = append(paths, product.File.Path())
			}
		}
		return paths
	}
	all := readAgain()
	if again := readAgain(); len(all) < 3 || again != nil {
		t.Fatalf("of %v, these were read again: %v", all, again)
	}
	a := bundletest.Read(t, options, dir)
	last := a.Labels[len(a.Labels)-1]
	detail := bundletest.Load(t, a, last)
	data := filepath.Join(dir, detail.Files[0].Path[len(a.Folders[0].Name):])
	if err := os.WriteFile(data, make([]byte, detail.Files[0].Size), 0o666); err != nil || detail.Label == nil {
		t.Fatal(err, detail)
	}
	if again := readAgain(); len(again) != 1 || again[0] != last.File.Path() {
		t.Errorf("after a change to %s, these were read again: %v", data, again)
	}
}
