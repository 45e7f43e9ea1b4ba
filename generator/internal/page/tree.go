package page

import (
	"html/template"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// tag is HTML written in this package. Only constants convert to it unnoticed.
type tag string

// markup builds HTML where a template would be too slow: a label has hundreds of
// elements, and a site millions of labels.
type markup struct {
	html strings.Builder
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;")

// add appends text, escaped, between two tags. It may stand in a quoted attribute.
func (m *markup) add(before tag, text string, after tag) {
	m.html.WriteString(string(before))
	_, _ = escaper.WriteString(&m.html, text) // a Builder cannot fail
	m.html.WriteString(string(after))
}

func (m *markup) tag(t tag) {
	m.html.WriteString(string(t))
}

// openLevels is how many levels of a label are unfolded at first, and
// maxOpenChildren the largest class that is.
const (
	openLevels      = 2
	maxOpenChildren = 16
)

// A part of a label ends after maxTreePart bytes, and a value is cut at maxTreeValue characters.
const (
	maxTreePart  = 250 << 10
	maxTreeValue = 20_000
)

// tree writes a label in as many parts as it needs.
type tree struct {
	markup
	parts []template.HTML
}

// labelTree renders a whole label. product.ts turns its values into searches,
// taking each field's name from the tree itself: links would double its size.
func labelTree(root *label.Node) []template.HTML {
	var t tree
	last := root
	for len(last.Children) > 0 {
		last = last.Children[len(last.Children)-1]
	}
	const bytesPerElement = 56
	t.html.Grow(min(bytesPerElement*(last.Order+1), maxTreePart))
	t.resume(root)
	t.children(root, 0)
	t.tag("</div>")
	return append(t.parts, template.HTML(t.html.String()))
}

// resume opens the classes from the root down to a node.
func (t *tree) resume(node *label.Node) {
	if node.Parent == nil {
		t.add(`<div class="tree" data-class="`, qualifiedName(node), `">`)
		return
	}
	t.resume(node.Parent)
	t.add("<details open><summary><b>", qualifiedName(node), "</b> continued</summary>")
}

// startPart goes on within a node on a further page.
func (t *tree) startPart(within *label.Node) {
	for node := within; node.Parent != nil; node = node.Parent {
		t.tag("</details>")
	}
	t.tag("</div>")
	t.parts = append(t.parts, template.HTML(t.html.String()))
	t.html.Reset()
	t.resume(within)
}

func (t *tree) children(parent *label.Node, level int) {
	inList := false
	for _, node := range parent.Children {
		leaf, full := len(node.Children) == 0, t.html.Len() > maxTreePart
		if inList && (!leaf || full) {
			t.tag("</dl>")
			inList = false
		}
		if full {
			t.startPart(parent)
		}
		if leaf && !inList {
			t.tag("<dl>")
		}
		if inList = leaf; leaf {
			t.attribute(node)
		} else {
			t.class(node, level)
		}
	}
	if inList {
		t.tag("</dl>")
	}
}

func (t *tree) class(node *label.Node, level int) {
	if level < openLevels && len(node.Children) <= maxOpenChildren {
		t.tag("<details open>")
	} else {
		t.tag("<details>")
	}
	t.add("<summary><b>", qualifiedName(node), "</b>")
	for _, naming := range [...]string{"name", "file_name", "local_identifier", "axis_name", "lidvid_reference", "lid_reference", "version_id"} {
		if name := node.Get(naming); name != "" && (level > 0 || naming != "version_id") {
			t.add(" ", shorten(name, 100), "")
			break
		}
	}
	t.tag("</summary>")
	t.children(node, level+1)
	t.tag("</details>")
}

func (m *markup) attribute(leaf *label.Node) {
	m.add("<dt>", qualifiedName(leaf), "<dd")
	written := leaf.Value()
	if len(written) > maxTreeValue {
		m.add(">", shorten(written, maxTreeValue), " <i>the label's file has the rest</i>")
		return
	}
	if indexed := record.Indexed(leaf); indexed != written {
		m.add(` data-value="`, indexed, `"`)
	}
	if m.tag(">"); !strings.Contains(leaf.Text, "\n") {
		m.add("", written, "")
	} else if paragraphs := prose(leaf.Text); len(paragraphs) < 2 && (len(paragraphs) == 0 || !paragraphs[0].LaidOut) {
		m.add("", written, "")
	} else {
		for _, each := range paragraphs {
			if each.LaidOut {
				m.add("<pre>", each.Text, "</pre>")
			} else {
				m.add("<p>", each.Text, "</p>")
			}
		}
	}
	for _, attr := range leaf.Attrs {
		switch {
		case attr.Prefix == "xmlns" || attr.Name == "xmlns":
		case attr.Name == "unit" || attr.Name == "nilReason":
			m.add(" <i>", shorten(attr.Value, 200), "</i>")
		case attr.Name == "nil" && leaf.IsNil():
			m.tag(" <i>nil</i>")
		default:
			m.add(" <i>", shorten(attr.Name+": "+attr.Value, 200), "</i>")
		}
	}
}

func qualifiedName(node *label.Node) string {
	if prefix := record.Prefix(node); prefix != "pds" {
		return prefix + ":" + node.Name
	}
	return node.Name
}
