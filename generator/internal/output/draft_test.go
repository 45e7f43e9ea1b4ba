package output

import (
	"crypto/md5"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/input"
)

func TestALargeFileIsReadOnceForItsChecksumAndItsCopy(t *testing.T) {
	dir, original := t.TempDir(), filepath.Join(t.TempDir(), "large")
	for _, each := range []struct {
		what, name, text, diskPath string
		unchanged                  bool
		opens, drafts              int
	}{
		{"a new file", "archive/a", "a", original, true, 1, 1},
		{"the same again", "archive/a", "a", original, true, 1, 0},
		{"the same under another name", "archive/b", "a", original, true, 2, 0},
		{"one that may have changed since", "archive/c", "c", original, false, 2, 1},
		{"one in a bucket or a packed delivery", "archive/d", "d", "", false, 1, 1},
	} {
		text, opens := strings.Repeat(each.text, MinDraft), 0
		check(t, os.WriteFile(original, []byte(text), 0o666))
		update, err := stage(t, dir, site(nil))
		check(t, err)
		source := Source{File: new(input.File), Size: MinDraft, DiskPath: each.diskPath, Unchanged: func() bool { return each.unchanged }}
		source.Open = func() (input.Content, error) {
			opens++
			return os.Open(original)
		}
		if source.MD5, err = update.Measure(t.Context(), each.name, source); err != nil || source.MD5 != md5.Sum([]byte(text)) {
			t.Fatalf("%s: measured %x, %v", each.what, source.MD5, err)
		}
		drafts, _ := os.ReadDir(update.workPath(draftsFolder))
		check(t, update.Copy(t.Context(), each.name, source))
		_, err = update.Commit(nil)
		check(t, err)
		check(t, update.Close())
		expectFiles(t, dir, site(files{each.name: text}))
		if opens != each.opens || len(drafts) != each.drafts {
			t.Errorf("%s was opened %d times and had %d drafts, want %d and %d", each.what, opens, len(drafts), each.opens, each.drafts)
		}
	}
}
