package output

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/pdssite/pdssite/internal/layout"
)

// AtEachStep runs work, and calls look before each step of a commit. The folder is then as
// the death of the process would leave it, but for the lock.
func AtEachStep(work, look func()) {
	defer func(undisturbed func(), usual int) { beforeStep, removalsAtOnce = undisturbed, usual }(beforeStep, removalsAtOnce)
	beforeStep, removalsAtOnce = look, 1
	work()
}

// killedAtEachStep returns a copy of the folder for each step of the work.
func killedAtEachStep(t *testing.T, dir string, work func()) (left []string) {
	AtEachStep(work, func() { left = append(left, LinkedCopy(t, dir)) })
	return left
}

// LinkedCopy copies a folder by hard links, as an update writes into no file that exists.
func LinkedCopy(t *testing.T, from string) string {
	to := filepath.Join(t.TempDir(), "site")
	check(t, fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == path.Join(layout.UpdateDir, "lock"):
			return err
		case entry.IsDir():
			return os.Mkdir(filepath.Join(to, name), 0o777)
		}
		return os.Link(filepath.Join(from, name), filepath.Join(to, name))
	}))
	return to
}

// reopen does what the next build does first.
func reopen(t *testing.T, dir string) {
	t.Helper()
	update, err := Begin(dir, nil)
	check(t, err)
	check(t, update.Close())
}

func TestACommitAndItsRecoveryMayDieAtAnyStep(t *testing.T) {
	before := site(files{"page": "1", "same": "1", "old/deep/shard": "1", "kept/a": "1", "kept/gone": "1", "was/folder": "1", "was-file": "1"})
	after := site(files{
		"page": "2", "same": "1", "new/shard": "2", "kept/a": "2", "kept/b": "2", "was": "2", "was-file/inside": "2",
		"site.json": `{"format":1} `,
	})
	dir := t.TempDir()
	publishAll(t, dir, before)
	left := killedAtEachStep(t, dir, func() { publishAll(t, dir, after) })
	if len(left) < len(after) {
		t.Fatalf("the commit had only %d steps", len(left))
	}
	// The first step is the commit itself.
	reopen(t, left[0])
	expectFiles(t, left[0], before)
	for step, once := range left[1:] {
		t.Run(strconv.Itoa(step+1), func(t *testing.T) {
			twice := killedAtEachStep(t, once, func() { reopen(t, once) })
			for _, dir := range append(twice, once) {
				reopen(t, dir)
				expectFiles(t, dir, after)
				if stats := publishAll(t, dir, after); stats.Changed > 0 {
					t.Errorf("the list of checksums is wrong for %d files", stats.Changed)
				}
			}
		})
	}
}
