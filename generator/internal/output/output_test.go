package output

import (
	"crypto/md5"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/testenv"
)

type files map[string]string

func site(more files) files {
	all := files{"site.json": `{"format":1}`, layout.Module: "module"}
	maps.Copy(all, more)
	return all
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stage(t *testing.T, dir string, content files) (*Update, error) {
	t.Helper()
	update, err := Begin(dir, nil)
	check(t, err)
	for name, text := range content {
		if err == nil {
			err = update.Write(name, []byte(text))
		}
	}
	return update, err
}

func publishAll(t *testing.T, dir string, content files) Stats {
	t.Helper()
	update, err := stage(t, dir, content)
	check(t, err)
	stats, err := update.Commit(nil)
	check(t, err)
	check(t, update.Close())
	return stats
}

func expectFiles(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if inside, _ := os.ReadDir(filepath.Join(dir, name)); err == nil && entry.IsDir() && len(inside) == 0 {
			got[name] = "an empty folder"
		} else if err == nil && !entry.IsDir() && name != layout.ChecksumsFile {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			got[name] = string(data)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestAnUpdateTouchesOnlyWhatChanged(t *testing.T) {
	dir := t.TempDir()
	publishAll(t, dir, site(files{"same": "1", "changed": "1", "damaged": "1", "a/gone": "1", "was/folder": "1", "was-file": "1"}))
	past := time.Now().Add(-time.Hour).Truncate(time.Second)
	check(t, os.Chtimes(filepath.Join(dir, "same"), past, past))
	check(t, os.WriteFile(filepath.Join(dir, "damaged"), []byte("2"), 0o666))
	check(t, os.Chtimes(filepath.Join(dir, "damaged"), past, time.Now().Add(time.Second)))

	next := site(files{"same": "1", "changed": "2", "damaged": "1", "was": "2", "was-file/inside": "2"})
	stats := publishAll(t, dir, next)
	expectFiles(t, dir, next)
	if info, _ := os.Stat(filepath.Join(dir, "same")); !info.ModTime().Equal(past) || stats.Changed != 4 || stats.Files != 7 {
		t.Errorf("an unchanged file was rewritten: %+v", stats)
	}
}

func TestSomebodyElsesFilesAreNeverReplaced(t *testing.T) {
	for _, theirs := range []string{"index.html", "products", "index.html/inside", layout.ChecksumsFile} {
		dir := t.TempDir()
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, theirs)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, theirs), []byte("theirs"), 0o666))
		update, err := stage(t, dir, site(files{"index.html": "ours", "products/a/b.html": "ours"}))
		if err == nil {
			_, err = update.Commit(nil)
		}
		check(t, update.Close())
		entries, _ := os.ReadDir(dir)
		kept, _ := os.ReadFile(filepath.Join(dir, theirs))
		if err == nil || !strings.Contains(err.Error(), "not written by pdssite") || string(kept) != "theirs" || len(entries) != 1 {
			t.Errorf("with %s in the way: %v, leaving %v", theirs, err, entries)
		}
	}
}

func TestADroppedUpdateLeavesNoTrace(t *testing.T) {
	parent := t.TempDir()
	update, err := stage(t, filepath.Join(parent, "new", "site"), site(nil))
	check(t, err)
	check(t, update.Close())
	expectFiles(t, parent, files{".": "an empty folder"})
}

func TestASecondBuildIntoAFolderIsRefused(t *testing.T) {
	dir := t.TempDir()
	first, err := stage(t, dir, site(nil))
	check(t, err)
	if _, err := Begin(dir, nil); err == nil || !strings.Contains(err.Error(), "another pdssite") {
		t.Errorf("got %v", err)
	}
	_, err = first.Commit(nil)
	check(t, err)
	check(t, first.Close())
	expectFiles(t, dir, site(nil))
}

