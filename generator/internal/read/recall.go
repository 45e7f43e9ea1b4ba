package read

import (
	"fmt"
	"slices"
	"strings"
	"unique"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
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
	return d.Sum()
}

// stamp returns the state of a label and of whatever lies where it looks for its
// files. It fails if any of them changed too lately to be sure of.
func (w *worker) stamp(file *input.File, sought []string) (stamp string, settled bool) {
	root := w.archive.RootAt(file.Folder)
	w.digest.Text(root.Dir, string(root.Scope), file.Shown())
	w.digest.Int(int(file.Stamp))
	w.digest.Flag(file.Has(archive.MarkNamed))
	if w.translated != nil {
		w.translated.Root.Walk(func(node *label.Node) bool {
			w.digest.Text(node.Name, node.Text)
			return true
		})
		for _, f := range w.translated.Faults {
			w.digest.Text(f.Message)
		}
	}
	settled = file.Stamp != 0
	for _, path := range sought {
		match := w.archive.Seek(file.Folder, path)
		w.digest.Flag(match.Folded, match.File != nil, match.Skipped != nil)
		w.digest.Text(match.Path)
		if match.Skipped != nil {
			w.digest.Text(match.Skipped.Name)
			w.digest.Int(int(match.Skipped.Why))
		}
		if match.File != nil {
			w.digest.Text(match.File.Shown())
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
		return f.Code == validate.FileUnreadable || f.Code == validate.LabelCheckFailed
	}
	product := w.product
	if w.cache == nil || product.Origin != archive.Labelled || product.Is(archive.Indexed) || len(w.trace.sought) != len(w.facts.Files) ||
		slices.ContainsFunc(w.facts.Findings, passing) {
		return
	}
	stamp, settled := w.stamp(product.File, w.trace.sought)
	if !settled {
		return
	}
	e := &w.cacheEncoder
	e.Reset()
	e.Text(stamp)
	for _, list := range [][]string{w.trace.sought, w.trace.gaps} {
		e.Number(len(list))
		e.Text(list...)
	}
	e.Flag(w.trace.skippedOutside)
	e.Flag(w.trace.sawPDF)
	e.Text(product.ID.LID, product.ID.VID, product.Class, product.Title)
	e.Text(product.Start, product.Stop)
	e.Number(len(product.Context))
	for _, mention := range product.Context {
		e.Text(string(mention.Role), mention.Name, mention.Type, mention.LID)
	}
	e.Number(len(facts))
	e.Record = append(e.Record, facts...)
	w.cache.note(product.File.Shown(), append(slices.Clip(e.Record), members...))
}

// recall does what reading a label did the last time, unless the label
// or any of its files has changed since.
func (w *worker) recall() (recalled bool, err error) {
	product, file := w.product, w.product.File
	record := w.cache.recall(file.Shown())
	if len(record) == 0 {
		return false, nil
	}
	d := codec.Decode(record)
	then := d.Text()
	t := trace{sought: codec.List(d, d.Text), gaps: codec.List(d, d.Text), skippedOutside: d.Flag(), sawPDF: d.Flag()}
	if now, settled := w.stamp(file, t.sought); !settled || now != then {
		return false, nil
	}
	product.Name = archive.Name{ID: lidvid.ID{LID: d.Text(), VID: d.Text()}, Class: unique.Make(d.Text()).Value(), Title: d.Text()}
	product.Start, product.Stop = d.Text(), d.Text()
	w.texts.KeepSummary(product)
	product.Context = w.contexts.share(codec.List(d, func() archive.Reference {
		return archive.Reference{Role: archive.Role(d.Text()), Name: d.Text(), Type: d.Text(), LID: d.Text()}
	}))
	factsLength := d.Length()
	spilled := record[len(record)-len(d.Rest):]
	for i, described := range archive.DecodeFacts(d).Files {
		if described.Present {
			w.claim(w.archive.Seek(file.Folder, t.sought[i]).File, described.File)
		}
	}
	for i, gap := range t.gaps {
		t.gaps[i] = strings.Clone(gap)
	}
	w.schemas.Recount(t.gaps)
	w.noteUnchecked(t)
	w.cache.note(file.Shown(), record)
	product.Origin = archive.Labelled
	var doc *label.Document
	if w.translated == nil {
		product.State = archive.Recalled
	} else if !w.ChecksOnly {
		doc = w.translated.Document
	}
	return true, w.archive.Store(&w.encoder, product, spilled[:factsLength], spilled[factsLength:], doc)
}
