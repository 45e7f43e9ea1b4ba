package publish_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// delta returns the next version of the sample's bundle and collection. Rows are like "P,a".
func (w *workspace) delta(rows ...string) bundletest.Tree {
	vid, delta := fmt.Sprint(len(w.options.Inputs)+1, ".0"), bundletest.Tree{}
	for i, row := range rows {
		delta.AddScan(row[2:], "")
		rows[i] = row[:2] + bundletest.ScanID(row[2:])
	}
	delta["bundle.xml"] = bundletest.BundleLabel(vid, bundletest.CollectionLID+"::"+vid)
	delta["data/collection.xml"] = bundletest.CollectionLabel(vid, "collection.csv", len(rows))
	delta["data/collection.csv"] = bundletest.Rows(rows...)
	return delta
}

// credit gives a label of the next release its credits, and a year of its own.
func (w *workspace) credit(delta bundletest.Tree, label, credits string) {
	delta.Edit(label, "</Identification_Area>", fmt.Sprint("<Citation_Information>", credits,
		"<publication_year>", 2001+len(w.options.Inputs), "</publication_year></Citation_Information></Identification_Area>"))
}

func (w *workspace) publish(delta bundletest.Tree) map[string]string {
	w.options.Inputs = append(w.options.Inputs, delta.Write(w.T))
	w.requireSameAsCleanBuild(fmt.Sprint("release ", len(w.options.Inputs)))
	return filesOf(w.options.Output)
}

func (w *workspace) release(credits string, rows ...string) map[string]string {
	delta := w.delta(rows...)
	w.credit(delta, "data/collection.xml", credits)
	return w.publish(delta)
}

const authors = "<author_list>Lee, A.</author_list>"

func pageOfScan(name string) string { return layout.ProductPage(lidvid.Split(bundletest.ScanID(name))) }

func TestANewVersionOfACollectionLeavesItsMembersPages(t *testing.T) {
	w := newWorkspace(t, 0, 1)
	w.options.Inputs, w.options.BaseURL = nil, "https://example.org/"
	first := w.release(authors, "P,a")
	second := w.release(authors, "P,a", "P,b")
	if first[pageOfScan("a")] != second[pageOfScan("a")] {
		t.Error("the page of an earlier product has changed")
	}
	for name, cited := range map[string]string{"a": "In Lee, A. (2001)", "b": "In Lee, A. (2002)"} {
		if !strings.Contains(second[pageOfScan(name)], cited) {
			t.Errorf("%s is not cited as %q", name, cited)
		}
	}
	w.release(authors+"<doi>10.1/c</doi>", "P,a", "P,b")
	page := w.release(authors+"<doi>10.1/c</doi>", "P,a", "P,b")[pageOfScan("a")]
	if !strings.Contains(page, "In Lee, A. (2003)") || !strings.Contains(page, "doi.org/10.1/c") {
		t.Error("the citation is not that of the first version with the DOI")
	}
}

func TestAPageSaysWhichVersionsListItsProduct(t *testing.T) {
	w := newWorkspace(t, 0, 1)
	w.options.Inputs = nil
	w.release("", "P,a", "P,gap", "P,gone", "S,adopted", "P,kernel")
	w.release("", "P,a", "P,gone", "P,late", "P,adopted", "S,kernel")
	site := w.release("", "P,a", "P,gap", "P,late", "P,adopted", "S,kernel")
	membership := regexp.MustCompile(`<a href="../../([^"]+)">Title of ` + bundletest.CollectionLID + `</a> <small>([^<]+)`)
	for name, want := range map[string][]string{
		"a":       {"version 1.0 and later"},
		"kernel":  {"version 1.0 and later"},
		"late":    {"version 2.0 and later"},
		"gap":     {"version 3.0 and later", "version 1.0"},
		"gone":    {"version 2.0", "version 1.0"},
		"adopted": {"version 2.0 and later", "version 1.0, secondary"},
	} {
		var got []string
		for _, found := range membership.FindAllStringSubmatch(site[pageOfScan(name)], -1) {
			got = append(got, found[2])
			target := lidvid.ID{LID: bundletest.CollectionLID}
			if !strings.Contains(found[2], "and later") {
				target.VID = found[2][len("version "):][:3]
			}
			if found[1] != layout.ProductPage(target) || site[found[1]] == "" {
				t.Errorf("%q of %s leads to %s", found[2], name, found[1])
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s is a member of %q, not %q", name, got, want)
		}
	}
}

func TestAProductIsNotCitedInABundleOlderThanItself(t *testing.T) {
	for _, collectionsAreDated := range []bool{true, false} {
		w := newWorkspace(t, 0, 1)
		w.options.Inputs = nil
		var site map[string]string
		for _, rows := range [][]string{{"P,a"}, {"P,a", "P,b"}} {
			delta := w.delta(rows...)
			delta["bundle.xml"] = bundletest.BundleLabel(fmt.Sprint(len(rows), ".0"), bundletest.CollectionLID)
			w.credit(delta, "bundle.xml", authors)
			if collectionsAreDated {
				w.credit(delta, "data/collection.xml", "")
			}
			site = w.publish(delta)
		}
		if !strings.Contains(site[pageOfScan("b")], "In Lee, A. (2002)") {
			t.Errorf("with dated collections %v, the new product is not cited in the new bundle", collectionsAreDated)
		}
		if collectionsAreDated && !strings.Contains(site[pageOfScan("a")], "In Lee, A. (2001)") {
			t.Error("the earlier product's citation has moved")
		}
	}
}
