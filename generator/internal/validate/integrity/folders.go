package integrity

import (
	"cmp"
	"fmt"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
)

// settleLayout stores the findings that belong to no label. There may be one for
// each of a million files, so they go in pieces.
func (j *judge) settleLayout() (err error) {
	var pending []finding.Finding
	flush := func() { err, pending = cmp.Or(err, j.StoreFindings(&j.encoder, nil, pending)), pending[:0] }
	j.checkLayout(func(f finding.Finding) {
		if !j.Severities.Settle(&f, false) {
			return
		}
		if pending = append(pending, f); len(pending) == 1024 {
			flush()
		}
	})
	flush()
	return err
}

func (j *judge) checkLayout(report validate.Report) {
	for _, root := range j.Roots {
		if !root.Input.Whole {
			continue
		}
		for folder := range root.Input.Folders() {
			checkListing(folder, report)
			if j.inAggregate(folder) {
				j.checkNames(folder, report)
			}
		}
	}
	if j.Manifest != nil {
		for _, f := range j.Manifest.list.Findings() {
			report(f)
		}
	}
}

// about returns a Report for the entry of a folder.
func about(folder *input.Folder, name string, report validate.Report) validate.Report {
	return func(f finding.Finding) {
		f.File = folder.Root.Show(folder.Join(name))
		report(f)
	}
}

func checkListing(folder *input.Folder, report validate.Report) {
	if err := folder.Err(); err != nil {
		about(folder.Parent, folder.Name(), report)(validate.CannotRead("the folder", err))
	}
	for _, skipped := range folder.Skipped() {
		why, fix := validate.ExplainSkip(skipped.Why)
		fault := finding.Finding{Code: finding.FileLink, Message: "this " + why, Fix: fix}
		switch skipped.Why {
		case input.Litter, input.Special, input.BadName:
			fault.Code = finding.FileSkipped
		case input.Vanished:
			fault.Code = finding.FileUnreadable
		}
		about(folder, skipped.Name, report)(fault)
	}
}

func (j *judge) checkNames(folder *input.Folder, report validate.Report) {
	files := folder.Files()
	folded := make(map[string]string, len(files))
	checkCase := func(name string, report validate.Report) {
		key := input.Fold(name)
		if other := folded[key]; other != "" {
			report(finding.Finding{
				Code:    finding.NameCaseClash,
				Message: fmt.Sprintf("the name differs from %q only in letter case", other),
				Fix:     "rename one of the two",
			})
		}
		folded[key] = cmp.Or(folded[key], name)
	}
	for i := range files {
		file := &files[i]
		report := about(folder, file.Name(), report)
		checkCase(file.Name(), report)
		if !file.Has(archive.MarkLabel) { // a label's name is among its own findings
			validate.Name(file.Name(), false, report)
		}
		if !file.Has(archive.MarkLabel | archive.MarkDescribed | archive.MarkMentioned) {
			report(finding.Finding{
				Code:    finding.FileUnlabelled,
				Message: "no label describes this file",
				Fix:     "describe it in a label, or move it out of the archive",
			})
		}
	}
	for _, sub := range folder.Folders() {
		report := about(folder, sub.Name(), report)
		checkCase(sub.Name(), report)
		validate.Name(sub.Name(), true, report)
		if j.holds[sub] == 0 && j.belowCollection(folder) {
			validate.FolderInCollection(sub.Name(), report)
		}
	}
}

// belowCollection reports whether the nearest label at or above a folder is a collection's alone.
func (j *judge) belowCollection(folder *input.Folder) bool {
	for folder != nil && j.holds[folder] == 0 {
		folder = folder.Parent
	}
	return folder != nil && j.holds[folder]&holdsBundle == 0
}
