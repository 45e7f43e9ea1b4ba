package watch

import (
	"context"
	"fmt"
	"io/fs"
	"time"

	"github.com/cespare/xxhash/v2"
)

func (w *Watcher) poll(cause error) {
	w.Close()
	w.polled = w.state()
	w.fallback(cause)
}

// state returns a number that changes whenever any watched file does.
func (w *Watcher) state() uint64 {
	hash := xxhash.New()
	for _, path := range w.paths {
		w.walk(path, func(path string, entry fs.DirEntry) {
			if info, err := entry.Info(); err == nil && !entry.IsDir() {
				fmt.Fprintln(hash, path, info.Size(), info.ModTime().UnixNano())
			}
		})
	}
	return hash.Sum64()
}

// waitByPolling returns when a state differs from the last one reported, and the
// next look finds it unchanged.
func (w *Watcher) waitByPolling(ctx context.Context) error {
	for previous := w.polled; ; {
		began := time.Now()
		current := w.state()
		if current != w.polled && current == previous {
			w.polled = current
			return nil
		}
		previous = current
		select {
		case <-time.After(max(2*quiet, 4*time.Since(began))): // a huge archive must not keep a core busy
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
