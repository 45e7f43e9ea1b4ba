package markup

import (
	"html/template"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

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
	Builder
	parts []template.HTML
}

// Tree renders a whole label. product.ts turns its values into searches,
// taking each field's name from the tree itself: links would double its size.
func Tree(root *label.Node) []template.HTML {
	if pds3.IsTranslation(root) {
		return written(pds3.Written(root))
	}
	var t tree
	const bytesPerElement = 56
	t.html.Grow(min(bytesPerElement*(root.Last().Order+1), maxTreePart))
	t.resume(root)
	t.children(root, 0)
	t.Tag("</div>")
	return append(t.parts, template.HTML(t.html.String()))
}

// written shows a PDS3 label as it is, but for the blanks that pad its lines.
func written(text string) (parts []template.HTML) {
	var part strings.Builder
	flush := func() {
		parts = append(parts, template.HTML(`<pre class="odl" tabindex="0">`+part.String()+"</pre>"))
		part.Reset()
	}
	if text == "" {
		return []template.HTML{""}
	}
	for line := range strings.Lines(text) {
		if part.Len() > maxTreePart {
			flush()
		}
		part.WriteString(template.HTMLEscapeString(strings.TrimRight(line, " \r\n")))
		part.WriteByte('\n')
	}
	flush()
	return parts
}

// resume opens the classes from the root down to a node.
func (t *tree) resume(node *label.Node) {
	if node.Parent == nil {
		t.Add(`<div class="tree" data-class="`, qualifiedName(node), `">`)
		return
	}
	t.resume(node.Parent)
	t.Add("<details open><summary><b>", qualifiedName(node), "</b> continued</summary>")
}

// startPart goes on within a node on a further page.
func (t *tree) startPart(within *label.Node) {
	for node := within; node.Parent != nil; node = node.Parent {
		t.Tag("</details>")
	}
	t.Tag("</div>")
	t.parts = append(t.parts, template.HTML(t.html.String()))
	t.html.Reset()
	t.resume(within)
}

func (t *tree) children(parent *label.Node, level int) {
	inList := false
	for _, node := range parent.Children {
		leaf, full := len(node.Children) == 0, t.html.Len() > maxTreePart
		if inList && (!leaf || full) {
			t.Tag("</dl>")
			inList = false
		}
		if full {
			t.startPart(parent)
		}
		if leaf && !inList {
			t.Tag("<dl>")
		}
		inList = leaf
		if leaf {
			t.attribute(node)
		} else {
			t.repeatedClass(node, level)
		}
	}
	if inList {
		t.Tag("</dl>")
	}
}

// placedTwin tells apart the levels at which a class is shown differently.
type placedTwin struct {
	twin  label.Twin
	level int
}

var twinsShown memo.Table[placedTwin, string]

// repeatedClass is class, done once for twins unless a part ends within them.
func (t *tree) repeatedClass(node *label.Node, level int) {
	if node.Twin == 0 {
		t.class(node, level)
		return
	}
	key, start, parts := placedTwin{node.Twin, min(level, openLevels)}, t.html.Len(), len(t.parts)
	if html, known := twinsShown.Get(key); known && start+len(html) <= maxTreePart {
		t.html.WriteString(html)
		return
	}
	t.class(node, level)
	if len(t.parts) == parts {
		twinsShown.Put(key, strings.Clone(t.html.String()[start:]), t.html.Len()-start)
	}
}

func (t *tree) class(node *label.Node, level int) {
	if level < openLevels && len(node.Children) <= maxOpenChildren {
		t.Tag("<details open>")
	} else {
		t.Tag("<details>")
	}
	t.Add("<summary><b>", qualifiedName(node), "</b>")
	for _, naming := range [...]string{
		"name", "file_name", "local_identifier", "axis_name", "lidvid_reference", "lid_reference", "version_id",
	} {
		if name := node.Get(naming); name != "" && (level > 0 || naming != "version_id") {
			t.Add(" ", wording.Shorten(name, 100), "")
			break
		}
	}
	t.Tag("</summary>")
	t.children(node, level+1)
	t.Tag("</details>")
}

func (m *Builder) attribute(leaf *label.Node) {
	m.Add("<dt>", qualifiedName(leaf), "<dd")
	written := leaf.Value()
	if len(written) > maxTreeValue {
		m.Add(">", wording.Shorten(written, maxTreeValue), " <i>the label's file has the rest</i>")
		return
	}
	if indexed := record.Indexed(leaf, written); indexed != written {
		m.Add(` data-value="`, indexed, `"`)
	}
	m.Tag(">")
	if !strings.Contains(leaf.Text, "\n") {
		m.Add("", written, "")
	} else if paragraphs := wording.Prose(leaf.Text); len(paragraphs) < 2 && (len(paragraphs) == 0 || !paragraphs[0].LaidOut) {
		m.Add("", written, "")
	} else {
		for _, each := range paragraphs {
			if each.LaidOut {
				m.Add("<pre>", each.Text, "</pre>")
			} else {
				m.Add("<p>", each.Text, "</p>")
			}
		}
	}
	for _, attr := range leaf.Attrs {
		switch {
		case attr.Prefix == "xmlns" || attr.Name == "xmlns":
		case attr.Name == "unit" || attr.Name == "nilReason":
			m.Add(" <i>", wording.Shorten(attr.Value, 200), "</i>")
		case attr.Name == "nil" && leaf.IsNil():
			m.Tag(" <i>nil</i>")
		default:
			m.Add(" <i>", wording.Shorten(attr.Name+": "+attr.Value, 200), "</i>")
		}
	}
}

func qualifiedName(node *label.Node) string {
	if prefix := record.Prefix(node); prefix != "pds" {
		return prefix + ":" + node.Name
	}
	return node.Name
}
