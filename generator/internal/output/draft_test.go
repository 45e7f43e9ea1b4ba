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
	dir, text := t.TempDir(), strings.Repeat("x", MinDraft)
	original := filepath.Join(t.TempDir(), "large")
	check(t, os.WriteFile(original, []byte(text), 0o666))
	copyAs := func(name string, unchanged bool) (opens, drafts int) {
		update, err := stage(t, dir, site(nil))
		check(t, err)
		source := Source{File: new(input.File), Size: MinDraft, Unchanged: func() bool { return unchanged }, Open: func() (input.Content, error) {
			opens++
			return os.Open(original)
		}}
		if source.MD5, err = update.Measure(t.Context(), source); err != nil || source.MD5 != md5.Sum([]byte(text)) {
			t.Fatalf("measured %x, %v", source.MD5, err)
		}
		waiting, _ := os.ReadDir(update.workPath(draftsFolder))
		check(t, update.Copy(t.Context(), name, source))
		_, err = update.Commit()
		check(t, err)
		check(t, update.Close())
		expectFiles(t, dir, site(files{name: text}))
		return opens, len(waiting)
	}
	if opens, drafts := copyAs("archive/a", true); opens != 1 || drafts != 1 {
		t.Errorf("a new file was opened %d times, with %d drafts", opens, drafts)
	}
	if opens, drafts := copyAs("archive/a", true); opens != 1 || drafts != 0 {
		t.Errorf("a published file was opened %d times, and left %d drafts on the disk", opens, drafts)
	}
	text = strings.Repeat("y", MinDraft)
	check(t, os.WriteFile(original, []byte(text), 0o666))
	if opens, _ := copyAs("archive/a", false); opens != 2 {
		t.Errorf("a file that may have changed was opened %d times", opens)
	}
}
