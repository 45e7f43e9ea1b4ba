package page

import (
	"io"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
)

// findingsPerPage keeps a page under 500 kB, were each as long as one can be.
const findingsPerPage = 80

// examplesRoom is the bytes that the report's groups share for their examples.
const examplesRoom = 200_000

const reportPath = layout.ValidationDir + "/report.json"

// Validation is the view of the validation report.
type Validation struct {
	Frame
	Checks finding.Summary
	Groups []*Group
}

// Group is the findings of one rule and severity.
type Group struct {
	finding.Group
	// ID is the group's own anchor. Anchor, the bare code, is set for the first group of a code.
	ID, Anchor string
	// Where is as in "in 12 labels".
	Where    string
	Findings []Finding
	All      Link

	list list
	page *Listing // the one being filled
	done int
	// size is about the bytes of the first findings, shown or not.
	size int
}

type groupKey struct {
	code     finding.Code
	severity finding.Severity
}

func anchorOf(code finding.Code, severity finding.Severity) string {
	return string(code) + "-" + string(severity)
}

// findingID is the anchor of a label's nth finding on its own page, counted from 0.
func findingID(nth int) string {
	if nth >= maxInlineFindings {
		return "findings"
	}
	return "finding-" + strconv.Itoa(nth+1)
}

// placed is a finding with its place among its label's.
type placed struct {
	archive.Located
	nth int
}

func (s *Writer) placedFindings() iter.Seq2[placed, error] {
	return func(yield func(placed, error) bool) {
		var last placed
		for each, err := range s.archive.PublicFindings() {
			nth := 0
			if each.Product == last.Product {
				nth = last.nth + 1
			}
			last = placed{each, nth}
			if !yield(last, err) {
				return
			}
		}
	}
}

func located(f *Frame, each placed) Finding {
	shown := Finding{Finding: each.Finding}
	if each.Product != nil {
		shown.PageURL = f.Root + each.Product.Page() + "#" + findingID(each.nth)
	}
	return shown
}

// addFailedMembers leads from a bundle or collection to a report of its own: the labels below it that have errors.
func (s *Writer) addFailedMembers(v *Product, set *archive.Product) error {
	failed := failedBelow(set)
	l := list{
		stem: layout.ValidationDir + "/sets/" + strings.TrimSuffix(path.Base(set.Page()), ".html"), noun: "label", count: len(failed),
		title: "Labels with errors in " + set.Heading(),
		trail: func(f *Frame) []Link {
			return []Link{{Text: "Validation report", URL: f.Root + validationPath}, f.linkTo(set.Named())}
		},
	}
	// Hundreds of releases must not each repeat a long list.
	if !set.Latest() && l.count > rowsPerPage {
		l.count, l.title = rowsPerPage, "The first labels with errors in "+set.Heading()
	}
	note := "Validation found errors in " + wording.Counted(set.FailedMembers, "label") + " that this holds."
	v.Notices = append(v.Notices, Link{Note: note, Text: "Read the report", URL: v.Root + l.pagePath(1)})
	return writeList(s, l, func(item int) summary { return summaryOf(failed[item]) }, func(v *Listing, product summary) {
		row := v.summaryRow(product)
		row.URL += "#findings"
		v.addRow(row)
	})
}

func failedBelow(set *archive.Product) (failed []*archive.Product) {
	note := func(member archive.Member) {
		if member.Product != nil && member.Product.Errors > 0 {
			failed = append(failed, member.Product)
		}
	}
	for _, member := range set.Members {
		note(member)
		if isBundle(set) && member.Product != nil && member.Product.Class == archive.CollectionClass {
			for _, inner := range member.Product.Members {
				note(inner)
			}
		}
	}
	slices.SortFunc(failed, archive.CompareIDs)
	return slices.Compact(failed)
}

// Validation goes through the findings twice, to count and then to write, so that
// it holds one page of each group at a time.
func (s *Writer) Validation() error {
	if s.Theme.HidesFindings {
		return nil
	}
	v := &Validation{Frame: s.frame(validationPath, "Validation report"), Checks: s.archive.Summary}
	groups, anchored := map[groupKey]*Group{}, map[finding.Code]bool{}
	for _, each := range v.Checks.Groups {
		code := each.Rule.Code
		group := &Group{Group: each, ID: anchorOf(code, each.Severity), list: list{
			stem: layout.ValidationDir + "/" + strings.ReplaceAll(string(code), ".", "-") + "-" + string(each.Severity), title: each.Rule.Summary,
			noun: "row", perPage: findingsPerPage,
			trail: func(f *Frame) []Link {
				return []Link{{Text: v.Title, URL: f.Root + validationPath + "#" + anchorOf(code, each.Severity)}}
			},
		}}
		if !anchored[code] {
			anchored[code], group.Anchor = true, string(code)
		}
		if each.Products > 0 {
			group.Where = "in " + wording.Counted(each.Products, "label")
		}
		groups[groupKey{code, each.Severity}], v.Groups = group, append(v.Groups, group)
	}
	counting := func(yield func(finding.Finding, error) bool) {
		for each, err := range s.placedFindings() {
			if group := groups[groupKey{each.Code, each.Severity}]; group != nil {
				group.list.count++
				if group.list.count <= finding.MaxExamples {
					group.offer(located(&v.Frame, each), examplesRoom/len(groups))
				}
			}
			if !yield(each.Finding, err) {
				return
			}
		}
	}
	_, err := s.Files.Update.Stream(reportPath, func(out io.Writer) error { return report.JSON(out, v.Checks, counting, nil) })
	if err != nil {
		return err
	}
	for each, err := range s.placedFindings() {
		if group := groups[groupKey{each.Code, each.Severity}]; err == nil && group != nil && group.list.count > len(group.Findings) {
			group.All = Link{Text: "List all " + wording.Counted(group.Count, string(group.Severity)), URL: v.Root + group.list.pagePath(1)}
			err = s.listFinding(group, each)
		}
		if err != nil {
			return err
		}
	}
	return s.render("validation", v)
}

// offer shows a finding as an example, if it and those before it fit in so many bytes.
func (g *Group) offer(each Finding, room int) {
	const tags = 200
	g.size += tags + len(each.Message) + len(each.Fix) + len(each.Evidence) + len(each.File) + len(each.PageURL)
	if g.size <= room {
		g.Findings = append(g.Findings, each)
	}
}

func (s *Writer) listFinding(group *Group, each placed) error {
	if group.done%findingsPerPage == 0 {
		group.page, _, _ = s.page(group.list, group.done/findingsPerPage+1)
		group.page.Range = group.describe(group.page.Range)
	}
	group.page.Findings = append(group.page.Findings, located(&group.page.Frame, each))
	group.done++
	if group.done%findingsPerPage == 0 || group.done == group.list.count {
		return s.render("listing", group.page)
	}
	return nil
}

// Reasons says when the rule's findings have this group's severity, if that is not its usual one.
func (g *Group) Reasons() string {
	var sentences []string
	for _, c := range g.Rule.Code.Cases() {
		if c.Severity == g.Severity {
			sentences = append(sentences, c.String())
		}
	}
	return strings.Join(sentences, " ")
}

// describe says what a page of the group's list holds, given its range of rows.
func (g *Group) describe(rows string) string {
	text := strings.TrimSpace(wording.Counted(g.Count, string(g.Severity)) + " " + g.Where)
	switch {
	case g.Count > int64(g.list.count):
		return text + " · " + rows + ", since one row may stand for many like it"
	case g.list.pages() > 1:
		return text + " · " + rows
	}
	return text
}
