package mend

import (
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// FuzzLocate gives the last element a new value, which must then be its value.
func FuzzLocate(f *testing.F) {
	f.Add([]byte(`<?xml version="1.1"?><a x=">"><!-- <b>1</b> --><b/><c> 1&amp;2 </c></a>`))
	f.Add([]byte(`<!DOCTYPE a><a><b><![CDATA[1]]></b></a>`))
	f.Add([]byte("<a><b>1\n2<!-- -->3</b></a>"))
	last := func(doc *label.Document) (node *label.Node) {
		doc.Root.Walk(func(each *label.Node) bool { node = each; return true })
		return node
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		doc, err := label.Parse(text)
		if err != nil {
			return
		}
		edits, err := locate(text, doc, map[int]string{last(doc).Order: "<é>"})
		if err != nil || edits == nil {
			return
		}
		if mended, err := label.Parse(apply(text, edits)); err != nil || last(mended).Value() != "<é>" {
			t.Errorf("got %q and %v", apply(text, edits), err)
		}
	})
}
