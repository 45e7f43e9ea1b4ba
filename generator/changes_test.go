package generator_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
)

// byLID returns releases whose bundle lists its collection by LID. Each is given as the
// versions of the two, and adds a product with each version of the collection.
func byLID(dated bool, versions ...[2]int) (releases []tree) {
	var members []string
	for i, each := range versions {
		files := tree{}
		date := func(path string, day int) {
			if dated {
				files.Edit(path, "</Identification_Area>", fmt.Sprintf("<Modification_History><Modification_Detail><modification_date>2020-%02d-%02d"+
					"</modification_date></Modification_Detail></Modification_History></Identification_Area>", i+1, day))
			}
		}
		if each[1] > len(members) {
			name := fmt.Sprint("p", each[1])
			members = append(members, name+"::1.0")
			files = addScan(delivery(fmt.Sprint(each[1], ".0"), members...), name, "1.0", "")
			date("data/collection.xml", 12)
		}
		files["bundle.xml"] = bundletest.BundleLabel(fmt.Sprint(each[0], ".0"), dataLID)
		if i == 0 || each[0] > versions[i-1][0] {
			date("bundle.xml", 10)
		} else {
			delete(files, "bundle.xml")
		}
		releases = append(releases, files)
	}
	return releases
}

func expectHistory(t *testing.T, site string, want ...string) {
	t.Helper()
	got := regexp.MustCompile(`Since version[^<]*|It lists the same[^<]*|Its collections[^<]*|added: [^<]*`).FindAllString(readFile(site,
		"changes/index.html"), -1)
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAMergedFolderKeepsTheHistoryOfCollectionsListedByLID(t *testing.T) {
	merged := func(releases []tree) string {
		return build(t, generator.BuildOptions{}, filepath.Join(build(t, generator.BuildOptions{}, place(t, releases...)...), "archive", "demo"))
	}
	expectHistory(t, merged(byLID(false, [2]int{1, 1}, [2]int{2, 2}, [2]int{3, 3})),
		"Since version 2.0: 1 added, 1 revised.", "Since version 1.0: 1 added, 1 revised.", "added: 2 products.")
	expectHistory(t, merged(byLID(true, [2]int{1, 1}, [2]int{2, 2}, [2]int{3, 2})),
		"It lists the same products as version 2.0.", "Since version 1.0: 1 added, 1 revised.", "added: 2 products.")
}

func TestTheLiveSiteAsPreviousDoesNotRewriteHistory(t *testing.T) {
	dirs := place(t, byLID(false, [2]int{1, 1}, [2]int{2, 2}, [2]int{2, 3}, [2]int{2, 4})...)
	live := build(t, generator.BuildOptions{}, dirs[:3]...)
	const update = "Its collections have changed: 1 added, 1 revised."
	for _, previous := range [][]string{nil, {live}} {
		expectHistory(t, build(t, generator.BuildOptions{Source: generator.Source{Previous: previous}}, dirs...),
			update, update, "Since version 1.0: 1 added, 1 revised.", "added: 2 products.")
	}
}

func TestMembersWithHalfAnIdentifierDoNotStopTheHistory(t *testing.T) {
	for _, id := range []string{"::1.0", "::", "", dataLID + "::"} {
		releases := byLID(false, [2]int{1, 1}, [2]int{2, 2}, [2]int{3, 3})
		releases[1]["bundle.xml"] = bundletest.BundleLabel("2.0", dataLID, id)
		releases[1]["data/collection.csv"] += "P," + id + "\r\n"
		site := build(t, generator.BuildOptions{NoOffline: true}, place(t, releases...)...)
		if page := readFile(site, "changes/index.html"); !strings.Contains(page, "Since version 2.0") {
			t.Errorf("with the member %q, the history lacks the last release", id)
		}
	}
}
