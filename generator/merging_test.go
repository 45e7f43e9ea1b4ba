package generator_test

import (
	"crypto/md5"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
)

func vouchFor(files tree, label, data string) {
	files.Edit(label, "</file_name>", fmt.Sprintf("</file_name><md5_checksum>%x</md5_checksum>", md5.Sum([]byte(data))))
}

func TestANewVersionNeverGetsTheDataOfAnOldOne(t *testing.T) {
	for _, sum := range []string{"", "a 1.1\r\n"} {
		second := secondRelease()
		delete(second, "data/a.txt")
		if sum != "" {
			vouchFor(second, "data/a.xml", sum)
		}
		dirs := place(t, firstRelease(), second)
		for _, source := range []generator.Source{{Inputs: dirs}, {Inputs: dirs[1:], Previous: dirs[:1]}} {
			got := judged(t, source, "file.missing", "release.file")
			if len(got) != 1 || !strings.HasSuffix(got[0], "data/a.xml error file.missing") {
				t.Errorf("got %q", got)
			}
		}
		site := build(t, quick(t.TempDir()), dirs[0])
		build(t, quick(site), dirs...)
		expectSameFiles(t, downloads(t, site, dataLID+":a::1.1"), tree{"a.xml": second["data/a.xml"]})
		expectParts(t, "the first version", downloads(t, site, dataLID+":a::1.0")["a.txt"], "a 1.0")
		if text, there := filesOf(site)["archive/demo/data/a.txt"]; there {
			t.Errorf("%q lies beside the new label", text)
		}
	}
}

func TestAwkwardMergesGiveAValidBundle(t *testing.T) {
	for name, change := range map[string]func(first, second tree){
		"a label's case": func(_, second tree) { second.Move("data/a.xml", "data/A.xml") },
		"a folder's case": func(_, second tree) {
			for _, name := range []string{"a.xml", "a.txt", "d.xml", "d.txt", "collection.xml", "collection.csv"} {
				second.Move("data/"+name, "DATA/"+name)
			}
		},
		"a file, then a folder": func(first, second tree) {
			first.Edit("data/b.xml", "b.txt", "more")
			first.Move("data/b.txt", "data/more")
			second.Move("data/d.xml", "data/more/d.xml")
			second.Move("data/d.txt", "data/more/d.txt")
		},
		"a folder, then a file": func(first, second tree) {
			first.Move("data/b.xml", "data/more/b.xml")
			first.Move("data/b.txt", "data/more/b.txt")
			second.Edit("data/d.xml", "d.txt", "more")
			second.Move("data/d.txt", "data/more")
		},
		"a product that moved": func(first, second tree) {
			second["data/moved/b.xml"], second["data/moved/b.txt"] = first["data/b.xml"], first["data/b.txt"]
		},
	} {
		t.Run(name, func(t *testing.T) {
			first, second := firstRelease(), secondRelease()
			change(first, second)
			dirs := place(t, first, second)
			site := build(t, quick(t.TempDir()), dirs[0])
			build(t, quick(site), dirs...)
			merged := generator.Source{Inputs: []string{filepath.Join(site, "archive", "demo")}}
			if got := judged(t, merged, "name.case", "integrity.", "file."); got != nil {
				t.Errorf("the merged bundle gets %q", got)
			}
			for _, id := range []string{"a::1.0", "a::1.1", "b::1.0", "d::1.0"} {
				var texts []string
				for _, text := range downloads(t, site, dataLID+":"+id) {
					texts = append(texts, text)
				}
				if !slices.Contains(texts, strings.Replace(id, "::", " ", 1)+"\r\n") {
					t.Errorf("%s lacks its data", id)
				}
			}
		})
	}
}

func TestReleasesOfOneVersionFollowTheNumbersInTheirNames(t *testing.T) {
	parent := t.TempDir()
	for _, release := range []string{"delta9", "delta10"} {
		files := firstRelease()
		files["data/b.txt"] = release
		for name, text := range files {
			writeFile(filepath.Join(parent, release), name, text)
		}
	}
	site := build(t, quick(t.TempDir()), filepath.Join(parent, "delta10"), filepath.Join(parent, "delta9"))
	expectParts(t, "the data that came first", downloads(t, site, dataLID+":b::1.0")["b.txt"], "delta9")
}
