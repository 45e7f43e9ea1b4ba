package label

import "testing"

func TestSmoke(t *testing.T) {
	doc, err := Parse([]byte("<?xml version=\"1.0\" encoding='UTF-8'?>\r\n<?xml-model href=\"a\"?>\r\n<a xmlns='u' xmlns:p='v'>x&amp;<!-- c -->y\r\n<p:b p:c='1'/>t<c>z</c ></a>\n"))
	if err != nil {
		t.Fatal(err)
	}
	r := doc.Root
	if r.Text != "x&y\n" || r.Line != 3 || r.Children[0].Space != "v" || r.Children[0].Tail != "t" || r.Get("c") != "z" || doc.Instructions[0].Attr("href") != "a" {
		t.Errorf("%+v", r)
	}
}
