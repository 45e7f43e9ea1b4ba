package program

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/wasmbuild"
)

// scratch holds the program and its caches, where any user can read them.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "pdssite-shipping-"); err == nil {
		err = os.Chmod(scratch, 0o755)
	}
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

var compile = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", scratch, "../../../cmd/pdssite").CombinedOutput()
})

func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	if output, err := compile(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	cmd := exec.Command(filepath.Join(scratch, "pdssite"), args...)
	cmd.Env = append(os.Environ(), wasmbuild.CacheVariable+"="+filepath.Join(scratch, "engines"),
		"PDSSITE_BUILD_CACHE="+filepath.Join(scratch, "builds"))
	return cmd
}

// pdssite runs the program, demands an exit status, and returns both its outputs.
func pdssite(t *testing.T, status int, args ...string) string {
	t.Helper()
	return finish(t, status, command(t, args...))
}

func finish(t *testing.T, status int, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %v, want status %d\n%s", cmd.Args, err, status, output)
	}
	return string(output)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(output, part) {
			t.Errorf("no %q in:\n%.3000s", part, output)
		}
	}
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(data)
}

// example writes the example bundle with some more files, which pdssite.toml here publishes, and says where its site goes.
func example(t *testing.T, products int, more map[string]string) (bundle, site string) {
	t.Helper()
	dir := t.TempDir()
	bundle, site = filepath.Join(dir, "bundle"), filepath.Join(dir, "site")
	must(t, demo.Write(t.Context(), bundle, products))
	for name, content := range more {
		write(t, bundle, name, content)
	}
	return bundle, site
}

func built(t *testing.T, products int, more map[string]string) (bundle, site string) {
	t.Helper()
	bundle, site = example(t, products, more)
	pdssite(t, 0, "build", bundle, "-o", site)
	return bundle, site
}

func contents(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = os.ReadFile(filepath.Join(dir, name))
		}
		return err
	}))
	return files
}

// expectSame compares two sets of files, but for those named.
func expectSame(t *testing.T, got, want map[string][]byte, except ...string) {
	t.Helper()
	all := maps.Clone(got)
	maps.Copy(all, want)
	for name := range all {
		one, has := got[name]
		if other, wanted := want[name]; !slices.Contains(except, name) && (has != wanted || !bytes.Equal(one, other)) {
			t.Errorf("%s differs (present %t, wanted %t)", name, has, wanted)
		}
	}
}

// searchIn opens the page of the first result for a word, which must be in its identifier.
func searchIn(t *testing.T, tab *browser.Tab, root, word string) {
	t.Helper()
	tab.Go(root + "search/index.html?q=" + word)
	tab.WaitFor(`document.querySelector("#results a[href*='products/']")`)
	tab.Go(browser.Eval[string](tab, `document.querySelector("#results a[href*='products/']").href`))
	expect(t, browser.Eval[string](tab, `document.querySelector(".identifier code").textContent`), word)
	tab.CheckClean(root)
}
