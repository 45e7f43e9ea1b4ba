package deploy

import (
	"crypto/md5"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// siteOf writes the least that passes for a site, with files given as "PATH=CONTENT".
func siteOf(t *testing.T, files ...string) string {
	dir, contents := t.TempDir(), map[string]string{"site.json": "", layout.Module: ""}
	for _, file := range files {
		path, content, _ := strings.Cut(file, "=")
		contents[path] = content
	}
	var list []byte
	for _, path := range slices.Sorted(maps.Keys(contents)) {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, path)), 0o755))
		must(t, os.WriteFile(filepath.Join(dir, path), []byte(contents[path]), 0o644))
		list = layout.Checksum{Path: path, MD5: md5.Sum([]byte(contents[path]))}.AppendLine(list)
	}
	must(t, os.WriteFile(filepath.Join(dir, layout.ChecksumsFile), list, 0o644))
	return dir
}

func prepared(t *testing.T, to *memory, options Options) (*deployment, error) {
	options.Progress = func(string, int, int) {}
	d := &deployment{Options: options, folder: store.Folder(options.Site), bucket: to}
	must(t, d.readSite(t.Context()))
	return d, d.prepare(t.Context())
}

func deployTo(t *testing.T, to *memory, site string) *memory {
	d, err := prepared(t, to, Options{Site: site, AllowRemoval: true})
	must(t, err)
	must(t, d.carryOut(t.Context()))
	return to
}

// planOf returns the uploads in order, and then the removals, or else the refusal.
func planOf(t *testing.T, to *memory, options Options) string {
	options.AllowRemoval = true
	d, err := prepared(t, to, options)
	if err != nil {
		return err.Error()
	}
	var steps []string
	for _, file := range d.uploads {
		steps = append(steps, "+"+file.Path)
	}
	for _, path := range d.removals {
		steps = append(steps, "-"+path)
	}
	return strings.Join(steps, " ")
}

func TestNothingIsUploadedBeforeWhatItLeadsTo(t *testing.T) {
	to := deployTo(t, newMemory(),
		siteOf(t, "index.html=1", "lists/a.html=1", "assets/a.css=1", "site.js=1", "products/old.html", "same.html"))
	next := siteOf(t, "index.html=2", "lists/a.html=2", "assets/a.css=2", "site.js=2", "site.json=2", "a.html",
		"archive/x/z.html", "same.html")
	const want = "+archive/x/z.html +a.html +assets/a.css +lists/a.html +index.html +site.js +site.json -products/old.html"
	if got := planOf(t, to, Options{Site: next}); got != want {
		t.Errorf("got %s", got)
	}
}

func TestThePlanFollowsWhatIsInTheStore(t *testing.T) {
	const a, b = "products/a.html", "products/b.html"
	journal := func(path string) stored { return stored{string(layout.Checksum{Path: path}.AppendLine(nil)), true} }
	for name, test := range map[string]struct {
		store  map[string]stored // without content, an object is gone
		next   []string
		repair bool
		want   string
	}{
		"nothing differs":         {next: []string{a + "=1"}},
		"the list is trusted":     {store: map[string]stored{a: {}}, next: []string{a + "=1"}},
		"a repair trusts nothing": {store: map[string]stored{a: {"x", false}}, next: []string{a + "=1"}, repair: true, want: "+" + a},
		"a stranger's stays":      {store: map[string]stored{a: {"x", false}, "CNAME": {"x", false}}},
		"a stranger's in the way": {store: map[string]stored{b: {"x", false}}, next: []string{b + "=1"}, want: "not written by pdssite"},
		"a stranger's is right":   {store: map[string]stored{b: {"1", false}}, next: []string{a + "=1", b + "=1"}},
		"half an update, undone":  {store: map[string]stored{a: {"2", true}, journalPath: journal(a)}, next: []string{a + "=1"}, want: "+" + a},
		"half an update, resumed": {store: map[string]stored{a: {"2", true}, journalPath: journal(a)}, next: []string{a + "=2"}},
		"what a kill left":        {store: map[string]stored{b: {"1", true}, journalPath: journal(b)}, next: []string{a + "=1"}, want: "-" + b},
		"a lost list":             {store: map[string]stored{layout.ChecksumsFile: {}, b: {"x", false}}, want: "-" + a},
		"another's list":          {store: map[string]stored{layout.ChecksumsFile: {"x", false}}, want: "not the checksum list of a site"},
	} {
		to := deployTo(t, newMemory(), siteOf(t, a+"=1"))
		maps.Copy(to.objects, test.store)
		maps.DeleteFunc(to.objects, func(_ string, object stored) bool { return object == stored{} })
		got := planOf(t, to, Options{Site: siteOf(t, test.next...), Repair: test.repair})
		if isRefusal := strings.Contains(test.want, " "); got != test.want && (!isRefusal || !strings.Contains(got, test.want)) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestManyDoubtsAreSettledByAListing(t *testing.T) {
	var files []string
	for i := range manyDoubts + 1 {
		files = append(files, fmt.Sprintf("archive/x/%d=%[1]d", i))
	}
	site := siteOf(t, files...)
	to := deployTo(t, newMemory(), site)
	to.objects["archive/x/7"] = stored{"damaged", true}
	delete(to.objects, "archive/x/8")
	if got := planOf(t, to, Options{Site: site, Repair: true}); got != "+archive/x/7 +archive/x/8" {
		t.Errorf("got %s", got)
	}
}
