package generator_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/fault"
)

func quick(site string, inputs ...string) generator.BuildOptions {
	return generator.BuildOptions{Output: site, NoOffline: true, Source: generator.Source{Inputs: inputs}}
}

// expectRefusal also requires that the site stays as it was.
func expectRefusal(t *testing.T, options generator.BuildOptions, parts ...string) {
	t.Helper()
	before := filesOf(options.Output)
	_, err := generator.Build(t.Context(), options)
	if fault.Status(err) != fault.StatusInput {
		t.Fatalf("the build gives %v", err)
	}
	expectParts(t, "the refusal", err.Error(), append(parts, "--allow-removal")...)
	expectSameFiles(t, filesOf(options.Output), before)
}

func TestABuildLosesNothingThatWasPublished(t *testing.T) {
	for name, test := range map[string]struct {
		damage func(tree)
		stake  string
	}{
		"a deleted label":     {func(f tree) { delete(f, "data/b.xml") }, dataLID + ":b::1.0"},
		"a broken label":      {func(f tree) { f.Edit("data/b.xml", "</title>", "</titel>") }, dataLID + ":b::1.0"},
		"a version in place":  {func(f tree) { addScan(f, "b", "2.0", "") }, dataLID + ":b::1.0"},
		"a deleted data file": {func(f tree) { delete(f, "data/b.txt") }, "archive/demo/data/b.txt"},
		"an emptied file":     {func(f tree) { f["data/b.txt"] = "" }, "archive/demo/data/b.txt"},
		"other data":          {func(f tree) { f["data/b.txt"] = "B 1.0\r\n" }, "archive/demo/data/b.txt of " + dataLID + ":b::1.0"},
		"exchanged data":      {func(f tree) { f["data/a.txt"], f["data/b.txt"] = f["data/b.txt"], f["data/a.txt"] }, "(2)"},
		"another inventory":   {func(f tree) { f.Edit("data/collection.csv", "P,", "S,") }, "archive/demo/data/collection.csv"},
	} {
		for _, host := range []string{"", "https://example.org/{path}"} {
			t.Run(name, func(t *testing.T) {
				options := quick(t.TempDir(), place(t, firstRelease())...)
				options.DataURL = host
				must(generator.Build(t.Context(), options))
				damaged := firstRelease()
				test.damage(damaged)
				options.Inputs = place(t, damaged)
				expectRefusal(t, options, test.stake)
				options.AllowRemoval = true
				must(generator.Build(t.Context(), options))
			})
		}
	}
}

const twoDigits = `<File_Area_Observational><File><file_name>t.tab</file_name></File><Table_Character><offset unit="byte">0</offset>
<records>2</records><record_delimiter>Carriage-Return Line-Feed</record_delimiter><Record_Character><fields>1</fields><groups>0</groups>
<record_length unit="byte">3</record_length><Field_Character><name>n</name><field_location unit="byte">1</field_location>
<data_type>ASCII_Integer</data_type><field_length unit="byte">1</field_length></Field_Character></Record_Character></Table_Character>
</File_Area_Observational>`

func withTable(rows string) tree {
	files := delivery("1.0", "t::1.0")
	files["data/t.xml"], files["data/t.tab"] = bundletest.ProductLabel("Product_Observational", dataLID+":t", "1.0", twoDigits), rows
	return files
}

