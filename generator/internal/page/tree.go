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

// labelTree renders a whole label. product.ts turns its values into searches,
// taking each field's name from the tree itself: links would double its size.
func labelTree(root *label.Node) template.HTML {
	var m markup
	last := root
	for len(last.Children) > 0 {
		last = last.Children[len(last.Children)-1]
	}
	const bytesPerElement = 56
	m.html.Grow(bytesPerElement * (last.Order + 1))
	m.add(`<div class="tree" data-class="`, qualifiedName(root), `">`)
	m.children(root, 0)
	m.tag("</div>")
	return template.HTML(m.html.String())
}

func (m *markup) children(parent *label.Node, level int) {
	inList := false
	for _, node := range parent.Children {
		if leaf := len(node.Children) == 0; leaf != inList {
			if inList = leaf; leaf {
				m.tag("<dl>")
			} else {
				m.tag("</dl>")
			}
		}
		if inList {
			m.attribute(node)
		} else {
			m.class(node, level)
		}
	}
	if inList {
		m.tag("</dl>")
	}
}

func (m *markup) class(node *label.Node, level int) {
	if level < openLevels && len(node.Children) <= maxOpenChildren {
		m.tag("<details open>")
	} else {
		m.tag("<details>")
	}
	m.add("<summary><b>", qualifiedName(node), "</b>")
	for _, naming := range [...]string{"name", "file_name", "local_identifier", "axis_name", "lidvid_reference", "lid_reference", "version_id"} {
		if name := node.Get(naming); name != "" && (level > 0 || naming != "version_id") {
			m.add(" ", shorten(name, 100), "")
			break
		}
	}
	m.tag("</summary>")
	m.children(node, level+1)
	m.tag("</details>")
}

func (m *markup) attribute(leaf *label.Node) {
	m.add("<dt>", qualifiedName(leaf), "<dd")
	written := leaf.Value()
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
			m.add(" <i>", attr.Value, "</i>")
		case attr.Name == "nil" && leaf.IsNil():
			m.tag(" <i>nil</i>")
		default:
			m.add(" <i>", attr.Name+": "+attr.Value, "</i>")
		}
	}
}

func qualifiedName(node *label.Node) string {
	if prefix := record.Prefix(node); prefix != "pds" {
		return prefix + ":" + node.Name
	}
	return node.Name
}
