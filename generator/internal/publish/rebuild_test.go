package publish_test

import (
	"crypto/md5"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// workspace is a bundle that changes, and its site.
type workspace struct {
	*testing.T
	random                *rand.Rand
	bundle, others, cache string
	options               generator.BuildOptions
}

func newWorkspace(t *testing.T, seed uint64, products int) *workspace {
	w := &workspace{T: t, random: rand.New(rand.NewPCG(seed, 1)), bundle: t.TempDir(), others: t.TempDir(), cache: t.TempDir()}
	must(0, demo.Write(t.Context(), w.bundle, products))
	w.options = generator.BuildOptions{Output: t.TempDir(), Source: generator.Source{Inputs: []string{w.bundle}, Schemas: []string{w.others}}}
	return w
}

func (w *workspace) rebuild() {
	time.Sleep(25 * time.Millisecond) // a file changed a moment ago is never taken from the cache
	w.Setenv(reuse.Variable, w.cache)
	must(generator.Build(w.Context(), w.options))
}

func filesOf(dir string) map[string]string {
	files := map[string]string{}
	must(0, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return err
	}))
	return files
}

func (w *workspace) requireSameAsCleanBuild(after string) {
	w.rebuild()
	w.Setenv(reuse.Variable, "off")
	options := w.options
	options.Output = filepath.Join(w.others, "clean")
	must(generator.Build(w.Context(), options))
	rebuilt, clean := filesOf(w.options.Output), filesOf(options.Output)
	must(0, os.RemoveAll(options.Output))
	for name, content := range clean {
		if rebuilt[name] != content && name != layout.ChecksumsFile && !strings.HasPrefix(name, "site.js") {
			w.Fatalf("after %s, %s is stale", after, name)
		}
	}
	if len(rebuilt) != len(clean) || rebuilt[layout.ChecksumsFile] != clean[layout.ChecksumsFile] {
		w.Fatalf("after %s, the site has %d files and a clean one %d", after, len(rebuilt), len(clean))
	}
}

