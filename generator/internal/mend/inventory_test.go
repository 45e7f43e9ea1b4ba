package mend_test

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/mend"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/testenv"
)

// listing returns the sample with an inventory, and a label that was written for another.
func listing(inventory, described string) bundletest.Tree {
	files := bundletest.Sample()
	files["data/collection.csv"] = inventory
	files["data/collection.xml"] = bundletest.CollectionLabel("1.0", "collection.csv", strings.Count(described, "P,"))
	files.Edit("data/collection.xml", "</file_name>", fmt.Sprintf("</file_name>\n<file_size unit='byte'>%d</file_size>\n"+
		"<md5_checksum>%x</md5_checksum>", len(described), md5.Sum([]byte(described))))
	return files
}

func TestAPatchMendsAnInventoryAndThenItsLabel(t *testing.T) {
	program := testenv.Program(t, "patch")
	a, b := "P,"+bundletest.ScanID("a"), "P,"+bundletest.ScanID("b")
	whole := bundletest.Rows(a, b)
	for name, inventory := range map[string]string{
		"not listed":   bundletest.Rows(a),
		"none listed":  "",
		"no version":   bundletest.Rows(strings.TrimSuffix(a, "::1.0"), b),
		"stale":        bundletest.Rows(a, strings.Replace(b, "::1.0", "::0.9", 1)),
		"line feeds":   a + "\n" + b + "\n",
		"returns":      a + "\r" + b + "\r",
		"no last end":  a + "\r\n" + b,
		"all together": strings.TrimSuffix(a, "::1.0") + "\n\n",
	} {
		for _, described := range []string{inventory, whole} {
			dir := listing(inventory, described).Write(t)
			var patch bytes.Buffer
			result, err := mend.Write(&patch, bundletest.Read(t, read.Options{ChecksOnly: true}, dir))
			if err != nil || result.Inventories != 1 {
				t.Fatalf("%s: got %+v and %v", name, result, err)
			}
			command := exec.Command(program, "--binary", "-p1", "--fuzz=0")
			command.Dir, command.Stdin = dir, &patch
			if output, err := command.CombinedOutput(); err != nil {
				t.Fatalf("%s: %v: %s", name, err, output)
			}
			for path, text := range listing(whole, whole) {
				if got, _ := os.ReadFile(filepath.Join(dir, path)); string(got) != text {
					t.Errorf("%s: %s is\n%q, want\n%q", name, path, got, text)
				}
			}
		}
	}
}

func TestAnInventoryThatLostRowsForGoodGetsNoFix(t *testing.T) {
	a, b := "P,"+bundletest.ScanID("a"), "P,"+bundletest.ScanID("b")
	var patch bytes.Buffer
	result, err := mend.Write(&patch, listing(bundletest.Rows(a), bundletest.Rows(a, b, "P,"+bundletest.ScanID("c"))).Read(t, read.Options{}))
	if err != nil || patch.Len() > 0 || len(result.Damaged) != 1 {
		t.Errorf("got %+v and %v:\n%s", result, err, &patch)
	}
}