func TestDataMayChangeWithTheirLabelOrToMendAFinding(t *testing.T) {
	edited, renamed, wrongSum, wrongRow := withTable("3\r\n4\r\n"), withTable("1\r\n2\r\n"), bundletest.Sample(), withTable("1\r\n2\r\n")
	edited.Edit("data/t.xml", "Title of", "New title of")
	renamed.Move("data/t.tab", "data/T.TAB")
	wrongSum["data/a.txt"] = "DATA OF A\r\n"
	wrongRow.Edit("data/collection.csv", ":t::", ":u::")
	for name, pair := range map[string][2]tree{
		"an edited label":   {withTable("1\r\n2\r\n"), edited},
		"a name's case":     {renamed, withTable("1\r\n2\r\n")},
		"a checksum":        {wrongSum, bundletest.Sample()},
		"a value":           {withTable("x\r\n2\r\n"), withTable("1\r\n2\r\n")},
		"a file cut short":  {withTable("1\r\n"), withTable("1\r\n2\r\n")},
		"an inventory's ID": {wrongRow, withTable("1\r\n2\r\n")},
	} {
		site := build(t, quick(t.TempDir()), place(t, pair[0])...)
		if _, err := generator.Build(t.Context(), quick(site, place(t, pair[1])...)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	site := build(t, quick(t.TempDir()), place(t, withTable("1\r\nx\r\n"))...)
	expectRefusal(t, quick(site, place(t, withTable("1\r\n"))...), "t.tab")
	expectRefusal(t, quick(site, place(t, withTable("2\r\nx\r\n"))...), "t.tab")

	site = build(t, quick(t.TempDir()), place(t, withTable("1\r\n2\r\n"))...)
	writeFile(site, "archive/demo/data/t.tab", "x\r\nx\r\n")
	expectRefusal(t, quick(site, place(t, withTable("7\r\n8\r\n"))...), "t.tab")
}

func TestEveryReleaseStaysInTheSite(t *testing.T) {
	dirs := place(t, firstRelease(), secondRelease(), delivery("3.0", "a::1.1", "b::1.0", "c::2.0", "d::1.0"))
	site := build(t, quick(t.TempDir()), dirs[0])
	build(t, quick(site), dirs[:2]...)
	options := quick(site, dirs[0], dirs[2])
	options.Strict, options.Previous = true, []string{site}
	expectRefusal(t, options, dataLID+":d::1.0", dataLID+":a::1.1")

	options = quick(site, dirs...)
	options.DataURL = "https://example.org/{path}"
	expectRefusal(t, options, "archive/demo/data/b.txt")

	must(0, os.Remove(filepath.Join(site, "checksums.md5")))
	options = quick(site, dirs[0])
	options.Repair = true
	expectRefusal(t, options, dataLID+":d::1.0")
}

func ofAnotherAgency() tree {
	files := tree{}
	for name, text := range firstRelease() {
		files[name] = strings.ReplaceAll(text, "urn:nasa:pds", "urn:esa:psa")
	}
	return files
}

func TestAFolderKeepsItsBundleAndASiteItsArchive(t *testing.T) {
	dirs := place(t, firstRelease(), ofAnotherAgency())
	site := build(t, quick(t.TempDir()), dirs[0])
	expectRefusal(t, quick(site, dirs[1]), "no product in common")
	build(t, quick(site), dirs...)
	expectParts(t, "the published folder", readFile(site, "archive/demo/bundle.xml"), "urn:nasa:pds:demo")
	expectParts(t, "the newcomer's", readFile(site, "archive/demo-2/bundle.xml"), "urn:esa:psa:demo")
}

func TestTwoBundlesNeverShareOneDataAddress(t *testing.T) {
	options := quick(t.TempDir(), place(t, firstRelease(), ofAnotherAgency())...)
	options.DataURL = "https://example.org/{path}"
	if _, err := generator.Build(t.Context(), options); err == nil || !strings.Contains(err.Error(), "put {bundle} in the address") {
		t.Errorf("the build gives %v", err)
	}
}

func TestAPortalLosesNothingEither(t *testing.T) {
	dirs := place(t, firstRelease(), ofAnotherAgency())
	sites := []string{build(t, quick(t.TempDir()), dirs[0]), build(t, quick(t.TempDir()), dirs[1])}
	options := generator.JoinOptions{Sites: sites, Output: t.TempDir(), NoOffline: true}
	must(generator.Join(t.Context(), options))
	expectRefusal(t, quick(options.Output, dirs...), "holds a portal")

	before := filesOf(options.Output)
	options.Sites = sites[:1]
	if _, err := generator.Join(t.Context(), options); err == nil || !strings.Contains(err.Error(), "urn:esa:psa:demo:data:a::1.0") {
		t.Errorf("a join without one site gives %v", err)
	}
	expectSameFiles(t, filesOf(options.Output), before)
	options.AllowRemoval = true
	must(generator.Join(t.Context(), options))
}

// watchOnce returns the outcome of a watch's first build.
func watchOnce(t *testing.T, options generator.BuildOptions) (outcome error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	must(0, generator.Watch(ctx, options, func(_ generator.BuildResult, err error) error {
		outcome = err
		cancel()
		return nil
	}))
	return outcome
}

func TestAWatchFollowsOnlyItsOwnDraft(t *testing.T) {
	fewer := firstRelease()
	delete(fewer, "data/b.xml")
	dirs, site := place(t, firstRelease(), fewer), t.TempDir()
	for _, input := range []string{dirs[0], dirs[1], dirs[0]} {
		must(0, watchOnce(t, quick(site, input)))
	}
	build(t, quick(site), dirs[0])
	must(0, watchOnce(t, quick(site, dirs[0])))
	if err := watchOnce(t, quick(site, dirs[1])); err == nil || !strings.Contains(err.Error(), ":b::1.0") {
		t.Errorf("a watch of a built site gives %v", err)
	}
}