// pick returns a file below dir whose path matches.
func (w *workspace) pick(dir, pattern string) string {
	var names []string
	for name := range filesOf(dir) {
		if regexp.MustCompile(pattern).MatchString(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	if names == nil {
		return filepath.Join(w.others, "nothing")
	}
	return filepath.Join(dir, names[w.random.IntN(len(names))])
}

// copyEdited replaces the first match in a file.
func copyEdited(from, to, pattern, replacement string) {
	data, err := os.ReadFile(from)
	if err != nil {
		return
	}
	expression := regexp.MustCompile(pattern)
	if at := expression.FindSubmatchIndex(data); at != nil {
		data = slices.Concat(data[:at[0]], expression.Expand(nil, []byte(replacement), data, at), data[at[1]:])
	}
	must(0, os.WriteFile(to, data, 0o666))
}

const supplementalLabel = `<Product_Metadata_Supplemental xmlns="http://pds.nasa.gov/pds4/pds/v1"><Identification_Area>
<logical_identifier>urn:nasa:pds:kestrel:document:metadata_a</logical_identifier><version_id>1.0</version_id><title>More</title></Identification_Area>
<File_Area_Metadata><File><file_name>metadata_a.csv</file_name></File><Table_Delimited><offset>0</offset><records>1</records>
<record_delimiter>Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter><Record_Delimited><fields>2</fields><groups>0</groups>
<Field_Delimited><name>LIDVID</name><data_type>ASCII_LIDVID</data_type></Field_Delimited>
<Field_Delimited><name>score</name><data_type>ASCII_Integer</data_type></Field_Delimited>
</Record_Delimited></Table_Delimited></File_Area_Metadata></Product_Metadata_Supplemental>`

// changes returns ways to change a workspace, by name. n makes each use differ.
func (w *workspace) changes() map[string]func(n int) {
	edit := func(files, pattern, replacement string) func(int) {
		return func(n int) {
			file := w.pick(w.bundle, files)
			copyEdited(file, file, pattern, strings.ReplaceAll(replacement, "#", fmt.Sprint(n)))
		}
	}
	copied := func(files, pattern, replacement string) func(int) {
		return func(n int) {
			file := w.pick(w.bundle, files)
			copyEdited(file, fmt.Sprint(strings.TrimSuffix(file, ".xml"), "_", n, ".xml"), pattern,
				strings.ReplaceAll(replacement, "#", fmt.Sprint(n)))
		}
	}
	write := func(dir, name, text string) { must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666)) }
	const observations = `part_\d+/.*\.xml$`
	return map[string]func(int){
		"a product's title":    edit(observations, "<title>", "<title>Edited # "),
		"a product's time":     edit(observations, `<start_date_time>\d+`, "<start_date_time>19#"),
		"a product's target":   edit(`data_.*/`+observations, `(<Target_Identification>\s*<name>)`, "${1}Other # "),
		"a data file":          edit(`part_\d+/.*\.(tab|csv|img)$`, `(?s)\A.`, "#"),
		"a browse image":       edit(`\.png$`, `PNG`, "#"),
		"a document's title":   edit(`user_guide_v2.xml`, "<title>", "<title>Edited # "),
		"a collection's title": edit(`collection_data.*xml`, "<title>", "<title>Edited # "),
		"a collection's alias": edit(`collection_data.*xml`, "</product_class>",
			"$0<Alias_List><Alias><alternate_id>A#</alternate_id></Alias></Alias_List>"),
		"a collection's authors":  edit(`collection_data.*xml`, "<organization_name>", "$0# "),
		"the bundle's DOI":        edit(`bundle`, "</doi>", "#$0"),
		"an instrument's type":    edit(`context/instrument_k`, "<type>", "<type>Kind # "),
		"an instrument's alias":   edit(`context/instrument_k`, "<alternate_id>", "$0#"),
		"a member's status":       edit(`collection_data.*csv`, "P,", "S,"),
		"an inventory's rows":     edit(`collection_data.*csv`, "P,.*\n", ""),
		"a label that breaks":     edit(observations, "</title>", "</#>"),
		"a new product":           copied(observations, "</logical_identifier>", "_#$0"),
		"a new version":           copied(`user_guide_v1.xml|scan_0000001.xml`, "<version_id>1", "<version_id>#"),
		"a new collection":        copied(`collection_data.*xml`, "<version_id>1", "<version_id>#"),
		"a duplicate":             copied(observations, "<title>", "<title># "),
		"a deleted label":         func(int) { _ = os.Remove(w.pick(w.bundle, observations)) },
		"a deleted context label": func(int) { _ = os.Remove(w.pick(w.bundle, `context/(target|instrument)`)) },
		"a deleted data file":     func(int) { _ = os.Remove(w.pick(w.bundle, `\.(img|dat)$`)) },
		"a renamed label": func(n int) {
			file := w.pick(w.bundle, `\.xml$`)
			must(0, os.Rename(file, filepath.Join(filepath.Dir(file), fmt.Sprint("n", n, filepath.Base(file)))))
		},
		"a data file's case": func(int) {
			file := w.pick(w.bundle, `\.tab$`)
			_ = os.Rename(file, strings.TrimSuffix(file, path.Ext(file))+".TAB")
		},
		"a supplemental table": func(n int) {
			write(w.bundle, "document/metadata_a.xml", supplementalLabel)
			write(w.bundle, "document/metadata_a.csv", fmt.Sprint("urn:nasa:pds:kestrel:data_camera:image_0000005::1.0,", n, "\n"))
		},
		"the settings": func(n int) {
			write(w.others, "own.toml", fmt.Sprintf("contact = 'desk %d'\n[severity]\n'file.*' = '%s'", n, []string{"note", "warning"}[n%2]))
			w.options.Config = filepath.Join(w.others, "own.toml")
		},
		"the base URL":  func(n int) { w.options.BaseURL = fmt.Sprint("https://example.org/", n) },
		"offline files": func(int) { w.options.NoOffline = !w.options.NoOffline },
		"a schema": func(n int) {
			write(w.others, "PDS4_PDS_1B00.sch", fmt.Sprintf(`<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
				<pattern><rule context="/*"><assert test="false()">Rule %d</assert></rule></pattern></schema>`, n))
		},
		"a page lost from the site": func(int) { must(0, os.Remove(w.pick(w.options.Output, `^(products|index|lists)/`))) },
		"damage to the cache": func(int) {
			for name, content := range filesOf(w.cache) {
				if damaged := []byte(content); len(damaged) > 0 && (name[len(name)-1] > 'a') {
					damaged[len(damaged)/2]++
					write(w.cache, name, string(damaged))
				}
			}
		},
	}
}

