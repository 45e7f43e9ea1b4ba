package page

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/changes"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

const (
	changesPath = layout.ChangesDir + "/index.html"
	feedPath    = layout.ChangesDir + "/feed.xml"

	releasesPerPage  = 10
	shownChanges     = 10
	revisionsPerPage = 50
	shownDifferences = 12
	// differencesRoom is the bytes of differences past which a page takes no further release.
	differencesRoom = 200_000
)

// Changes is the view of one page of an archive's releases, newest first.
type Changes struct {
	Frame
	Releases []*Release
	Pager    Pager
}

// Release is one version of a bundle, with the start of each list of its changes.
type Release struct {
	// Link leads to that version's page.
	Link
	Anchor, Date, Summary string
	Lists                 []*Excerpt

	id, updated string
	// page is the path of the page that shows it.
	page string
}

// Difference is an attribute that a new version of a label has changed.
type Difference struct {
	Name, Was, Now string
}

// Changes writes what each version added, revised and withdrew, and the feed of that.
func (s *Writer) Changes(ctx context.Context) error {
	history, top := changes.History{Archive: s.archive}, s.frame(changesPath, "")
	var all []*Release
	for each := range history.Releases() {
		release, err := s.release(ctx, &top, history, each)
		if err != nil {
			return err
		}
		// Labels' dates may be missing or wrong, but a bundle's versions keep their order.
		if last := len(all) - 1; last >= 0 && lidvid.Split(all[last].id).LID == each.ID.LID {
			release.updated = max(release.updated, all[last].updated)
		}
		all = append(all, release)
	}
	slices.Reverse(all)
	slices.SortStableFunc(all, func(x, y *Release) int { return strings.Compare(y.updated, x.updated) })
	pages := releasePages(all)
	l := list{stem: strings.TrimSuffix(changesPath, ".html"), count: len(pages), perPage: 1, flat: true}
	for i, releases := range pages {
		v := &Changes{Frame: s.frame(l.pagePath(i+1), "Changes"), Releases: releases}
		for _, each := range releases {
			each.page = v.path
		}
		v.Feed = path.Base(feedPath)
		if l.pages() > 1 {
			v.Pager = l.pager(v.Root, i+1)
		}
		if err := s.render("changes", v); err != nil {
			return err
		}
	}
	return s.feed(all)
}

// releasePages divides releases among one page or more.
func releasePages(all []*Release) [][]*Release {
	const tags = 50
	pages, used := [][]*Release{nil}, 0
	for _, release := range all {
		if len(pages[len(pages)-1]) == releasesPerPage || used > differencesRoom {
			pages, used = append(pages, nil), 0
		}
		pages[len(pages)-1] = append(pages[len(pages)-1], release)
		for _, list := range release.Lists {
			for _, row := range list.Rows {
				for _, d := range row.Differences {
					used += tags + len(d.Name) + len(d.Was) + len(d.Now)
				}
			}
		}
	}
	return pages
}

// release writes the lists that are too long to be shown whole.
func (s *Writer) release(ctx context.Context, f *Frame, history changes.History, r *changes.Release) (*Release, error) {
	v := &Release{Link: f.link(wording.Shorten(r.Name().Heading(), maxLinkText)+", version "+r.ID.VID, r.Product.Named()), id: r.ID.String()}
	if r.Update > 0 {
		v.Text, v.id = v.Text+", update "+wording.Number(r.Update), v.id+"#update-"+strconv.Itoa(r.Update)
	}
	date, yearOnly, err := history.Date(ctx, r)
	if err != nil {
		return nil, err
	}
	v.Anchor, v.updated = layout.Stem(r.ID.Name(), v.id), date
	if yearOnly {
		v.Date = date[:len("2006")]
	} else {
		v.Date, _, _ = strings.Cut(date, "T")
	}
	var counts []string
	for _, kind := range []struct {
		name    string
		changes []changes.Step
	}{{"Added", r.Added}, {"Revised", r.Revised}, {"Withdrawn", r.Withdrawn}} {
		if len(kind.changes) == 0 {
			continue
		}
		word := strings.ToLower(kind.name)
		l := list{
			stem: layout.ChangesDir + "/" + v.Anchor[len(v.Anchor)-2:] + "/" + v.Anchor + "-" + word, title: kind.name + " in " + v.Text,
			noun: "product", count: len(kind.changes),
		}
		excerpt, err := s.changeList(ctx, f, history, l, kind.changes)
		if err != nil {
			return nil, err
		}
		excerpt.Heading, v.Lists, counts = kind.name, append(v.Lists, excerpt), append(counts, wording.Number(l.count)+" "+word)
	}
	v.Summary = strings.Join(counts, ", ")
	switch {
	case r.Since == "":
		v.Summary = "The earliest version at hand, so all that it lists counts as added: " + wording.Counted(len(r.Added), "product") + "."
	case counts == nil:
		v.Summary = "It lists the same products as version " + r.Since + "."
	case r.Update > 0:
		v.Summary = "Its collections have changed: " + v.Summary + "."
	default:
		v.Summary = "Since version " + r.Since + ": " + v.Summary + "."
	}
	return v, nil
}

