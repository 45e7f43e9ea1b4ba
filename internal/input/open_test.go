package input

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFileThatBecomesALinkOutsideIsNotOpened(t *testing.T) {
	for _, swapped := range []string{"data", "data/a.txt"} {
		inside, outside := t.TempDir(), t.TempDir()
		for _, dir := range []string{inside, outside} {
			if err := errors.Join(os.Mkdir(filepath.Join(dir, "data"), 0o777),
				os.WriteFile(filepath.Join(dir, "data", "a.txt"), []byte(dir), 0o666)); err != nil {
				t.Fatal(err)
			}
		}
		roots, err := Open(t.Context(), []string{inside}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = roots[0].Close() })
		listed := roots[0].Top.Find("data/a.txt").File
		read := func() string {
			file, err := listed.Open()
			if err != nil {
				return ""
			}
			defer file.Close()
			data, _ := io.ReadAll(file)
			return string(data)
		}
		if got := read(); got != inside {
			t.Fatalf("read %q", got)
		}
		link := filepath.Join(inside, swapped)
		target, _ := filepath.Rel(filepath.Dir(link), filepath.Join(outside, swapped))
		if err := errors.Join(os.RemoveAll(link), os.Symlink(target, link)); err != nil {
			t.Fatal(err)
		}
		if got := read(); got != "" {
			t.Errorf("through a link at %s, read %q", swapped, got)
		}
	}
}
