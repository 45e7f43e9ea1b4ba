package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
)

func write(t *testing.T, elements ...string) {
	path := filepath.Join(elements...)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(time.Now().String()), 0o666) != nil {
		t.Fatal("cannot write", path)
	}
}

func noticed(t *testing.T, w *Watcher, patience time.Duration) bool {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	return w.Wait(ctx) == nil
}

func TestChangesAreNoticedByEventsAndPastTheSystemsLimitByPolling(t *testing.T) {
	for _, limit := range []int{100, 3} {
		t.Run(fmt.Sprint(limit, " watches"), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			input, settings, polling := filepath.Join(dir, "input"), filepath.Join(dir, "settings"), false
			write(t, input, "label")
			w := start([]string{input, settings}, filepath.Join(input, "site"), func(error) { polling = true },
				func(events *fsnotify.Watcher, dir string) error {
					if len(events.WatchList()) >= limit {
						return syscall.ENOSPC
					}
					return events.Add(dir)
				})
			defer w.Close()
			for _, change := range []struct {
				name string
				make func()
			}{
				{"a burst into new folders", func() {
					for i := range 50 {
						write(t, input, "new", "deep", fmt.Sprint(i))
					}
				}},
				{"an edit in a new folder", func() { write(t, input, "new", "deep", "1") }},
				{"a save by renaming", func() { write(t, dir, "draft"); _ = os.Rename(filepath.Join(dir, "draft"), settings) }},
			} {
				change.make()
				if !noticed(t, w, time.Minute) {
					t.Fatalf("%s went unnoticed", change.name)
				}
			}
			write(t, input, "site", "page")
			write(t, dir, "neighbour")
			if noticed(t, w, 5*quiet) || polling != (limit == 3) {
				t.Errorf("a change was seen twice or in the wrong place, or polling is %v", polling)
			}
		})
	}
}

func TestAnInputWithinTheSitesFolderIsWatched(t *testing.T) {
	site := t.TempDir()
	write(t, site, "input", "label")
	w := New([]string{filepath.Join(site, "input")}, site, func(error) {})
	defer w.Close()
	write(t, site, "input", "another")
	if !noticed(t, w, 10*time.Second) {
		t.Error("a new label went unnoticed")
	}
}
