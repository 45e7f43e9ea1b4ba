package bundle

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
	"unique"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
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
	encoder encoder
	// memoryEncoder is apart because it takes in what encoder has written.
	memoryEncoder encoder
	digest        reuse.Digest
	content       content.Checker

	// The label at hand.
	product *Product
	facts   facts
	members []validate.Member
	list    finding.List
	trace   trace
}

// read checks a label and its files, and spills the result. Only the machine's
// failure or a cancellation is an error.
func (w *worker) read(file *input.File) (*Product, error) {
	if product, err := w.recall(file); product != nil {
		return product, err
	}
	w.trace = trace{sought: w.trace.sought[:0]}
	w.product = &Product{Origin: Unreadable, Title: file.Name, file: file}
	w.facts, w.members, w.list = facts{}, nil, finding.List{}
	var doc *label.Document
	w.guard(func() { doc = w.parse() })
	if doc != nil {
		w.guard(func() { w.check(doc) })
	}
	if err := w.ctx.Err(); err != nil {
		return nil, err
	}

	var err error
	members := encodeMembers(w.members)
	w.facts.Findings, w.facts.MembersLength = w.list.Findings(), int64(len(members))
	facts := w.encoder.facts(&w.facts)
	w.noteUnchecked(w.trace)
	w.remember(facts, members)
	w.product.facts, err = w.archive.spill.write(facts, members...)
	if err == nil && doc != nil && !w.ChecksOnly {
		w.product.tree, err = w.archive.spill.write(w.encoder.document(doc))
	}
	return w.product, err
}

func (w *worker) report(f finding.Finding) { w.list.Add(f) }

// guard keeps a defect that one label exposes from stopping the run.
func (w *worker) guard(check func()) {
	defer func() {
		if cause := recover(); cause != nil {
			w.report(finding.Finding{
				Code:    finding.LabelCheckFailed,
				Message: fmt.Sprintf("a check broke down: %v", cause),
				Fix:     "please report this to pdssite's maintainers, with the label",
			})
		}
	}()
	check()
}

// parse returns nil, having reported why, for a file that is no readable label.
func (w *worker) parse() *label.Document {
	file := w.product.file
	rootName, isForeign, err := w.readText()
	data := w.text.Bytes()
	switch {
	case err != nil:
		w.product.state = broken
		w.report(unreadable("the label", err))
		return nil
	case isForeign:
		w.reportForeign(rootName)
		return nil
	}
	if isClass(rootName) {
		w.product.Class = unique.Make(rootName).Value()
	}
	if file.Size > label.MaxSize {
		w.reportBroken(data, finding.Finding{
			Code:    finding.LabelTooLarge,
			Message: fmt.Sprintf("the file has %d bytes, and a label may have %d", file.Size, label.MaxSize),
			Fix:     "move its bulk into a data file",
		})
		return nil
	}
	if w.needsMD5() {
		sum := md5.Sum(data)
		w.facts.MD5 = hex.EncodeToString(sum[:])
	}
	doc, err := w.arena.Parse(data)
	if syntax, ok := errors.AsType[*label.SyntaxError](err); ok {
		w.reportBroken(data, malformed(data, syntax))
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
	file, err := w.product.file.Open()
	if err != nil {
		return "", false, err
	}
	defer file.Close()
	if _, err := w.text.ReadFrom(io.LimitReader(file, headSize)); err != nil {
		return "", false, err
	}
	space, rootName, _ := label.Sniff(w.text.Bytes())
	isForeign = rootName != "" && !isClass(rootName) && space != label.PDS
	if w.text.Len() == headSize && !isForeign && w.product.file.Size <= label.MaxSize {
		_, err = w.text.ReadFrom(io.LimitReader(file, label.MaxSize))
	}
	return rootName, isForeign, err
}

func isClass(rootName string) bool {
	return strings.HasPrefix(rootName, "Product_")
}

func (w *worker) needsMD5() bool {
	return !w.ChecksOnly || w.Manifest != ""
}

func (w *worker) check(doc *label.Document) {
	root, file := doc.Root, w.product.file
	w.describe(root)
	if !w.hasLabelName(file) {
		w.report(finding.Finding{
			Code:    finding.LabelExtension,
			Message: "the label's name does not end in " + cmp.Or(w.LabelExtension, ".xml or .lblx"),
			Fix:     "rename it",
		})
	}
	validate.LabelName(file.Name, root.Name, w.report)
	validate.Label(doc, w.text.Bytes(), w.report)
	w.guard(func() { w.checkSchemas(doc) })
	if root.Name == validate.BundleClass {
		w.members = validate.BundleMembers(root, w.report)
	}
	w.facts.References = validate.References(root)
	for _, described := range validate.Files(root) {
		w.readFile(described)
	}
}

// describe fills in what stays in memory.
func (w *worker) describe(root *label.Node) {
	product := w.product
	if summarize(product, root); product.ID.LID == "" {
		product.Title, product.state = cmp.Or(product.Title, product.file.Name), broken
		return
	}
	product.Origin, product.Context = Labelled, w.contexts.of(root)
	identification := root.Child("Identification_Area")
	w.facts.Line = identification.Child("logical_identifier").Line
	if model := identification.Child("information_model_version"); model != nil {
		w.facts.Model, w.facts.ModelLine = model.Value(), model.Line
	}
}

// summarize copies a label's identity, title and times, so that its text can go.
func summarize(product *Product, root *label.Node) {
	product.Class = unique.Make(root.Name).Value()
	if id := validate.Identity(root); id.LID != "" {
		product.ID = id
	}
	product.Title = root.Get("Identification_Area", "title")
	for _, area := range root.Children {
		if times := cmp.Or(area.Child("Time_Coordinates"), area); product.Start == "" && product.Stop == "" {
			product.Start, product.Stop = pdstime.ISO(times.Get("start_date_time")), pdstime.ISO(times.Get("stop_date_time"))
		}
	}
	cloneTogether(&product.ID.LID, &product.ID.VID, &product.Title, &product.Start, &product.Stop)
}

// cloneTogether moves strings into one allocation of their own.
func cloneTogether(texts ...*string) {
	size := 0
	for _, text := range texts {
		size += len(*text)
	}
	var all strings.Builder
	all.Grow(size)
	for _, text := range texts {
		all.WriteString(*text)
		*text = all.String()[all.Len()-len(*text):]
	}
}

func unreadable(what string, err error) finding.Finding {
	return finding.Finding{
		Code:    finding.FileUnreadable,
		Message: fmt.Sprintf("%s cannot be read: %v", what, input.Cause(err)),
		Fix:     "check its permissions and its disk, and run again",
	}
}
