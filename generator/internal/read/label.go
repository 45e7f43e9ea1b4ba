package read

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"strings"
	"unique"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// headSize is how much of a file is read to tell a label from other XML.
const headSize = 64 << 10

// worker reads one label after another, reusing its buffers.
type worker struct {
	*reading
	ctx     context.Context
	text    bytes.Buffer
	chunk   []byte
	arena   label.Arena
	encoder codec.Encoder
	// cacheEncoder is apart because it takes in what encoder has written.
	cacheEncoder codec.Encoder
	digest       reuse.Digest
	content      content.Checker
	texts        archive.Texts

	// The label at hand, and its place among all.
	index   int
	product *archive.Product
	facts   archive.Facts
	members []archive.Entry
	list    finding.List
	trace   trace
	// translated is the tree of a PDS3 label, with its faults.
	translated *pds3.Product
}

// read checks the label at hand and its files, and spills the result. Only the machine's
// failure or a cancellation is an error.
func (w *worker) read() error {
	if recalled, err := w.recall(); recalled {
		return err
	}
	w.begin()
	var doc *label.Document
	w.guard(func() { doc = w.parse() })
	if doc != nil {
		w.guard(func() {
			w.takeFacts(doc.Root)
			w.judge(doc)
			w.readParts(doc.Root)
		})
	}
	return w.finish(doc)
}

func (w *worker) begin() {
	w.trace = trace{sought: w.trace.sought[:0]}
	w.product.Origin, w.product.Title = archive.Unreadable, w.product.File.Name()
	w.facts, w.list = archive.Facts{}, finding.List{}
}

// finish spills the result, with the label's tree if it has one.
func (w *worker) finish(doc *label.Document) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}

	members := archive.EncodeMembers(w.members)
	w.facts.Findings, w.facts.MembersLength, w.members = w.list.Findings(), int64(len(members)), nil
	facts := archive.EncodeFacts(&w.encoder, &w.facts)
	w.noteUnchecked(w.trace)
	w.remember(facts, members)
	if w.ChecksOnly {
		doc = nil
	}
	return w.archive.Store(&w.encoder, w.product, facts, members, doc)
}

func (w *worker) report(f finding.Finding) { w.list.Add(f) }

// guard keeps a defect that one label exposes from stopping the run.
func (w *worker) guard(check func()) {
	defer func() {
		if cause := recover(); cause != nil {
			w.report(validate.BrokeDown("a check broke down", cause))
		}
	}()
	check()
}

// parse returns nil, having reported why, for a file that is no readable label.
func (w *worker) parse() *label.Document {
	file := w.product.File
	rootName, isForeign, err := w.readText()
	data := w.text.Bytes()
	switch {
	case err != nil:
		w.product.State = archive.Broken
		w.report(validate.CannotRead("the label", err))
		return nil
	case isForeign:
		w.reportForeign(rootName)
		return nil
	}
	if isClass(rootName) {
		w.product.Class = unique.Make(rootName).Value()
	}
	if file.Size > label.MaxSize {
		w.reportBroken(data, validate.TooLarge(file.Size))
		return nil
	}
	if w.needsMD5() {
		sum := md5.Sum(data)
		w.facts.MD5 = hex.EncodeToString(sum[:])
	}
	doc, err := w.arena.Parse(data)
	if syntax, ok := errors.AsType[*label.SyntaxError](err); ok {
		w.reportBroken(data, validate.Malformed(data, syntax))
		return nil
	}
	if !isLabel(doc.Root) {
		w.reportForeign(doc.Root.Name)
		return nil
	}
	return doc
}

// isLabel asks for two of three signs, so that one slip hides no product.
func isLabel(root *label.Node) bool {
	if root.Child("Identification_Area") != nil {
		return root.Space == label.PDS || isClass(root.Name)
	}
	return root.Space == label.PDS && isClass(root.Name)
}

// readText reads the label into w.text, but only the head of a file that is
// some other XML or too large. It returns the root element's name, if it is clear.
func (w *worker) readText() (rootName string, isForeign bool, err error) {
	w.text.Reset()
	file, err := w.product.File.Open()
	if err != nil {
		return "", false, err
	}
	defer file.Close()
	if _, err := w.text.ReadFrom(io.LimitReader(file, headSize)); err != nil {
		return "", false, err
	}
	space, rootName, _ := label.Sniff(w.text.Bytes())
	isForeign = rootName != "" && !isClass(rootName) && space != label.PDS
	if w.text.Len() == headSize && !isForeign && w.product.File.Size <= label.MaxSize {
		_, err = w.text.ReadFrom(io.LimitReader(file, label.MaxSize))
	}
	return rootName, isForeign, err
}

func isClass(rootName string) bool {
	return strings.HasPrefix(rootName, "Product_")
}

func (w *worker) needsMD5() bool {
	return !w.ChecksOnly || w.Checksums || w.Manifest != ""
}

// judge makes the checks that need nothing but the label.
func (w *worker) judge(doc *label.Document) {
	file := w.product.File
	if !w.hasLabelName(file) {
		w.report(validate.WrongExtension(w.LabelExtension))
	}
	validate.LabelName(file.Name(), doc.Root.Name, w.report)
	validate.Label(doc, w.text.Bytes(), w.report)
	if !w.Unjudged {
		w.guard(func() { w.checkSchemas(doc) })
	}
}

// readParts reads a product's members and files. Each is checked as it is read, so that none is read twice.
func (w *worker) readParts(root *label.Node) {
	if root.Name == archive.BundleClass {
		w.members, w.facts.EntryTypes = validate.BundleMembers(root, w.report)
	}
	for _, described := range validate.Files(root) {
		w.readFile(described)
	}
}
