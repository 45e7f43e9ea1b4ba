package bundle

import (
	"cmp"
	"fmt"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
)

// checkLayout reports the findings that belong to no label. They follow from
// the listing of folders, so they are made anew each time rather than stored.
func (a *Archive) checkLayout(each validate.Report) {
	report := func(f finding.Finding) {
		if f.Severity = a.severities.Of(f); f.Severity != finding.Off {
			each(f)
		}
	}
	for _, root := range a.Roots {
		if !root.folder.Whole {
			continue
		}
		for folder := range root.folder.Folders() {
			checkListing(folder, report)
			if a.inAggregate(folder) {
				a.checkNames(folder, report)
			}
		}
	}
	if a.manifest != nil {
		for _, f := range a.manifest.list.Findings() {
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
		about(folder.Parent, folder.Name(), report)(unreadable("the folder", err))
	}
	for _, skipped := range folder.Skipped() {
		why, fix := explainSkip(skipped.Why)
		fault := finding.Finding{Code: finding.FileLink, Message: "this " + why, Fix: fix}
		switch skipped.Why {
		case input.Litter, input.Special:
			fault.Code = finding.FileSkipped
		case input.Vanished:
			fault.Code = finding.FileUnreadable
		}
		about(folder, skipped.Name, report)(fault)
	}
}

func explainSkip(reason input.Reason) (why, fix string) {
	switch reason {
	case input.Litter:
		return "was left by a desktop, so it is not read or published", "delete it before delivery"
	case input.Special:
		return "is a pipe, socket or device, so it is not read or published", "put a plain file in its place, or remove it"
	case input.LinkOutside:
		return "is a symbolic link that leads outside the input, so it is not followed", "put a copy of its target in its place"
	case input.LinkBroken:
		return "is a symbolic link that loops or leads nowhere", "put the real file in its place, or remove it"
	case input.LinkToFolder:
		return "is a symbolic link to a folder, which is read under its real name only", "remove the link"
	}
	return "cannot be examined", "check its permissions and its disk, and run again"
}

func (a *Archive) checkNames(folder *input.Folder, report validate.Report) {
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
		report := about(folder, file.Name, report)
		checkCase(file.Name, report)
		if !file.Has(markLabel) { // a label's name is among its own findings
			validate.Name(file.Name, false, report)
		}
		if !file.Has(markLabel | markDescribed | markMentioned) {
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
		if holds := a.holds[folder]; holds&holdsBundle != 0 {
			validate.FolderInBundle(sub.Name(), report)
		} else if holds&holdsCollection != 0 && a.holds[sub] == 0 {
			validate.FolderInCollection(sub.Name(), report)
		}
	}
}
