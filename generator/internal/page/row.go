package page

import (
	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
)

// Row is a product in a list.
type Row struct {
	Link
	Identifier, Kind, Dates string
	Errors, Warnings        int
	// Members counts a data set's, and FailedMembers the labels below it that have errors.
	Members, FailedMembers int
	// Description, Size and Picture are a bundle's, on the home page.
	Description, Size, Picture string
	// Replaces and Differences are a revised product's.
	Replaces    Link
	Differences []Difference
}

// summary is all that a Row shows of a product.
type summary struct {
	archive.Name
	start, stop                              string
	superseded                               bool
	members, errors, warnings, failedMembers int
}

func summaryOf(p *archive.Product) summary {
	return summary{p.Name, p.Start, p.Stop, !p.Latest(), int(p.MemberLIDs), p.Errors, p.Warnings, p.FailedMembers}
}

func (f *Frame) row(product *archive.Product) Row { return f.summaryRow(summaryOf(product)) }

func (f *Frame) summaryRow(product summary) Row {
	row := Row{
		Link: f.linkTo(&product.Name), Identifier: wording.Shorten(product.ID.Shown(), maxLinkText), Kind: wording.KindOf(product.Class),
		Dates: wording.Dates(product.start, product.stop), Members: product.members,
	}
	if product.superseded {
		row.Note = "superseded"
	}
	if !f.HidesFindings {
		row.Errors, row.Warnings, row.FailedMembers = product.errors, product.warnings, product.failedMembers
	}
	return row
}

// memberSummary has only the ID of a member that is absent.
type memberSummary struct {
	summary
	absent, secondary bool
}

func memberSummaryOf(member archive.Member) memberSummary {
	if member.Product == nil {
		return memberSummary{summary{Name: archive.Name{ID: member.ID()}}, true, member.Secondary}
	}
	return memberSummary{summaryOf(member.Product), false, member.Secondary}
}

func (f *Frame) memberRow(member memberSummary) Row {
	row := Row{Link: Link{Text: wording.Shorten(member.ID.String(), maxLinkText), Note: "not in this archive"}}
	if !member.absent {
		row = f.summaryRow(member.summary)
	}
	if member.secondary && row.Note != "" {
		row.Note = "secondary member, " + row.Note
	} else if member.secondary {
		row.Note = "secondary member"
	}
	return row
}
