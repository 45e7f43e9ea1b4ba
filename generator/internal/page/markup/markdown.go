package markup

import (
	"bytes"
	"html/template"
	"net/url"
	"reflect"
	"slices"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Markdown says how one text becomes HTML.
type Markdown struct {
	// TopHeading is the level that the text's own top headings get.
	TopHeading int
	// Resolve returns the URL of a relative path, or "" if nothing is there.
	Resolve func(path string) string
}

// Render never passes HTML through: what looks like a tag, such as an address in
// angle brackets, stays text. An image from another origin becomes a link.
func (m Markdown) Render(source string) (template.HTML, error) {
	isHTML := func(each util.PrioritizedValue) bool {
		kind := reflect.TypeOf(each.Value)
		return kind == reflect.TypeOf(parser.NewHTMLBlockParser()) || kind == reflect.TypeOf(parser.NewRawHTMLParser())
	}
	converter := goldmark.New(
		goldmark.WithParser(parser.NewParser(
			parser.WithBlockParsers(slices.DeleteFunc(parser.DefaultBlockParsers(), isHTML)...),
			parser.WithInlineParsers(slices.DeleteFunc(parser.DefaultInlineParsers(), isHTML)...),
			parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
			parser.WithASTTransformers(util.Prioritized(m, 1000)),
		)),
		// Tables align by attribute, since a page has no inline style.
		goldmark.WithExtensions(extension.Linkify, extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	)
	var html bytes.Buffer
	err := converter.Convert([]byte(source), &html)
	return template.HTML(html.String()), err
}

// Transform implements parser.ASTTransformer.
func (m Markdown) Transform(document *ast.Document, source text.Reader, _ parser.Context) {
	var nodes []ast.Node
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			nodes = append(nodes, node)
		}
		return ast.WalkContinue, nil
	})
	previous := m.TopHeading - 1
	for _, node := range nodes {
		switch n := node.(type) {
		case *ast.Heading:
			n.Level = min(n.Level+m.TopHeading-1, previous+1, 6)
			previous = n.Level
		case *ast.Link:
			n.Destination, _ = m.destination(n.Destination)
			if n.Destination == nil {
				replace(n, nil)
			}
		case *ast.AutoLink:
			if address, _ := m.destination(n.URL(source.Source())); n.AutoLinkType == ast.AutoLinkURL && address == nil {
				plain := ast.NewString(slices.Concat([]byte("<"), n.Label(source.Source()), []byte(">")))
				plain.SetRaw(true) // which escapes it, but reads no entities
				replace(n, plain)
			}
		case *ast.Image:
			var local bool
			if n.Destination, local = m.destination(n.Destination); n.Destination == nil || !local && isInLink(n) {
				replace(n, nil)
			} else if !local {
				link := ast.NewLink()
				link.Destination = n.Destination
				replace(n, link)
			}
		}
	}
}

func isInLink(node ast.Node) bool {
	parent := node.Parent()
	return parent != nil && (parent.Kind() == ast.KindLink || isInLink(parent))
}

// destination returns where a link should lead, or nil, and whether that is in the site.
func (m Markdown) destination(written []byte) (_ []byte, local bool) {
	address, err := url.Parse(string(written))
	switch {
	case err != nil:
	case slices.Contains([]string{"http", "https", "ftp", "mailto"}, address.Scheme):
		return written, false
	case address.Scheme == "" && address.Host == "" && address.Path != "":
		if resolved := m.Resolve(address.Path); resolved != "" {
			if address.RawQuery != "" {
				resolved += "?" + address.RawQuery
			}
			if address.Fragment != "" {
				resolved += "#" + address.EscapedFragment()
			}
			return []byte(resolved), true
		}
	}
	return nil, false
}

// replace puts a node's children into another node, or for nil straight in its place.
func replace(node, with ast.Node) {
	parent := node.Parent()
	for child := node.FirstChild(); child != nil; child = node.FirstChild() {
		if with != nil {
			with.AppendChild(with, child)
		} else {
			parent.InsertBefore(parent, node, child)
		}
	}
	if with != nil {
		parent.InsertBefore(parent, node, with)
	}
	parent.RemoveChild(parent, node)
}
