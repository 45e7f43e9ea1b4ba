package generator_test

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
)

func TestAReleaseIsJudgedAlikeAgainstABundleASiteAndAHost(t *testing.T) {
	first := firstRelease()
	first.Edit("bundle.xml", "</Product_Bundle>", readmeArea+"</Product_Bundle>")
	first["readme.txt"] = "Read me\r\n"
	bundle := place(t, first)[0]
	site := build(t, generator.BuildOptions{NoOffline: true}, bundle)
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/archive/") && !strings.HasSuffix(r.URL.Path, ".xml") {
			t.Errorf("%s was downloaded", r.URL)
		}
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))
	defer host.Close()
	edited := func(files tree, name, old, replacement string) tree {
		files = maps.Clone(files)
		files.Edit(name, old, replacement)
		return files
	}
	with := func(files, more tree) tree {
		files = maps.Clone(files)
		maps.Copy(files, more)
		return files
	}
	history := func(vid string) string {
		return "<Modification_History><Modification_Detail><version_id>" + vid +
			"</version_id></Modification_Detail></Modification_History></Identification_Area>"
	}
	const withdrawn = "bundle.xml warning release.withdrawn"
	lost := with(first, delivery("2.0", "a::1.0", "b::1.0", "c::2.0"))
	delete(lost, "data/b.xml")
	for name, test := range map[string]struct {
		files tree
		want  []string
	}{
		"the same again":  {first, nil},
		"a delta":         {secondRelease(), nil},
		"a changed label": {edited(first, "data/a.xml", "Title", "Name"), []string{"data/a.xml error release.label_changed"}},
		"changed data":    {edited(first, "data/a.txt", "a", "A"), []string{"data/a.xml error release.data_changed"}},
		"changed members": {
			addScan(with(first, edited(delivery("1.0", "a::1.0", "b::1.0", "c::2.0", "d::1.0"), "bundle.xml", "</Product_Bundle>",
				readmeArea+"</Product_Bundle>")), "d", "1.0", ""), []string{"data/collection.xml error release.members_changed"},
		},
		"a bundle's member": {edited(secondRelease(), "bundle.xml", ">2.0<", ">1.0<"), []string{"bundle.xml error release.members_changed"}},
		"backwards": {
			addScan(delivery("2.0", "a::1.0", "b::1.0", "c::1.0"), "c", "1.0", ""), []string{"data/c.xml error release.version_backwards"},
		},
		"dropped members": {
			addScan(delivery("2.0", "a::1.0", "d::1.0"), "d", "1.0", ""), []string{"data/collection.xml warning release.member_dropped"},
		},
		"a short history": {
			edited(secondRelease(), "data/a.xml", "</Identification_Area>", history("1.0")), []string{"data/a.xml warning release.history_behind"},
		},
		"a whole history": {edited(secondRelease(), "data/a.xml", "</Identification_Area>", history("1.1")), nil},
		"a jump": {
			addScan(delivery("1.1", "a::7.0", "b::1.0", "c::2.0"), "a", "7.0", ""), []string{"data/a.xml note release.version_jump"},
		},
		"a whole release that has lost b, and its own old labels": {lost, []string{withdrawn, withdrawn, withdrawn}},
		"a member that neither has": {
			delivery("2.0", "a::1.0", "b::1.0", "c::2.0", "e::1.0"), []string{"data/collection.csv error integrity.member_not_found"},
		},
		"a readme that is not sent again": {
			edited(secondRelease(), "bundle.xml", "</Product_Bundle>", readmeArea+"</Product_Bundle>"),
			[]string{"bundle.xml note release.file_carried"},
		},
		"another readme that is not sent": {
			edited(secondRelease(), "bundle.xml", "</Product_Bundle>", strings.Replace(readmeArea, "</File>", "<file_size>5</file_size></File>", 1)+
				"</Product_Bundle>"), []string{"bundle.xml error file.missing"},
		},
	} {
		input := place(t, test.files)
		for _, previous := range []string{bundle, site, host.URL} {
			got := judged(t, generator.Source{Inputs: input, Previous: []string{previous}}, "release.", "integrity.", "file.missing")
			if !slices.Equal(got, test.want) {
				t.Errorf("%s against %s: got %q, want %q", name, previous, got, test.want)
			}
		}
	}
	if alone := judged(t, generator.Source{Inputs: place(t, secondRelease())}, "integrity."); len(alone) != 3 {
		t.Errorf("a delta alone gets %q", alone)
	}
}

