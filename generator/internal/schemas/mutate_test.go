package schemas

import (
	"html"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

var oddValues = []string{
	"", " ", "x", "two words", "-1", "0", "1", "007", "1.5", "-0.0", ".5", "1e3", "1e999", "NaN", "INF", "1,5", "361", "-90.5",
	"2147483648", "18446744073709551615", "18446744073709551616", "true", "True", "é", "a\nb", "%zz", "a#b#c",
	"2020-02-29", "2021-02-29", "2020-366T12:00Z", "2016-12-31T23:59:60Z", "2020-13-01T00:00:00Z", "2020-01-01T00:00:00",
	"urn:nasa:pds:a", "urn:nasa:pds:A", "urn:nasa:pds:a:b::1.0", "1.0", "a.b", "a/b.c", "byte", "km", "s", "deg", "unknown", "missing unknown",
	strings.Repeat("a", 255), strings.Repeat("a", 256), strings.Repeat("0f", 16),
}

func pick[T any](r *rand.Rand, among []T) T { return among[r.IntN(len(among))] }

// mutate makes one random change to a tree, and names it.
func mutate(r *rand.Rand, root *label.Node) string {
	var nodes []*label.Node
	root.Walk(func(n *label.Node) bool { nodes = append(nodes, n); return true })
	for {
		node := pick(r, nodes[1:])
		if change := pick(r, mutations); change.apply(r, node, pick(r, nodes[1:])) {
			return change.name + " " + node.Name
		}
	}
}

func place(node *label.Node) int { return slices.Index(node.Parent.Children, node) }

func addAttribute(node *label.Node, attr label.Attr) bool {
	if slices.ContainsFunc(node.Attrs, func(a label.Attr) bool { return a.Name == attr.Name }) {
		return false
	}
	node.Attrs = append(node.Attrs, attr)
	return true
}

var mutations = []struct {
	name  string
	apply func(r *rand.Rand, node, other *label.Node) bool
}{
	{"drop", func(_ *rand.Rand, n, _ *label.Node) bool {
		n.Parent.Children = slices.Delete(n.Parent.Children, place(n), place(n)+1)
		return true
	}},
	{"repeat", func(_ *rand.Rand, n, _ *label.Node) bool {
		n.Parent.Children = slices.Insert(n.Parent.Children, place(n), n)
		return true
	}},
	{"reorder", func(r *rand.Rand, n, _ *label.Node) bool {
		siblings := n.Parent.Children
		i, j := place(n), r.IntN(len(siblings))
		siblings[i], siblings[j] = siblings[j], siblings[i]
		return i != j
	}},
	{"rename", func(r *rand.Rand, n, other *label.Node) bool {
		n.Name = pick(r, []string{n.Name + "s", strings.ToUpper(n.Name), other.Name, pick(r, n.Parent.Children).Name})
		return true
	}},
	{"insert into", func(r *rand.Rand, n, other *label.Node) bool {
		if other.Children != nil || other.Prefix != n.Prefix {
			return false
		}
		n.Children = slices.Insert(n.Children, r.IntN(len(n.Children)+1), new(*other))
		return true
	}},
	{"set the text of", func(r *rand.Rand, n, _ *label.Node) bool { n.Text = pick(r, oddValues); return true }},
	{"borrow a value for", func(_ *rand.Rand, n, other *label.Node) bool {
		n.Text = other.Text
		return n.Children == nil && other.Children == nil
	}},
	{"edit the text of", func(r *rand.Rand, n, _ *label.Node) bool {
		if n.Children != nil || n.Text == "" {
			return false
		}
		runes := []rune(n.Text)
		runes[r.IntN(len(runes))] = pick(r, []rune("09aZ:-. _T"))
		n.Text = string(runes)
		return true
	}},
	{"set an attribute of", func(r *rand.Rand, n, _ *label.Node) bool {
		if n.Attrs == nil || n.Attrs[0].Space == label.XMLNS {
			return false
		}
		n.Attrs[0].Value = pick(r, oddValues)
		return true
	}},
	{"drop an attribute of", func(_ *rand.Rand, n, _ *label.Node) bool {
		if n.Attrs == nil || n.Attrs[0].Space == label.XMLNS {
			return false
		}
		n.Attrs = n.Attrs[1:]
		return true
	}},
	{"add an attribute to", func(r *rand.Rand, n, _ *label.Node) bool {
		return addAttribute(n, label.Attr{Name: pick(r, []string{"unit", "nilReason", "id"}), Value: pick(r, []string{"byte", "unknown", "x"})})
	}},
	{"make nil", func(r *rand.Rand, n, _ *label.Node) bool {
		n.Text = pick(r, []string{n.Text, "", ""})
		return addAttribute(n, label.Attr{Prefix: "xsi", Name: "nil", Value: pick(r, []string{"true", "true", "false", "yes"})})
	}},
}

func serialize(out *strings.Builder, node *label.Node) {
	out.WriteString("<" + node.Tag())
	for _, attr := range node.Attrs {
		out.WriteString(" " + attr.Tag() + `="` + html.EscapeString(attr.Value) + `"`)
	}
	out.WriteString(">" + html.EscapeString(node.Text))
	for _, child := range node.Children {
		serialize(out, child)
		out.WriteString(html.EscapeString(child.Tail))
	}
	out.WriteString("</" + node.Tag() + ">")
}
