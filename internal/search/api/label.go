//go:build !lean

package api

import (
	"context"
	"errors"
	"io"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

const (
	readsLabels  = true
	maxLabelSize = 256 << 20
)

// writeLabelled adds a product's files and its label, which it reads from the
// archive. A context product that is known only by reference has no label, and a PDS3 product none in PDS4.
func (r *request) writeLabelled(ctx context.Context, tree *render.Tree, record field.Record) error {
	tree.String("id", record.First(field.LIDVID))
	tree.Object("metadata")
	tree.Optional("node_name", r.Index.Site.Publisher)
	r.writeFile(tree, record, "ops:Label_File_Info", 0)
	tree.List("ops:Data_Files")
	for i := range record.Values(field.DataURL) {
		r.writeFile(tree, record, "ops:Data_File_Info", i)
	}
	tree.End()
	tree.End()
	url := record.First(field.LabelURL)
	if url == "" || (lidvid.ID{LID: record.First(field.LID)}).IsPDS3() {
		return nil
	}
	size, _ := strconv.ParseInt(record.First(field.LabelSize), 10, 64)
	release, err := exchange.Reserve(ctx, exchange.LabelMemory(size))
	if err != nil {
		return err
	}
	defer release()
	root, err := r.readLabel(ctx, url)
	if err != nil {
		return err
	}
	tree.Object("pds4")
	if tree.Syntax() == render.JSON {
		writeAsJSON(tree, root)
	} else {
		writeAsXML(tree, root)
	}
	tree.End()
	return nil
}

func (r *request) writeFile(tree *render.Tree, record field.Record, class string, number int) {
	tree.Object(class)
	for _, name := range [...]string{"file_name", "file_ref", "creation_date_time", "file_size", "md5_checksum", "mime_type"} {
		if values := dialect.Values(r.Request, record, class+".ops:"+name); number < len(values) {
			tree.String("ops:"+name, values[number])
		}
	}
	tree.End()
}

func (r *request) readLabel(ctx context.Context, url string) (*label.Node, error) {
	if exchange.IsAbsolute(url) {
		return nil, &exchange.Error{
			Status: exchange.StatusNotAcceptable, Message: "this site's labels are hosted elsewhere",
			Fix: "accept application/json, and fetch metadata.label_url",
		}
	}
	path := exchange.UnescapePath(url)
	file, err := r.Store.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxLabelSize))
	if err != nil {
		return nil, err
	}
	document, err := label.Parse(data)
	if err != nil {
		return nil, errors.New(path + " is damaged: " + err.Error())
	}
	return document.Root, nil
}

func qualified(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + ":" + name
}

// writeAsJSON follows NASA's mapping: attributes and children are members,
// repeated children a list, and text beside attributes is "content".
func writeAsJSON(tree *render.Tree, node *label.Node) {
	name := qualified(node.Prefix, node.Name)
	if len(node.Attrs)+len(node.Children) == 0 {
		tree.String(name, node.Value())
		return
	}
	tree.Object(name)
	for _, attr := range node.Attrs {
		tree.String(qualified(attr.Prefix, attr.Name), attr.Value)
	}
	tree.Optional("content", node.Value())
	var names []string
	children := map[string][]*label.Node{}
	for _, child := range node.Children {
		name := qualified(child.Prefix, child.Name)
		children[name] = append(children[name], child)
		if len(children[name]) == 1 {
			names = append(names, name)
		}
	}
	for _, name := range names {
		repeated := len(children[name]) > 1
		if repeated {
			tree.List(name)
		}
		for _, child := range children[name] {
			writeAsJSON(tree, child)
		}
		if repeated {
			tree.End()
		}
	}
	tree.End()
}

func writeAsXML(tree *render.Tree, node *label.Node) {
	w, name := tree.Writer(), qualified(node.Prefix, node.Name)
	render.Tag(w, name)
	for _, attr := range node.Attrs {
		render.Attribute(w, qualified(attr.Prefix, attr.Name), attr.Value)
	}
	render.Raw(w, ">")
	render.Text(w, node.Text)
	for _, child := range node.Children {
		writeAsXML(tree, child)
		render.Text(w, child.Tail)
	}
	render.Raw(w, "</", name, ">")
}
