package generator_test

import (
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
)

func merging(dir string, inputs ...string) generator.MergeOptions {
	return generator.MergeOptions{Output: dir, Source: generator.Source{Inputs: inputs}}
}

func expectMergeRefusal(t *testing.T, options generator.MergeOptions, parts ...string) {
	t.Helper()
	before := filesOf(options.Output)
	_, err := generator.Merge(t.Context(), options)
	expectParts(t, "the refusal", fmt.Sprint(err), parts...)
	expectSameFiles(t, filesOf(options.Output), before)
}

func TestAMergeIsWhatABuildPublishesAndLosesNothing(t *testing.T) {
	other := firstRelease()
	other["data/b.txt"] = "B 1.0\r\n"
	dirs, dir := place(t, firstRelease(), secondRelease(), other, ofAnotherAgency()), t.TempDir()
	inputs := filesOf(filepath.Dir(dirs[0]))
	must(generator.Merge(t.Context(), merging(dir, dirs[0])))
	expectMergeRefusal(t, merging(dir, dirs[2]), "data/b.txt of "+dataLID+":b::1.0")
	expectMergeRefusal(t, merging(dir, dirs[3]), "no product in common")
	expectMergeRefusal(t, merging(dir, dirs[0], dirs[3]), "not releases of one bundle")
	expectMergeRefusal(t, merging(dirs[0], dirs[:2]...), "never written to")
	overSite := merging(build(t, quick(t.TempDir()), dirs[0]), dirs[0])
	overSite.AllowRemoval = true
	expectMergeRefusal(t, overSite, "holds a site")
	writeFile(dir, "data/d.txt", "the host's own")
	expectMergeRefusal(t, merging(dir, dirs[:2]...), "no part of an earlier merge")
	must(0, os.Remove(filepath.Join(dir, "data/d.txt")))

	options := merging(dir, dirs[:2]...)
	options.LinkData = true
	must(generator.Merge(t.Context(), options))
	expectSameFiles(t, filesOf(dir), filesOf(filepath.Join(build(t, quick(t.TempDir()), dirs[:2]...), "archive", "demo")))
	if got := judged(t, generator.Source{Inputs: []string{dir}}, "file.", "name.c", "integrity.", "inventory."); got != nil {
		t.Errorf("the bundle gets %q", got)
	}
	if !os.SameFile(must(os.Stat(filepath.Join(dir, "data/d.txt"))), must(os.Stat(filepath.Join(dirs[1], "data/d.txt")))) {
		t.Error("a file is no hard link")
	}
	if again := must(generator.Merge(t.Context(), options)); again.Changed+again.Removed > 0 {
		t.Errorf("the same merge again gives %+v", again)
	}
	options.Inputs = dirs[:1]
	expectMergeRefusal(t, options, dataLID+":d::1.0", "--allow-removal")
	options.AllowRemoval = true
	must(generator.Merge(t.Context(), options))
	expectSameFiles(t, filesOf(dir), filesOf(filepath.Join(build(t, quick(t.TempDir()), dirs[0]), "archive", "demo")))
	expectSameFiles(t, filesOf(filepath.Dir(dirs[0])), inputs)
}

// measured has the collection's label give its inventory's size and checksum.
func measured(files tree) tree {
	rows := files["data/collection.csv"]
	files.Edit("data/collection.xml", "</file_name>",
		fmt.Sprintf(`</file_name><file_size unit="byte">%d</file_size><md5_checksum>%x</md5_checksum>`, len(rows), md5.Sum([]byte(rows))))
	return files
}

