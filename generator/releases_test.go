package generator_test

import (
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// downloads returns the files that a product's page offers, by name.
func downloads(t *testing.T, site, id string) tree {
	t.Helper()
	files := tree{}
	for _, match := range regexp.MustCompile(`href="\.\./\.\./(archive/[^"]+)" download`).FindAllStringSubmatch(readFile(site, pageOf(id)),
		-1) {
		files[path.Base(match[1])] = readFile(site, match[1])
	}
	return files
}

func TestReleasesMergeAndEveryVersionKeepsItsFiles(t *testing.T) {
	first, second := firstRelease(), secondRelease()
	// The third repeats b, and revises the label of a without sending its data again.
	third := addScan(addScan(delivery("10.0", "a::2.0", "b::1.0", "c::2.0", "d::1.0"), "a", "2.0", ""), "b", "1.0", "")
	delete(third, "data/a.txt")
	vouchFor(third, "data/a.xml", second["data/a.txt"])
	dirs := place(t, first, second, third)
	settings := generator.Source{Config: filepath.Join(place(t, tree{"own.toml": `also_publish = ["notes.txt"]`})[0], "own.toml")}
	site := build(t, generator.BuildOptions{Strict: true, Source: settings}, dirs...)
	crawl.Site(t, site)
	expectSameFiles(t, filesOf(build(t, generator.BuildOptions{Source: settings}, dirs[2], dirs[0], dirs[1])), filesOf(site))
	if folders := must(filepath.Glob(site + "/[am][ra][cn]*/*")); len(folders) != 2 {
		t.Errorf("the archive and the manifests have %q", folders)
	}
	for id, want := range map[string]tree{
		":a::1.0": {"a.xml": first["data/a.xml"], "a.txt": first["data/a.txt"]},
		":a::1.1": {"a.xml": second["data/a.xml"], "a.txt": second["data/a.txt"]},
		":a::2.0": {"a.xml": third["data/a.xml"], "a.txt": second["data/a.txt"]},
		"::1.0":   {"collection.xml": first["data/collection.xml"], "collection.csv": first["data/collection.csv"]},
	} {
		expectSameFiles(t, downloads(t, site, dataLID+id), want)
	}
	archive := filesOf(filepath.Join(site, "archive", "demo"))
	if archive["data/a.xml"] != third["data/a.xml"] || archive["notes.txt"] != "second" ||
		!slices.Contains(slices.Collect(maps.Values(archive)), "first") {
		t.Error("the newest files are not at their own paths, or an old one is lost")
	}
	got := judged(t, generator.Source{Inputs: dirs}, "integrity.", "release.")
	if !slices.Equal(got, []string{"r898/data/a.xml note release.file_carried"}) {
		t.Errorf("the releases get %q", got)
	}
	manifest := filepath.Join(site, layout.ChecksumManifest("demo"))
	result := must(generator.Validate(t.Context(), generator.ValidateOptions{
		Source: generator.Source{Inputs: []string{site + "/archive/demo"}}, Manifest: manifest,
	}))
	if result.Errors > 0 || result.Labels != 12 {
		t.Errorf("the merged archive is no sound bundle: %+v", result)
	}
	for name, text := range filesOf(filepath.Join(build(t, generator.BuildOptions{}, dirs[:2]...), "archive", "demo")) {
		if strings.Contains(name, "superseded/") && archive[name] != text {
			t.Errorf("a later release has moved %s again", name)
		}
	}
	expectParts(t, "the changes", readFile(site, "changes/index.html"), "Since version 2.0: 2 revised.",
		"Since version 1.0: 1 added, 2 revised.")
}

func TestASupersededBundleIsLinkedToItsOwnLabelOnAnotherHost(t *testing.T) {
	dirs := place(t, firstRelease(), secondRelease())
	merged := filepath.Join(build(t, generator.BuildOptions{}, dirs...), "archive", "demo")
	const host = "https://example.org/demo"
	for _, inputs := range [][]string{dirs, {merged}} {
		site := build(t, generator.BuildOptions{DataURL: host + "/{path}"}, inputs...)
		expectParts(t, "the first bundle's page", readFile(site, pageOf(bundletest.BundleLID+"::1.0")),
			host+"/superseded/v1_0-", "!"+host+"/bundle.xml")
	}
}

func TestOtherBytesUnderOneLIDVIDLeaveThePublishedOnesInPlace(t *testing.T) {
	second := addScan(secondRelease(), "b", "1.0", "")
	second["data/b.txt"] = "B 1.0\r\n"
	dirs := place(t, firstRelease(), second)
	got := judged(t, generator.Source{Inputs: dirs}, "integrity.")
	if !slices.Equal(got, []string{"r899/data/b.xml error integrity.duplicate_lidvid"}) {
		t.Errorf("got %q", got)
	}
	site := build(t, generator.BuildOptions{}, dirs...)
	crawl.Site(t, site)
	if downloads(t, site, dataLID+":b::1.0")["b.txt"] != "b 1.0\r\n" {
		t.Error("the published data are gone")
	}
}

func TestADeltaWithoutABundleLabelJoinsItsBundle(t *testing.T) {
	first, second := firstRelease(), tree{}
	first.Edit("bundle.xml", bundletest.IDElement(dataLID+"::1.0"), bundletest.IDElement(dataLID))
	for name, text := range secondRelease() {
		if within, found := strings.CutPrefix(name, "data/"); found {
			second[within] = text
		}
	}
	site := build(t, generator.BuildOptions{Strict: true}, place(t, first, second)...)
	crawl.Site(t, site)
	expectParts(t, "the new product", readFile(site, "archive/demo/data/d.txt"), "d 1.0")
	expectParts(t, "the changes", readFile(site, "changes/index.html"), "version 1.0, update 1", "1 added, 2 revised")
}

func TestRealReleasesAreJudgedAndMerged(t *testing.T) {
	for _, name := range []string{"em16_spice", "mars2020_spice"} {
		whole := testenv.Corpus(t, "bundles", name)
		// Each release is what its bundle label reaches and no earlier one did.
		a, left := bundletest.Read(t, read.Options{}, whole), filesOf(whole)
		var releases []tree
		var take func(*archive.Product)
		take = func(product *archive.Product) {
			detail := bundletest.Load(t, a, product)
			for _, file := range append(detail.Files, detail.LabelFile) {
				if _, within, _ := strings.Cut(file.Path, "/"); left[within] != "" {
					releases[len(releases)-1][within] = left[within]
					delete(left, within)
				}
			}
			for _, member := range product.Members {
				if member.Product != nil {
					take(member.Product)
				}
			}
		}
		for _, product := range a.Products {
			if product.Class == archive.BundleClass {
				releases = append(releases, tree{})
				take(product)
			}
		}
		maps.Copy(releases[len(releases)-1], left)
		dirs := place(t, releases...)
		for n := 1; n < len(dirs); n++ {
			got := judged(t, generator.Source{Inputs: dirs[n : n+1], Previous: dirs[:n]}, "release.", "integrity.member_not_found")
			got = slices.DeleteFunc(got, func(f string) bool { return strings.Contains(f, " note ") })
			if len(got) > 0 {
				t.Errorf("release %d of %s gets %q", n+1, name, got)
			}
		}
		merged, snapshot := build(t, generator.BuildOptions{NoOffline: true}, dirs...), build(t, generator.BuildOptions{NoOffline: true}, whole)
		for _, folder := range []string{"archive", "manifests", "changes"} {
			expectSameFiles(t, filesOf(filepath.Join(merged, folder)), filesOf(filepath.Join(snapshot, folder)))
		}
	}
}

func TestAnArchiveInReviewSaysSoOnEveryPage(t *testing.T) {
	dir := place(t, tree{"pdssite.toml": `status = "review"`})[0]
	options := generator.BuildOptions{BaseURL: "https://example.org/", Source: generator.Source{Config: filepath.Join(dir, "pdssite.toml")}}
	site := filesOf(build(t, options, exampleBundle(t, 2)))
	for name, text := range site {
		if strings.HasSuffix(name, ".html") && !strings.HasPrefix(name, "archive/") {
			expectParts(t, name, text, `<meta name="robots" content="noindex">`, "In peer review.")
		}
	}
	if strings.Count(site[pageOf(scanID)], "In peer review: not yet citable") != 4 || site["sitemap.xml"] != "" {
		t.Error("a citation's three forms and its metadata must say so, and there must be no sitemap")
	}
	writeFile(dir, "pdssite.toml", "status = 'review'\ntemplates = 'own'")
	writeFile(dir, "own/base.tmpl", `{{define "page"}}{{template "main" .}}{{end}}`)
	options.Inputs, options.Output = place(t, firstRelease()), t.TempDir()
	if _, err := generator.Build(t.Context(), options); err == nil || !strings.Contains(err.Error(), "base.tmpl") {
		t.Errorf("a frame without the banner gives %v", err)
	}
}

func TestALandingPageFollowsTheLatestVersion(t *testing.T) {
	site := build(t, generator.BuildOptions{BaseURL: "https://example.org/"}, place(t, firstRelease(), secondRelease())...)
	for _, lid := range []string{bundletest.BundleLID, dataLID} {
		expectParts(t, lid, readFile(site, pageOf(lid)), `"version":"2.0"`, `rel="canonical" href="https://example.org/`+pageOf(lid),
			layout.ChecksumManifest("demo"), layout.TransferManifest("demo"))
		expectParts(t, "an old version", readFile(site, pageOf(lid+"::1.0")), pageOf(lid))
	}
}

func TestManifestsLeaveOutABorrowedCollection(t *testing.T) {
	site := build(t, generator.BuildOptions{}, testenv.Corpus(t, "faults", "secondary-in-manifest"))
	for _, manifest := range []string{layout.ChecksumManifest("b"), layout.TransferManifest("b")} {
		expectParts(t, manifest, readFile(site, manifest), "data/p.xml", "!data_other")
	}
	expectParts(t, "the archive", readFile(site, "archive/b/data_other/k.xml"), "urn:nasa:pds:other:data")
}
