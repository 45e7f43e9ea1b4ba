// Package watch tells when files have changed and come to rest.
package watch

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is how long files must rest, so that a burst of copies makes one change.
	quiet = 300 * time.Millisecond
	// longestWait ends the wait for a burst that goes on and on.
	longestWait = 30 * time.Second
)

// Watcher follows some files, and all that is below some folders.
type Watcher struct {
	paths    []string
	ignored  string
	fallback func(cause error)

	// events is nil once the system has refused more watches, and polled then has
	// the state that was last reported.
	events *fsnotify.Watcher
	add    func(*fsnotify.Watcher, string) error
	polled uint64
}

// New starts to watch paths, which need not exist. Of what is below ignored, only
// the paths that lie there are watched. If the system cannot watch them all, it
// calls fallback and polls.
func New(paths []string, ignored string, fallback func(cause error)) *Watcher {
	return start(paths, ignored, fallback, (*fsnotify.Watcher).Add)
}

// NewPolling is New for a disk that sends no events, such as one shared by NFS or SMB.
func NewPolling(paths []string, ignored string) *Watcher {
	w := over(paths, ignored)
	w.polled = w.state()
	return w
}

func over(paths []string, ignored string) *Watcher {
	w := &Watcher{ignored: resolved(ignored)}
	for _, path := range paths {
		w.paths = append(w.paths, resolved(path))
	}
	return w
}

func start(paths []string, ignored string, fallback func(error), add func(*fsnotify.Watcher, string) error) *Watcher {
	w := over(paths, ignored)
	w.fallback, w.add = fallback, add
	var err error
	if w.events, err = fsnotify.NewWatcher(); err != nil {
		w.poll(err)
	}
	for _, path := range w.paths {
		// An editor saves by replacing a file, which only the folder above it sees.
		w.follow(filepath.Dir(path))
		w.followTree(path)
	}
	return w
}

func resolved(path string) string {
	path, _ = filepath.Abs(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolved(parent), filepath.Base(path))
	}
	return path
}

func (w *Watcher) follow(dir string) {
	if w.events == nil {
		return
	}
	// A folder that is gone or closed has nothing to publish either.
	if err := w.add(w.events, dir); err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		w.poll(err)
	}
}

func (w *Watcher) followTree(path string) {
	w.walk(path, func(path string, entry fs.DirEntry) {
		if entry.IsDir() {
			w.follow(path)
		}
	})
}

func (w *Watcher) walk(path string, visit func(string, fs.DirEntry)) {
	_ = filepath.WalkDir(path, func(path string, entry fs.DirEntry, _ error) error {
		switch {
		case entry == nil:
		case w.matters(path):
			visit(path, entry)
		case entry.IsDir():
			return filepath.SkipDir
		}
		return nil
	})
}

func (w *Watcher) matters(path string) bool {
	return filepath.Base(path) != ".git" && slices.ContainsFunc(w.paths, func(watched string) bool {
		return within(watched, path) && (!within(w.ignored, path) || watched != w.ignored && within(w.ignored, watched))
	})
}

func within(dir, path string) bool {
	return path == dir || strings.HasPrefix(path, dir+string(os.PathSeparator))
}

// Wait returns once something has changed since the last call, or ctx has ended.
func (w *Watcher) Wait(ctx context.Context) error {
	var rested, overdue <-chan time.Time
	for w.events != nil {
		select {
		case event := <-w.events.Events:
			// Linking to a file changes its attributes, and a build may do that.
			if event.Op == fsnotify.Chmod || !w.matters(event.Name) {
				continue
			}
			if event.Has(fsnotify.Create) {
				w.followTree(event.Name)
			}
		case <-w.events.Errors: //nolint:errcheck // whatever the cause, events were lost, so any folder may be new
			for _, path := range w.paths {
				w.followTree(path)
			}
		case <-rested:
			return nil
		case <-overdue:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
		rested = time.After(quiet)
		if overdue == nil {
			overdue = time.After(longestWait)
		}
	}
	if rested != nil {
		return nil
	}
	return w.waitByPolling(ctx)
}

// Close stops watching.
func (w *Watcher) Close() {
	if w.events != nil {
		_ = w.events.Close()
		w.events = nil
	}
}
