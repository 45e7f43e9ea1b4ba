package bundle

import (
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// facts is what the first phase learns from one label and its files. It depends
// on no other label, and its paths start at the label's root.
type facts struct {
	MD5  string // of the label
	Line int    // of its logical_identifier
	// SalvagedLID is what a broken label seems to have for one.
	SalvagedLID string
	Model       string // its information_model_version
	ModelLine   int
	Inventory   string // the path of a collection's, if it was read
	Files       []fileFacts
	References  []validate.Reference
	// Findings have the severities that the checks gave them.
	Findings []finding.Finding
	// MembersLength is the size of the record that follows this one and lists
	// the members, apart because there may be a million.
	MembersLength int64
}

type fileFacts struct {
	File
	Line     int
	Measured bool // MD5 is not merely the label's
}

func (e *encoder) facts(f *facts) []byte {
	e.reset()
	e.text(f.MD5, f.SalvagedLID, f.Model, f.Inventory)
	e.number(f.Line)
	e.number(f.ModelLine)
	e.number(len(f.Files))
	for _, file := range f.Files {
		e.text(file.Path, file.Name, file.Area, file.MD5, file.Created)
		e.flag(file.Present)
		e.number64(file.Size)
		e.number(file.Line)
		e.flag(file.Measured)
	}
	e.number(len(f.References))
	for _, reference := range f.References {
		e.text(reference.ID.LID, reference.ID.VID, reference.Name, reference.Type)
		e.number(reference.Line)
		e.flag(reference.Context)
	}
	e.appendFindings(f.Findings)
	e.number64(f.MembersLength)
	return e.record
}

func (d *decoder) facts() facts {
	f := facts{MD5: d.text(), SalvagedLID: d.text(), Model: d.text(), Inventory: d.text(), Line: d.number(), ModelLine: d.number()}
	f.Files = decodeList(d, func() fileFacts {
		file := File{Path: d.text(), Name: d.text(), Area: d.text(), MD5: d.text(), Created: d.text(), Present: d.flag(), Size: d.number64()}
		return fileFacts{File: file, Line: d.number(), Measured: d.flag()}
	})
	f.References = decodeList(d, func() validate.Reference {
		return validate.Reference{ID: d.id(), Name: d.text(), Type: d.text(), Line: d.number(), Context: d.flag()}
	})
	f.Findings, f.MembersLength = d.findings(), d.number64()
	return f
}

func encodeMembers(members []validate.Member) []byte {
	if len(members) == 0 {
		return nil
	}
	size := 0
	for _, member := range members {
		size += len(member.ID.LID) + len(member.ID.VID) + 8 // ample for its numbers
	}
	e := encoder{record: make([]byte, 0, size)}
	e.number(len(members))
	for _, member := range members {
		e.text(member.ID.LID, member.ID.VID)
		e.flag(member.Secondary)
		e.number(member.Line)
	}
	return e.record
}

func (d *decoder) members() []Member {
	return decodeList(d, func() Member { return Member{ID: d.id(), Secondary: d.flag(), line: int32(d.number())} })
}

func (d *decoder) id() lidvid.ID {
	return lidvid.ID{LID: d.text(), VID: d.text()}
}

func (e *encoder) findings(findings []finding.Finding) []byte {
	e.reset()
	e.appendFindings(findings)
	return e.record
}

func (e *encoder) appendFindings(findings []finding.Finding) {
	e.number(len(findings))
	for _, f := range findings {
		e.word(string(f.Severity), string(f.Code), f.File, f.Field, f.LIDVID, f.Message, f.Fix)
		e.text(f.Evidence, f.Mark)
		e.number(f.Line)
		e.number64(f.Record)
		e.number64(f.Repeats)
	}
}

func (d *decoder) findings() []finding.Finding {
	return decodeList(d, func() finding.Finding {
		return finding.Finding{
			Severity: finding.Severity(d.word()), Code: finding.Code(d.word()),
			File: d.word(), Field: d.word(), LIDVID: d.word(), Message: d.word(), Fix: d.word(),
			Evidence: d.text(), Mark: d.text(), Line: d.number(), Record: d.number64(), Repeats: d.number64(),
		}
	})
}

func (a *Archive) loadFacts(product *Product) (f facts, err error) {
	err = a.spill.read(product.facts, func(d *decoder) { f = d.facts() })
	return f, err
}

// loadMembers returns members without their products.
func (a *Archive) loadMembers(parent *Product) (members []Member, err error) {
	facts, err := a.loadFacts(parent)
	if err == nil {
		place := span{parent.facts.offset + parent.facts.length, facts.MembersLength}
		err = a.spill.read(place, func(d *decoder) { members = d.members() })
	}
	return members, err
}
