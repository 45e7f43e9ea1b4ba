package generator_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
)

// patchOf returns the patch for a source, and what is said of it.
func patchOf(t *testing.T, source generator.Source) (patch, said string) {
	var log strings.Builder
	source.Log = &log
	dir := t.TempDir()
	must(generator.Validate(t.Context(), generator.ValidateOptions{Source: source, Patch: filepath.Join(dir, "fixes")}))
	return readFile(dir, "fixes"), log.String()
}

func TestAPatchLeavesPublishedLabelsAlone(t *testing.T) {
	first := firstRelease()
	first.Edit("data/b.xml", ">b.txt", ">B.txt")
	second := secondRelease()
	second["data/b.xml"], second["data/b.txt"] = first["data/b.xml"], first["data/b.txt"]
	second.Edit("data/d.xml", ">d.txt", ">D.txt")
	dirs := place(t, first, second)
	patch, said := patchOf(t, generator.Source{Inputs: dirs[1:], Previous: dirs[:1]})
	expectParts(t, "the patch", patch, "+++ b/data/d.xml", "!data/b.xml")
	expectParts(t, "the advice", said, "leaves out 1 label that the last release published", "-p1` in "+must(filepath.EvalSymlinks(dirs[1])))
}

func TestThePatchOfAPackedDeliveryIsForAnUnpackedCopy(t *testing.T) {
	files := firstRelease()
	files.Edit("data/b.xml", ">b.txt", ">B.txt")
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	dir := t.TempDir()
	if err := w.AddFS(os.DirFS(files.Write(t))); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	writeFile(dir, "delivery.zip", packed.String())
	patch, said := patchOf(t, generator.Source{Inputs: []string{filepath.Join(dir, "delivery.zip")}})
	expectParts(t, "the patch", patch, "+++ b/data/b.xml")
	expectParts(t, "the advice", said, "once you have unpacked", "delivery.zip\n")
}

func TestAPatchNamesTheDamagedFilesThatItLeavesOut(t *testing.T) {
	files := firstRelease()
	files.Edit("data/b.xml", "</file_name>", `</file_name><file_size unit="byte">900</file_size>`)
	patch, said := patchOf(t, generator.Source{Inputs: place(t, files)})
	expectParts(t, "the patch", patch, "!data/b.xml")
	expectParts(t, "the advice", said, "leaves out b.txt of ", "data/b.xml, which holds less than its label says")
}
