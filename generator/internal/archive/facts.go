package archive

import (
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Facts is what the first phase learns from one label and its files. It depends
// on no other label, and its paths start at the label's root.
type Facts struct {
	MD5  string // of the label
	Line int    // of its logical_identifier
	// SalvagedLID is what a broken label seems to have for one.
	SalvagedLID string
	Model       string // its information_model_version
	ModelLine   int
	// History has the versions that its Modification_History names.
	History     []string
	HistoryLine int
	Inventory   string // the path of a collection's, if it was read
	// CollectionType is a collection's, and EntryTypes has the reference_type of each of a bundle's members.
	CollectionType string
	EntryTypes     []string
	// Names and Types are those that a context product gives itself.
	Names, Types []string
	Files        []FileFacts
	References   []Link
	// Declared is the Outline's.
	Declared string
	// Findings have the severities that the checks gave them.
	Findings []finding.Finding
	// MembersLength is the size of the record that lists
	// the members, apart because there may be a million.
	MembersLength int64
}

// FileFacts is a File with its place in the label.
type FileFacts struct {
	File
	Line     int
	Measured bool // MD5 is not merely the label's
}

// EncodeFacts returns the record of facts, which lasts until the encoder's next.
func EncodeFacts(e *codec.Encoder, f *Facts) []byte {
	e.Reset()
	e.Text(f.MD5, f.SalvagedLID, f.Model, f.Inventory)
	e.Number(f.Line)
	e.Number(f.ModelLine)
	e.Number(f.HistoryLine)
	e.Text(f.Declared, f.CollectionType)
	for _, list := range [...][]string{f.History, f.EntryTypes, f.Names, f.Types} {
		e.Number(len(list))
		e.Text(list...)
	}
	e.Number(len(f.Files))
	for _, file := range f.Files {
		e.Text(file.Path, file.Name, file.Area, file.MD5, file.Created)
		e.Flag(file.Present)
		e.Flag(file.Unread)
		e.Number64(file.Size)
		e.Number(file.Line)
		e.Flag(file.Measured)
	}
	e.Number(len(f.References))
	for _, reference := range f.References {
		e.Text(reference.ID.LID, reference.ID.VID, reference.Name, reference.Type)
		e.Number(reference.Line)
		e.Flag(reference.Context)
	}
	appendFindings(e, f.Findings)
	e.Number64(f.MembersLength)
	return e.Record
}

// DecodeFacts reads what EncodeFacts wrote.
func DecodeFacts(d *codec.Decoder) Facts {
	f := Facts{MD5: d.Text(), SalvagedLID: d.Text(), Model: d.Text(), Inventory: d.Text(), Line: d.Number(), ModelLine: d.Number()}
	f.HistoryLine, f.Declared, f.CollectionType, f.History = d.Number(), d.Text(), d.Text(), codec.List(d, d.Text)
	f.EntryTypes, f.Names, f.Types = codec.List(d, d.Text), codec.List(d, d.Text), codec.List(d, d.Text)
	f.Files = codec.List(d, func() FileFacts {
		file := File{
			Path: d.Text(), Name: d.Text(), Area: d.Text(), MD5: d.Text(), Created: d.Text(), Present: d.Flag(), Unread: d.Flag(),
			Size: d.Number64(),
		}
		return FileFacts{File: file, Line: d.Number(), Measured: d.Flag()}
	})
	f.References = codec.List(d, func() Link {
		return Link{ID: decodeID(d), Name: d.Text(), Type: d.Text(), Line: d.Number(), Context: d.Flag()}
	})
	f.Findings, f.MembersLength = decodeFindings(d), d.Number64()
	return f
}

// EncodeMembers returns the record of what a bundle or collection lists.
func EncodeMembers(members []Entry) []byte {
	if len(members) == 0 {
		return nil
	}
	size := 0
	for _, member := range members {
		size += len(member.ID.LID) + len(member.ID.VID) + 8 // ample for its numbers
	}
	e := codec.Encoder{Record: make([]byte, 0, size)}
	e.Number(len(members))
	for _, member := range members {
		e.Text(member.ID.LID, member.ID.VID)
		e.Flag(member.Secondary)
		e.Number(int(member.Line))
	}
	return e.Record
}

func decodeEntry(d *codec.Decoder) Entry {
	return Entry{ID: decodeID(d), Secondary: d.Flag(), Line: int32(d.Number())}
}

func decodeID(d *codec.Decoder) lidvid.ID {
	return lidvid.ID{LID: d.Text(), VID: d.Text()}
}

// Link is a label's mention of another product.
type Link struct {
	ID   lidvid.ID
	Line int
	// Context says that it must lead to a context product. Name and Type are
	// what the label says beside such a reference, if anything.
	Context    bool
	Name, Type string
}