const readmeArea = "<File_Area_Text><File><file_name>readme.txt</file_name></File></File_Area_Text>"

func TestDataThatThePreviousReleaseLacksAreNotTakenForUnchanged(t *testing.T) {
	labels := firstRelease()
	delete(labels, "data/a.txt")
	delete(labels, "data/b.txt")
	dirs := place(t, labels, firstRelease())
	for _, previous := range []string{
		dirs[0], build(t, generator.BuildOptions{}, dirs[0]), build(t, generator.BuildOptions{NoContent: true}, dirs[0]),
	} {
		result := must(generator.Validate(t.Context(),
			generator.ValidateOptions{Source: generator.Source{Inputs: dirs[1:], Previous: []string{previous}}}))
		expectParts(t, "what went unchecked", strings.Join(result.Unchecked, "\n"), "no checksum for some data files (")
	}
}

func TestTheReleaseOfAnotherBundleIsNoComparison(t *testing.T) {
	other := firstRelease()
	for name, text := range other {
		other[name] = strings.ReplaceAll(text, ":demo", ":other")
	}
	dirs := place(t, other, firstRelease())
	for i, previous := range dirs {
		result := must(generator.Validate(t.Context(),
			generator.ValidateOptions{Source: generator.Source{Inputs: dirs[1:], Previous: []string{previous}}}))
		if told := strings.Contains(strings.Join(result.Unchecked, "\n"), "nothing was compared"); told != (i == 0) {
			t.Errorf("against %s, the report says %q", previous, result.Unchecked)
		}
	}
}

func TestAnOldVersionMayBeRepeatedButNotChangedOrReturnedTo(t *testing.T) {
	dirs := place(t, firstRelease(), secondRelease())
	back := delivery("3.0", "a::1.0", "b::1.0", "c::2.0", "d::1.0")
	changed := delivery("3.0", "a::1.1", "b::1.0", "c::2.0", "d::1.0")
	changed["bundle_v1.xml"] = strings.Replace(firstRelease()["bundle.xml"], "Title", "Name", 1)
	for want, files := range map[string]tree{
		"data/collection.csv error release.version_backwards": back, "bundle.xml error release.version_backwards": firstRelease(),
		"bundle_v1.xml error release.label_changed": changed,
	} {
		if got := judged(t, generator.Source{Inputs: place(t, files), Previous: dirs}, "release."); !slices.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASiteOfTheFirstFormatIsAPreviousRelease(t *testing.T) {
	const site = "../testdata/formats/1"
	bundle := t.TempDir()
	must(0, os.CopyFS(bundle, os.DirFS(must(filepath.Glob(site + "/archive/*"))[0])))
	source := generator.Source{Inputs: []string{bundle}, Previous: []string{site}}
	if got := judged(t, source, "release."); got != nil {
		t.Errorf("its own archive gets %q", got)
	}
	label := filepath.Base(must(filepath.Glob(bundle + "/collection*.xml"))[0])
	writeFile(bundle, label, readFile(bundle, label)+"\n")
	if got := judged(t, source, "release."); !slices.Equal(got, []string{label + " error release.label_changed"}) {
		t.Errorf("a changed label gets %q", got)
	}
}

func TestChangesAreTheSameFromEveryKindOfPreviousRelease(t *testing.T) {
	second := secondRelease()
	second.Edit("data/collection.csv", ":c::2.0", ":e::1.0")
	dirs := place(t, firstRelease(), addScan(second, "e", "1.0", ""))
	changes := func(previous ...string) tree {
		return filesOf(filepath.Join(build(t, generator.BuildOptions{NoOffline: true, Source: generator.Source{Previous: previous}}, dirs[1]),
			"changes"))
	}
	fromBundle := changes(dirs[0])
	expectSameFiles(t, changes(build(t, generator.BuildOptions{NoOffline: true}, dirs[0])), fromBundle)
	for _, name := range []string{"index.html", "feed.xml"} {
		expectParts(t, name, fromBundle[name], "Since version 1.0: 2 added, 2 revised, 1 withdrawn", "Identification_Area.title", "better",
			"!<better>", dataLID+":c::2.0", "!"+dataLID+":b::1.0")
	}
	expectParts(t, "a delta alone", changes()["index.html"], "The earliest version at hand", "!Withdrawn")
}