func TestARebuildGivesTheBytesOfACleanBuild(t *testing.T) {
	publish.UseBatchesOfOne(t)
	for seed := range uint64(2) {
		w := newWorkspace(t, seed, 8)
		w.options.AllowRemoval = true
		w.rebuild()
		changes := w.changes()
		names := slices.Sorted(maps.Keys(changes))
		for n, i := range w.random.Perm(len(names)) {
			changes[names[i]](10 + n)
			w.requireSameAsCleanBuild(names[i])
		}
	}
}

func TestUnchangedFilesKeepTheirTimes(t *testing.T) {
	w := newWorkspace(t, 0, 3)
	w.rebuild()
	before := map[string]time.Time{}
	for name := range filesOf(w.options.Output) {
		before[name] = must(os.Stat(filepath.Join(w.options.Output, name))).ModTime()
	}
	w.rebuild()
	for name, then := range before {
		if now := must(os.Stat(filepath.Join(w.options.Output, name))).ModTime(); !now.Equal(then) {
			t.Errorf("%s was written again", name)
		}
	}
}

// damages returns ways in which an input comes to harm, by name.
func (w *workspace) damages() map[string]func(file string) {
	rewrite := func(change func([]byte) []byte) func(string) {
		return func(file string) { must(0, os.WriteFile(file, change(must(os.ReadFile(file))), 0o666)) }
	}
	return map[string]func(string){
		"deleted":          func(file string) { must(0, os.Remove(file)) },
		"deleted with all": func(file string) { must(0, os.RemoveAll(filepath.Dir(file))) },
		"renamed":          func(file string) { must(0, os.Rename(file, file+"~")) },
		"emptied":          rewrite(func([]byte) []byte { return nil }),
		"cut short":        rewrite(func(data []byte) []byte { return data[:w.random.IntN(len(data)-20)] }),
		"zeroed in part":   rewrite(func(data []byte) []byte { return slices.Concat(data[:10], make([]byte, 8), data[18:]) }),
	}
}

func TestAfterAnyDamageToTheInputTheSiteKeepsEverySoundFile(t *testing.T) {
	w := newWorkspace(t, 3, 4)
	w.options.NoOffline = true
	w.rebuild()
	sound, archive := filesOf(w.bundle), filepath.Join(w.options.Output, "archive", "kestrel")
	damages := w.damages()
	for _, how := range slices.Sorted(maps.Keys(damages)) {
		for _, kind := range []string{`/.*\.xml$`, `collection.*csv$`, `part_\d+/.*[^l]$`} {
			file := w.pick(w.bundle, kind)
			damages[how](file)
			_, err := generator.Build(t.Context(), w.options)
			if !maps.Equal(filesOf(archive), sound) || fault.Status(err) != fault.StatusInput {
				t.Fatalf("after %s was %s, the build gave %v and the site's files are not the sound ones", file, how, err)
			}
			must(0, os.RemoveAll(w.bundle))
			must(0, os.CopyFS(w.bundle, os.DirFS(archive)))
		}
	}
}

func TestManifestsAndFileListsNameTheArchivesFiles(t *testing.T) {
	w := newWorkspace(t, 0, 1)
	w.options.DataURL = "https://example.org/data"
	w.rebuild()
	site, input := filesOf(w.options.Output), filesOf(w.bundle)
	for file, err := range layout.ReadChecksums(strings.NewReader(site[layout.ChecksumManifest("kestrel")])) {
		if err != nil || md5.Sum([]byte(input[file.Path])) != file.MD5 {
			t.Errorf("the checksum of %s is wrong: %v", file.Path, err)
		}
		delete(input, file.Path)
	}
	if len(input) > 0 {
		t.Errorf("%d files have no checksum", len(input))
	}
	rows := strings.SplitAfter(site[layout.TransferManifest("kestrel")], "\r\n")
	last := rows[len(rows)-2]
	if len(rows) != 17 || len(last) != len(rows[0]) || !slices.Equal(strings.Fields(last), []string{
		"urn:nasa:pds:kestrel:document:user_guide::2.0", "document/user_guide_v2.xml",
	}) {
		t.Errorf("the transfer manifest is %q", rows)
	}
	want := ""
	for _, name := range []string{
		"collection_data_radiometer.xml", "collection_data_radiometer.csv", "part_0000/scan_0000001.xml", "part_0000/scan_0000001.tab",
	} {
		want += "https://example.org/data/kestrel/data_radiometer/" + name + "\n"
	}
	if got := site[layout.FileList(lidvid.Split("urn:nasa:pds:kestrel:data_radiometer::1.0"))]; got != want {
		t.Errorf("the collection's files are %s", got)
	}
}
