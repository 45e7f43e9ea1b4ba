package integrity

import (
	"cmp"
	"fmt"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/input"
)

// The rules that this file checks.
var (
	FileUnlabelled = finding.Declare("file.unlabelled", finding.Warning,
		"No label describes a file",
		"Every file of a bundle is a label or is named by one. Others are not part of the archive and may be lost.", "3")
	FileLink = finding.Declare("file.link_not_followed", finding.Warning,
		"A symbolic link was not followed",
		"Links are followed only to files within the input. One that leaves the input, loops or leads nowhere is neither read nor "+
			"published. A linked folder is read under its real name only.", "")
	FileSkipped = finding.Declare("file.skipped", finding.Warning,
		"A file that is no part of an archive was skipped",
		"Files that a desktop leaves behind (.DS_Store, ._*, Thumbs.db, desktop.ini, __MACOSX), folders of deleted or earlier copies "+
			"(.Trash, .Trashes, .Trash-*, $RECYCLE.BIN, .snapshot, .ipynb_checkpoints), and pipes, sockets and devices, "+
			"are neither read nor published.", "6C.1.1")
	NameCaseClash = finding.Declare("name.case_clash", finding.Error,
		"Two names in a folder differ only in letter case",
		"On Windows, macOS and discs, one would overwrite the other.", "6C.1.1")
)

// layoutLog stores the findings that belong to no label. There may be one for each
// of a million files, so they go in pieces.
type layoutLog struct {
	*judge
	// shown has the folders that hold something to publish.
	shown    map[*input.Folder]bool
	pending  []finding.Finding
	withheld bool
	err      error
}

func (j *judge) settleLayout() error {
	log := &layoutLog{judge: j, shown: map[*input.Folder]bool{}}
	for _, root := range j.Roots {
		if root.Input.Whole {
			log.checkRoot(root.Input)
		}
	}
	if j.Manifest != nil {
		for _, f := range j.Manifest.list.Findings() {
			log.add(f, false)
		}
	}
	log.flush()
	return log.err
}

func (l *layoutLog) add(f finding.Finding, withheld bool) {
	if !l.Severities.Settle(&f, false) {
		return
	}
	if len(l.pending) == 1024 || withheld != l.withheld {
		l.flush()
	}
	l.pending, l.withheld = append(l.pending, f), withheld
}

func (l *layoutLog) flush() {
	l.err = cmp.Or(l.err, l.StoreLooseFindings(&l.encoder, l.pending, l.withheld))
	l.pending = l.pending[:0]
}

func (l *layoutLog) checkRoot(root *input.Root) {
	for file := range root.Files() {
		for folder := file.Folder; archive.IsPublished(file) && folder != nil && !l.shown[folder]; folder = folder.Parent {
			l.shown[folder] = true
		}
	}
	for folder := range root.Folders() {
		l.checkListing(folder)
		if l.inAggregate(folder) {
			l.checkNames(folder)
		}
	}
}

// about returns a Report for the entry of a folder.
func (l *layoutLog) about(folder *input.Folder, name string, published bool) validate.Report {
	return func(f finding.Finding) {
		f.File = folder.Root.Show(folder.Join(name))
		l.add(f, !published)
	}
}

func (l *layoutLog) checkListing(folder *input.Folder) {
	if err := folder.Err(); err != nil {
		l.about(folder.Parent, folder.Name(), l.shown[folder])(validate.CannotRead("the folder", err))
	}
	for _, skipped := range folder.Skipped() {
		why, fix := validate.ExplainSkip(skipped.Why)
		fault := finding.Finding{Code: FileLink, Message: "this " + why, Fix: fix}
		switch skipped.Why {
		case input.Litter, input.Special, input.BadName:
			fault.Code = FileSkipped
		case input.Vanished:
			fault.Code = validate.FileUnreadable
		}
		l.about(folder, skipped.Name, false)(fault)
	}
}

func (l *layoutLog) checkNames(folder *input.Folder) {
	files := folder.Files()
	folded := make(map[string]string, len(files))
	checkCase := func(name string, report validate.Report) {
		key := input.Fold(name)
		if other := folded[key]; other != "" {
			report(finding.Finding{
				Code:    NameCaseClash,
				Message: fmt.Sprintf("the name differs from %q only in letter case", other),
				Fix:     "rename one of the two",
			})
		}
		folded[key] = cmp.Or(folded[key], name)
	}
	for i := range files {
		file := &files[i]
		report := l.about(folder, file.Name(), archive.IsPublished(file))
		checkCase(file.Name(), report)
		if !file.Has(archive.MarkLabel) { // a label's name is among its own findings
			validate.Name(file.Name(), false, report)
		}
		if !file.Has(archive.MarkLabel | archive.MarkDescribed | archive.MarkMentioned) {
			report(finding.Finding{
				Code:    FileUnlabelled,
				Message: "no label describes this file",
				Fix:     "describe it in a label, or move it out of the archive",
			})
		}
	}
	for _, sub := range folder.Folders() {
		report := l.about(folder, sub.Name(), l.shown[sub])
		checkCase(sub.Name(), report)
		validate.Name(sub.Name(), true, report)
		if l.holds[sub] == 0 && l.belowCollection(folder) {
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