func (s *Writer) changeList(ctx context.Context, f *Frame, history changes.History, l list, all []changes.Step) (_ *Excerpt, err error) {
	e := &Excerpt{}
	if e.Rows, err = f.changeRows(ctx, history, all[:min(len(all), shownChanges)]); err != nil || len(all) <= shownChanges {
		return e, err
	}
	e.All = Link{Text: "All " + wording.Counted(l.count, l.noun), URL: f.Root + l.pagePath(1)}
	l.trail = (func(f *Frame) []Link { return []Link{{Text: "Changes", URL: f.Root + changesPath}} })
	l.key = func(item int) string { return all[item].LID() }
	if !all[0].Revises() {
		item := func(i int) changed { return changedOf(history.Change(all[i])) }
		return e, writeList(s, l, item, func(v *Listing, each changed) { v.addRow(v.changedRow(each)) })
	}
	l.perPage = revisionsPerPage
	return e, s.eachPage(l, func(v *Listing, from, to int) error {
		rows, err := v.changeRows(ctx, history, all[from:to])
		if err != nil {
			return err
		}
		return writePage(s, v, rows, (*Listing).addRow)
	})
}

// changed is a product that a release has added, revised or withdrawn. One that is only listed has no name.
type changed struct {
	id      lidvid.ID
	name    *archive.Name
	hasPage bool
}

func changedOf(change changes.Change) changed {
	return changed{change.ID, change.Name(), change.Product != nil}
}

func (f *Frame) changedRow(product changed) Row {
	name := product.name
	if name == nil {
		return Row{Link: Link{Text: product.id.String(), Note: "not in this archive"}}
	}
	link := Link{Text: wording.Shorten(cmp.Or(name.Title, name.ID.Name()), maxLinkText), Note: "only in an earlier release"}
	if product.hasPage {
		link = f.linkTo(name)
	}
	return Row{Link: link, Identifier: name.ID.String(), Kind: wording.KindOf(name.Class)}
}

func (f *Frame) changeRows(ctx context.Context, history changes.History, steps []changes.Step) (rows []Row, err error) {
	some := make([]changes.Change, len(steps))
	for i, step := range steps {
		some[i] = history.Change(step)
		rows = append(rows, f.changedRow(changedOf(some[i])))
	}
	if !steps[0].Revises() {
		return rows, nil
	}
	all, err := history.Differences(ctx, some)
	for i, differences := range all {
		rows[i].Replaces = f.link("version "+some[i].Was.ID.VID, some[i].Was.Product.Named())
		switch more := len(differences) - shownDifferences; {
		case differences == nil:
			rows[i].Replaces.Note = "the two labels are not both at hand"
		case len(differences) == 0:
			rows[i].Replaces.Note = "no other attribute differs"
		case more > 0:
			rows[i].Replaces.Note = "the first " + wording.Number(shownDifferences) + " of " + wording.Number(len(differences)) +
				" attributes that differ"
		}
		for _, d := range differences[:min(len(differences), shownDifferences)] {
			rows[i].Differences = append(rows[i].Differences, Difference{
				wording.Shorten(strings.ReplaceAll(d.Name, "pds:", ""), 200), listed(d.Was, d.Unit), listed(d.Now, d.Unit),
			})
		}
	}
	return rows, err
}

func listed(values []string, unit string) string {
	if len(values) == 0 {
		return ""
	}
	return strings.TrimSpace(wording.Shorten(strings.Join(values, "; "), 200) + " " + unit)
}