func TestDeltasThatListOnlyWhatIsNewAreRecognisedAndAccumulated(t *testing.T) {
	second := measured(addScan(addScan(delivery("2.0", "a::1.1", "d::1.0"), "a", "1.1", ""), "d", "1.0", ""))
	dirs := place(t, firstRelease(), second, measured(addScan(delivery("3.0", "e::1.0"), "e", "1.0", "")))
	for _, source := range []generator.Source{{Inputs: dirs[:2]}, {Inputs: dirs[1:2], Previous: dirs[:1]}} {
		if got := judged(t, source, "release."); len(got) != 1 || !strings.HasSuffix(got[0], "warning release.only_new_members") {
			t.Errorf("got %q", got)
		}
	}
	var report strings.Builder
	site := build(t, generator.BuildOptions{Report: &report, NoOffline: true}, dirs...)
	expectParts(t, "the build", report.String(), "merge --accumulate")
	expectParts(t, "the site's files", readFile(site, "checksums.md5"), "!_aip_")
	expectParts(t, "the changes", readFile(site, "changes/index.html"), "1 added, 2 revised.", "!withdrawn.")

	options := merging(t.TempDir(), dirs...)
	options.Accumulate, options.LinkData = true, true
	must(generator.Merge(t.Context(), options))
	whole := measured(delivery("3.0", "b::1.0", "c::2.0", "a::1.1", "d::1.0", "e::1.0"))
	for name, text := range whole {
		expectParts(t, name, readFile(options.Output, name), text)
	}
	if got := judged(t, generator.Source{Inputs: []string{options.Output}}, "file.", "integrity.", "inventory.", "release."); got != nil {
		t.Errorf("the bundle gets %q", got)
	}
	expectParts(t, "its site's files", readFile(build(t, quick(t.TempDir()), options.Output), "checksums.md5"), "_aip_")
	expectSameFiles(t, filesOf(dirs[1]), second)
	expectMergeRefusal(t, merging(options.Output, dirs...), "Add --accumulate")
	earlier := merging(t.TempDir(), dirs[:2]...)
	must(generator.Merge(t.Context(), earlier))
	must(generator.Merge(t.Context(), earlier))
	earlier.Accumulate = true
	must(generator.Merge(t.Context(), earlier))
	expectMergeRefusal(t, merging(earlier.Output, dirs...), "Add --accumulate")

	writeFile(dirs[1], "data/collection.csv", bundletest.Rows("P,"+dataLID+":a::1.1"))
	expectMergeRefusal(t, options, "inventory is damaged")
}

func TestAChangedLabelSaysWhatDiffers(t *testing.T) {
	changed := firstRelease()
	changed.Edit("data/a.xml", "\n", "\r\n")
	changed.Edit("data/b.xml", "Title of", "Name of")
	changed.Edit("data/c.xml", "<title>", "<!-- so --> <title>")
	dirs := place(t, firstRelease(), changed)
	for _, last := range []string{dirs[0], build(t, quick(t.TempDir()), dirs[0])} {
		var report strings.Builder
		source := generator.Source{Inputs: dirs[1:], Previous: []string{last}}
		must(generator.Validate(t.Context(), generator.ValidateOptions{Source: source, Report: &report}))
		expectParts(t, last, report.String(), "only its line ends differ", "only white space, comments",
			"data/b.xml:7: ", `Identification_Area/title was "Title of `+dataLID+`:b" and is "Name of`)
	}
}

func TestANewVersionKeepsItsHistory(t *testing.T) {
	withHistory := func(files tree, versions ...string) tree {
		entries := ""
		for _, vid := range versions {
			entries += "<Modification_Detail><version_id>" + vid + "</version_id></Modification_Detail>"
		}
		files.Edit("data/a.xml", "</Identification_Area>", "<Modification_History>"+entries+"</Modification_History></Identification_Area>")
		return files
	}
	dirs := place(t, withHistory(firstRelease(), "1.0"), withHistory(secondRelease(), "1.0", "1.1"), withHistory(secondRelease(), "1.1"))
	site := build(t, quick(t.TempDir()), dirs[0])
	for lost, next := range dirs[1:] {
		for _, source := range []generator.Source{{Inputs: dirs[:1]}, {Previous: dirs[:1]}, {Previous: []string{site}}} {
			source.Inputs = slices.Concat(source.Inputs, []string{next})
			if got := judged(t, source, "release.history_lost"); len(got) != lost {
				t.Errorf("%+v gets %q", source, got)
			}
		}
	}
}
