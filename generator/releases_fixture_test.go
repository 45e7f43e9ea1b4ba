package generator_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/testenv"
)

type tree = bundletest.Tree

const dataLID = bundletest.CollectionLID

// addScan puts a version of a product at data/NAME.xml.
func addScan(files tree, name, vid, extra string) tree {
	data := name + " " + vid + "\r\n"
	files["data/"+name+".txt"] = data
	files["data/"+name+".xml"] = bundletest.ProductLabel("Product_Observational", dataLID+":"+name, vid,
		extra+"\n<File_Area_Observational><File><file_name>"+name+".txt</file_name></File></File_Area_Observational>")
	return files
}

// delivery returns a bundle and its collection at one version, listing members such as "a::1.0".
func delivery(vid string, members ...string) tree {
	rows := make([]string, len(members))
	for i, member := range members {
		rows[i] = "P," + dataLID + ":" + member
	}
	return tree{
		"bundle.xml":          bundletest.BundleLabel(vid, dataLID+"::"+vid),
		"data/collection.xml": bundletest.CollectionLabel(vid, "collection.csv", len(members)),
		"data/collection.csv": bundletest.Rows(rows...),
	}
}

func firstRelease() tree {
	files := delivery("1.0", "a::1.0", "b::1.0", "c::2.0")
	files["notes.txt"] = "first"
	return addScan(addScan(addScan(files, "a", "1.0", ""), "b", "1.0", ""), "c", "2.0", "")
}

// secondRelease is a delta that revises a and adds d.
func secondRelease() tree {
	files := delivery("2.0", "a::1.1", "b::1.0", "c::2.0", "d::1.0")
	files["notes.txt"] = "second"
	addScan(addScan(files, "a", "1.1", ""), "d", "1.0",
		"<Reference_List>"+bundletest.InternalReference(dataLID+":b::1.0", "data_to_raw_product")+"</Reference_List>")
	files.Edit("data/a.xml", "Title of", "A <![CDATA[<better>]]> title of")
	return files
}

// place writes some releases side by side, in folders whose names sort the wrong way.
func place(t *testing.T, releases ...tree) (dirs []string) {
	parent := t.TempDir()
	for i, files := range releases {
		dirs = append(dirs, filepath.Join(parent, fmt.Sprint("r", 900-i)))
		for name, text := range files {
			writeFile(dirs[i], name, text)
		}
	}
	return dirs
}

func expectSameFiles(t *testing.T, got, want tree) {
	t.Helper()
	if names := differences(got, want); len(names) > 0 {
		t.Errorf("these differ: %q", names)
	}
}

// judged returns the findings of some families, each as "FILE SEVERITY CODE".
func judged(t *testing.T, source generator.Source, families ...string) (findings []string) {
	t.Helper()
	var report bytes.Buffer
	must(generator.Validate(t.Context(), generator.ValidateOptions{Source: source, Report: &report, Format: "json"}))
	for _, f := range testenv.Findings[generator.Finding](t, &report) {
		if slices.ContainsFunc(families, func(family string) bool { return strings.HasPrefix(string(f.Code), family) }) {
			findings = append(findings, fmt.Sprint(f.File, " ", f.Severity, " ", f.Code))
		}
	}
	return findings
}

func expectParts(t *testing.T, what, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if absent, negated := strings.CutPrefix(part, "!"); strings.Contains(text, absent) == negated {
			t.Errorf("%s: want %q in:\n%.4000s", what, part, text)
		}
	}
}
