package bundle

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyLabelsWhoseFilesChangedAreReadAgain(t *testing.T) {
	dir, options := sample().write(t), Options{Memory: filepath.Join(t.TempDir(), "labels")}
	readAgain := func() (paths []string) {
		time.Sleep(25 * time.Millisecond) // a file changed a moment ago is never remembered
		for _, product := range read(t, options, dir).labels {
			if !product.is(recalled) {
				paths = append(paths, product.file.Path())
			}
		}
		return paths
	}
	all := readAgain()
	if again := readAgain(); len(all) < 3 || again != nil {
		t.Fatalf("of %v, these were read again: %v", all, again)
	}
	archive := read(t, options, dir)
	last := archive.labels[len(archive.labels)-1]
	detail := load(t, archive, last)
	data := filepath.Join(dir, detail.Files[0].Path[len(archive.Roots[0].Name):])
	if err := os.WriteFile(data, make([]byte, detail.Files[0].Size), 0o666); err != nil || detail.Label == nil {
		t.Fatal(err, detail)
	}
	if again := readAgain(); len(again) != 1 || again[0] != last.file.Path() {
		t.Errorf("after a change to %s, these were read again: %v", data, again)
	}
}
