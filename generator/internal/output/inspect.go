package output

import (
	"os"
	"path"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/layout"
)

// inspection learns which of the last build's files are as that left them. It starts with the
// update, so that it has the cores that other work leaves idle, and the disk's answers overlap.
type inspection struct {
	running sync.WaitGroup
	stopped atomic.Bool
	mutex   sync.Mutex
	// sizes has those of the regular files that have not been written since.
	sizes PathTable[int64]
}

// Files are inspected in runs, which mostly lie in one folder.
const inspectedRun, runsAtOnce = 256, 4

func (u *Update) inspect() {
	u.inspection.sizes.Reserve(u.old.table().Len())
	var runs errgroup.Group
	runs.SetLimit(runsAtOnce)
	var pending []string
	start := func(names []string) {
		runs.Go(func() error {
			u.inspectRun(names)
			return nil
		})
	}
	for file, err := range filesOn(u.sitePath(layout.ChecksumsFile), nil) {
		if err != nil || u.inspection.stopped.Load() { // what goes uninspected is written again
			break
		}
		pending = append(pending, file.Path)
		if len(pending) == inspectedRun {
			start(pending)
			pending = make([]string, 0, inspectedRun)
		}
	}
	start(pending)
	_ = runs.Wait()
}

// inspectRun opens each folder once, as following a whole path costs more than the look at its end.
func (u *Update) inspectRun(names []string) {
	for dir, within := range byFolder(names) {
		folder, err := os.OpenRoot(u.sitePath(dir))
		if err != nil {
			continue
		}
		for _, name := range within {
			if info, err := folder.Lstat(path.Base(name)); err == nil && info.Mode().IsRegular() && !info.ModTime().After(u.oldTime) {
				u.inspection.note(name, info.Size())
			}
		}
		_ = folder.Close()
	}
}

// byFolder groups paths by the folder that they lie in.
func byFolder(names []string) map[string][]string {
	groups := map[string][]string{}
	for _, name := range names {
		dir, _ := path.Split(name)
		groups[dir] = append(groups[dir], name)
	}
	return groups
}

func (i *inspection) note(name string, size int64) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.sizes.Set(name, size)
}

// found waits for the inspection's end.
func (i *inspection) found(file File) bool {
	i.running.Wait()
	size, untouched := i.sizes.Get(file.Path)
	return untouched && size == file.Size
}

// stop also forgets what was found.
func (i *inspection) stop() {
	i.stopped.Store(true)
	i.running.Wait()
	i.sizes = PathTable[int64]{}
}
