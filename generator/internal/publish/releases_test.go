package publish_test

import (
	"cmp"
	"crypto/md5"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// mission delivers one release after another, each a delta over the same paths or a whole copy.
type mission struct {
	*workspace
	whole bundletest.Tree
	// versions has each product's latest, and published the data of every LIDVID that was delivered.
	versions  map[string]int
	published map[string]string
	number    int
}

func (m *mission) deliver() string {
	m.number++
	delta, vid := bundletest.Tree{}, fmt.Sprint(m.number, ".0")
	for range 1 + m.random.IntN(3) {
		name := string(rune('a' + m.random.IntN(5)))
		if delta["data/"+name+".xml"] != "" {
			continue
		}
		m.versions[name]++
		version, data := fmt.Sprint(m.versions[name], ".0"), "data/"+name+".txt"
		delta["data/"+name+".xml"] = bundletest.ProductLabel("Product_Observational", bundletest.CollectionLID+":"+name, version,
			"<File_Area_Observational><File><file_name>"+name+".txt</file_name></File></File_Area_Observational>")
		if m.whole[data] == "" || m.random.IntN(3) > 0 { // or else only its label is revised
			delta[data] = name + version + "\r\n"
		} else {
			delta.Edit("data/"+name+".xml", "</file_name>",
				fmt.Sprintf("</file_name><md5_checksum>%x</md5_checksum>", md5.Sum([]byte(m.whole[data]))))
		}
		m.published[bundletest.CollectionLID+":"+name+"::"+version] = cmp.Or(delta[data], m.whole[data])
	}
	var rows []string
	for _, name := range slices.Sorted(maps.Keys(m.versions)) {
		if delta["data/"+name+".xml"] != "" || m.random.IntN(6) > 0 { // or else it is withdrawn for a while
			rows = append(rows, fmt.Sprint("P,", bundletest.CollectionLID, ":", name, "::", m.versions[name], ".0"))
		}
	}
	delta["bundle.xml"] = bundletest.BundleLabel(vid, bundletest.CollectionLID+"::"+vid)
	delta["data/collection.xml"] = bundletest.CollectionLabel(vid, "collection.csv", len(rows))
	delta["data/collection.csv"] = bundletest.Rows(rows...)
	maps.Copy(m.whole, delta)
	if m.random.IntN(3) == 0 {
		return m.whole.Write(m.T)
	}
	return delta.Write(m.T)
}

func TestReleasesRebuildAsACleanBuildAndLoseNothing(t *testing.T) {
	publish.UseBatchesOfOne(t)
	for seed := range uint64(3) {
		w := newWorkspace(t, seed, 1)
		m := &mission{workspace: w, whole: bundletest.Tree{}, versions: map[string]int{}, published: map[string]string{}}
		w.options.Inputs, w.options.NoOffline, w.options.Strict = nil, true, true
		for range 6 {
			w.options.Inputs = append(w.options.Inputs, m.deliver())
			w.random.Shuffle(len(w.options.Inputs), reflect.Swapper(w.options.Inputs))
			w.requireSameAsCleanBuild(fmt.Sprint("release ", m.number, " of seed ", seed))
			site := filesOf(w.options.Output)
			for id, data := range m.published {
				link := regexp.MustCompile(`href="\.\./\.\./(archive/demo/[^"]+\.txt)"`).FindStringSubmatch(site[layout.ProductPage(lidvid.Split(id))])
				if link == nil || site[link[1]] != data {
					t.Fatalf("after release %d of seed %d, %s leads to %q", m.number, seed, id, link)
				}
			}
		}
	}
}
