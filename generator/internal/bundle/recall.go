package bundle

import (
	"crypto/md5"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unique"
	"unsafe"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// trace is what reading one label looked for and left unchecked, beyond its facts.
type trace struct {
	// sought has the path by which each of the facts' Files was looked for.
	sought []string
	// gaps are the schema checker's.
	gaps                   []string
	skippedOutside, sawPDF bool
}

// settings returns the key of all that affects every label's result.
func (r *reading) settings() reuse.Key {
	d := reuse.NewDigest()
	d.Text(r.LabelExtension, fmt.Sprint(r.Severities), r.schemas.Fingerprint())
	d.Flag(r.NoContent, r.ChecksOnly)
	for _, root := range r.archive.Roots {
		d.Text(root.Dir, string(root.scope), root.folder.Show(""))
	}
	return d.Sum()
}

// stamp returns the state of a label and of whatever lies where it looks for its
// files. It fails if any of them changed too lately to be sure of.
func (w *worker) stamp(file *input.File, sought []string) (stamp string, settled bool) {
	w.digest.Text(file.Shown())
	w.digest.Int(int(file.Stamp))
	w.digest.Flag(file.Has(markNamed))
	settled = file.Stamp != 0
	for _, path := range sought {
		match := file.Folder.Find(path)
		w.digest.Flag(match.Folded, match.File != nil, match.Skipped != nil)
		if w.digest.Text(match.Path); match.Skipped != nil {
			w.digest.Text(match.Skipped.Name)
			w.digest.Int(int(match.Skipped.Why))
		}
		if match.File != nil {
			w.digest.Text(match.File.Path())
			w.digest.Int(int(match.File.Stamp))
			settled = settled && match.File.Stamp != 0
		}
	}
	sum := w.digest.Sum()
	return string(sum[:]), settled
}

// remember notes the result of a sound label. Other files are few, and what a
// passing fault of the machine caused must not be kept.
func (w *worker) remember(facts, members []byte) {
	passing := func(f finding.Finding) bool {
		return f.Code == finding.FileUnreadable || f.Code == finding.LabelCheckFailed
	}
	product := w.product
	if w.memory == nil || product.Origin != Labelled || len(w.trace.sought) != len(w.facts.Files) || slices.ContainsFunc(w.facts.Findings, passing) {
		return
	}
	stamp, settled := w.stamp(product.file, w.trace.sought)
	if !settled {
		return
	}
	e := &w.memoryEncoder
	e.reset()
	e.text(stamp)
	for _, list := range [][]string{w.trace.sought, w.trace.gaps} {
		e.number(len(list))
		e.text(list...)
	}
	e.flag(w.trace.skippedOutside)
	e.flag(w.trace.sawPDF)
	e.text(product.ID.LID, product.ID.VID, product.Class, product.Title, product.Start, product.Stop)
	e.number(len(product.Context))
	for _, mention := range product.Context {
		e.text(string(mention.Role), mention.Name, mention.Type, mention.LID)
	}
	e.number(len(facts))
	w.memory.note(product.file.Shown(), append(append(e.record, facts...), members...))
}

// recall does what reading a label did the last time, or returns nil if the label
// or any of its files has changed since.
func (w *worker) recall(file *input.File) (*Product, error) {
	record := w.memory.recall(file.Shown())
	if len(record) == 0 {
		return nil, nil
	}
	d := &decoder{rest: unsafe.String(&record[0], len(record))} // nothing changes the bytes
	then := d.text()
	t := trace{sought: decodeList(d, d.text), gaps: decodeList(d, d.text), skippedOutside: d.flag(), sawPDF: d.flag()}
	if now, settled := w.stamp(file, t.sought); !settled || now != then {
		return nil, nil
	}
	product := &Product{ID: d.id(), Class: unique.Make(d.text()).Value(), Title: d.text(), Start: d.text(), Stop: d.text(), file: file}
	cloneTogether(&product.ID.LID, &product.ID.VID, &product.Title, &product.Start, &product.Stop)
	product.Context = w.contexts.share(decodeList(d, func() Reference {
		return Reference{Role: Role(unique.Make(d.text()).Value()), Name: d.text(), Type: d.text(), LID: d.text()}
	}))
	factsLength := d.length()
	spilled := record[len(record)-len(d.rest):]
	w.product = product
	for i, described := range d.facts().Files {
		if described.Present {
			w.claim(file.Folder.Find(t.sought[i]).File, described.Area)
		}
	}
	for i, gap := range t.gaps {
		t.gaps[i] = strings.Clone(gap)
	}
	w.schemas.Recount(t.gaps)
	w.noteUnchecked(t)
	w.memory.note(file.Shown(), record)
	var err error
	product.state = recalled
	product.facts, err = w.archive.spill.write(spilled[:factsLength], spilled[factsLength:]...)
	return product, err
}

// reread parses a label that this run has only recalled.
func (a *Archive) reread(product *Product, checked string) (*label.Document, error) {
	data, err := readAll(product.file)
	if err != nil {
		return nil, err
	}
	if sum := md5.Sum(data); hex.EncodeToString(sum[:]) != checked {
		return nil, fault.Input("%s changed during the build: build again once it is complete", product.file.Shown())
	}
	return label.Parse(data)
}