func TestAFileThatChangedSinceItWasCheckedFailsTheUpdate(t *testing.T) {
	original := filepath.Join(t.TempDir(), "data")
	check(t, os.WriteFile(original, []byte("now"), 0o666))
	update, err := stage(t, t.TempDir(), nil)
	check(t, err)
	defer update.Close()
	err = update.Copy(t.Context(), "archive/b/data", Source{
		Open: func() (input.Content, error) { return os.Open(original) }, Size: 3, MD5: md5.Sum([]byte("then")),
	})
	if err == nil || !strings.Contains(err.Error(), "b/data changed") {
		t.Errorf("got %v", err)
	}
}

func TestAListOfChecksumsCannotRemoveFilesElsewhere(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "site")
	publishAll(t, dir, site(nil))
	check(t, os.WriteFile(filepath.Join(parent, "precious"), nil, 0o666))
	list, _ := os.ReadFile(filepath.Join(dir, layout.ChecksumsFile))
	check(t, os.WriteFile(filepath.Join(dir, layout.ChecksumsFile), layout.Checksum{Path: "../precious"}.AppendLine(list), 0o666))
	update, err := Begin(dir, &Repair{Folders: []string{shard.Dir, layout.ProductsDir}})
	check(t, err)
	for name, text := range site(nil) {
		check(t, update.Write(name, []byte(text)))
	}
	_, err = update.Commit(nil)
	check(t, errors.Join(err, update.Close()))
	_, err = os.Stat(filepath.Join(parent, "precious"))
	check(t, err)
}

func TestMD5sumReadsTheChecksums(t *testing.T) {
	command := exec.Command(testenv.Program(t, "md5sum"), "--strict", "-c", layout.ChecksumsFile)
	command.Dir = t.TempDir()
	odd := site(files{"two  spaces é": "1", "back\\slash\nand line": "2"})
	publishAll(t, command.Dir, odd)
	if output, err := command.CombinedOutput(); err != nil || strings.Count(string(output), ": OK") != 4 ||
		publishAll(t, command.Dir, odd).Changed != 0 {
		t.Errorf("%v: %s", err, output)
	}
}

func TestALongListOfChecksumsIsSortedOnDisk(t *testing.T) {
	content := site(nil)
	for i := range 50 {
		content[fmt.Sprint("folder", i%7, "/", i)] = fmt.Sprint(i)
	}
	var lists []string
	usual := runLength
	defer func() { runLength = usual }()
	for _, runLength = range []int{usual, 6} {
		dir := t.TempDir()
		publishAll(t, dir, content)
		expectFiles(t, dir, content)
		list, _ := os.ReadFile(filepath.Join(dir, layout.ChecksumsFile))
		lists = append(lists, string(list))
	}
	if lists[0] != lists[1] || strings.Count(lists[0], "\n") != len(content) {
		t.Errorf("in memory:\n%s\non disk:\n%s", lists[0], lists[1])
	}
}

// A hard link stands in for a disk that ignores case: both spellings lead to one file.
func TestAFileWhoseNameChangesInCaseIsNoStrangers(t *testing.T) {
	dir := t.TempDir()
	publishAll(t, dir, site(files{"data/p.tab": "old"}))
	check(t, os.Link(filepath.Join(dir, "data/p.tab"), filepath.Join(dir, "data/P.tab")))
	publishAll(t, dir, site(files{"data/P.tab": "new"}))
	expectFiles(t, dir, site(files{"data/P.tab": "new"}))

	check(t, os.WriteFile(filepath.Join(dir, "data/p.tab"), []byte("mine"), 0o666))
	update, err := stage(t, dir, site(files{"data/p.tab": "newer"}))
	check(t, update.Close())
	if err == nil {
		t.Error("another file of that spelling was taken for ours")
	}
}

func TestACommitRecordThatIsCutShortRemovesNothing(t *testing.T) {
	dir := t.TempDir()
	publishAll(t, dir, site(files{"a.html": "a"}))
	check(t, os.Mkdir(filepath.Join(dir, layout.UpdateDir), 0o777))
	check(t, os.WriteFile(filepath.Join(dir, layout.UpdateDir, layout.ChecksumsFile), nil, 0o666))
	update, err := Begin(dir, nil)
	check(t, err)
	check(t, update.Close())
	expectFiles(t, dir, site(files{"a.html": "a"}))
}
