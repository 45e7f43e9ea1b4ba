package validate

import (
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/input"
)

// The rules that this file checks.
var (
	FileMissing = finding.Declare("file.missing", finding.Error,
		"A file that a label names is missing",
		"A label's files lie in its own folder, or in the subfolder that directory_path_name gives.", "2B.1.1")
	FileUnreadable = finding.Declare("file.unreadable", finding.Error,
		"A file or folder cannot be read",
		"The system refused it or failed while reading it, or it changed during the run, so it went unchecked.", "")
	FileCaseMismatch = finding.Declare("file.case_mismatch", finding.Warning,
		"A file's name differs in letter case from its label's",
		"The file was found and checked, but tools on systems that tell upper from lower case will miss it.", "6C.1.1")
	FileOutsideInput = finding.Declare("file.outside_input", finding.Error,
		"A label names a file outside the input",
		"Nothing outside the input is ever read or published.", "6C.2.4")
	AboveSingleLabel = FileOutsideInput.Case(finding.Warning,
		"where a single label is the input and its directory_path_name leads upward", "the file may yet lie within the bundle")
	ReleaseFileCarried = finding.Declare("release.file_carried", finding.Note,
		"A file is taken from an earlier release",
		"A delta may leave out a file that has not changed, such as a bundle's readme.", "6D.3.1")
)

// CheckFound reports at most one reason why a file is not where its label, which
// lies in folder, says. It returns true for one that a wider input would hold.
func (f File) CheckFound(folder *input.Folder, match input.Match, required bool, report Report) (unchecked bool) {
	name := f.Node.Child("file_name")
	fault := finding.Finding{Line: name.Line, Evidence: Quote(name), Mark: name.Value()}
	if match.Path != "" || f.HasAbsoluteDir() {
		f.CheckPath(report)
	}
	switch {
	case f.HasAbsoluteDir():
		return unchecked
	case match.Path == "":
		fault.Code = FileOutsideInput
		fault.Message = fmt.Sprintf("%s lies outside the input, so it was not read", f.Path())
		fault.Fix = "put the file beside its label"
		if !folder.Root.Whole && f.IsBareName() {
			fault = AboveSingleLabel.Of(fault)
			fault.Fix += ", or give a folder that holds both as the input"
			unchecked = true
		}
	case match.File != nil && match.File.Folder.Root != folder.Root:
		fault.Code, fault.Message = ReleaseFileCarried, fmt.Sprintf("this release lacks %s, so %s is taken for it", f.Name, match.File.Shown())
		fault.Fix = "nothing is needed if the file has not changed; otherwise deliver it"
	case match.File != nil && match.Folded:
		fault.Code = FileCaseMismatch
		fault.Message = fmt.Sprintf("the label names %s, but the file is %s", folder.Root.Show(match.Path), match.File.Shown())
		fault.Fix = "make the letter case the same in both"
		f.reportCase(fault, match.File, report)
		return false
	case match.File == nil && required:
		fault.Code, fault.Message = FileMissing, folder.Root.Show(match.Path)+" is missing"
		fault.Fix = "put the file there, or correct its name in the label"
		if match.Skipped != nil {
			why, fix := ExplainSkip(match.Skipped.Why)
			fault.Message, fault.Fix = fmt.Sprintf("%s: %s %s", fault.Message, match.Skipped.Name, why), fix
		}
	default:
		return unchecked
	}
	report(fault)
	return unchecked
}

// CheckNotCarried reports a file that only an earlier release has, and for which the label does not vouch.
func (f File) CheckNotCarried(folder *input.Folder, earlier input.Match, required bool, report Report) {
	f.CheckFound(folder, input.Match{Path: earlier.Path}, required, func(fault finding.Finding) {
		if fault.Code == FileMissing {
			fault.Message += fmt.Sprintf(", and no md5_checksum in the label says that it is the same as %s", earlier.File.Shown())
			fault.Fix = "deliver the file or, if it has not changed, give its md5_checksum"
		}
		report(fault)
	})
}

// reportCase reports each of file_name and directory_path_name that is at fault.
func (f File) reportCase(fault finding.Finding, found *input.File, report Report) {
	dir, onDisk := strings.Trim(f.Dir, "/"), found.Folder.Path
	onDisk = onDisk[max(len(onDisk)-len(dir), 0):]
	wrongDir := dir != onDisk && strings.EqualFold(dir, onDisk)
	wrongName := f.Name != found.Name() && strings.EqualFold(f.Name, found.Name())
	if wrongName {
		fault.Mend = Mend(f.Node.Child("file_name"), found.Name())
	}
	if wrongName || !wrongDir {
		report(fault)
	}
	if node := f.Node.Child("directory_path_name"); wrongDir {
		fault = At(node, fault.Code, fault.Message, fault.Fix)
		fault.Mend = Mend(node, strings.Replace(f.Dir, dir, onDisk, 1))
		report(fault)
	}
}

// ExplainSkip says why an entry of a folder is not read, and how to mend that.
func ExplainSkip(reason input.Reason) (why, fix string) {
	switch reason {
	case input.Litter:
		return "was left by a desktop, so it is not read or published", "delete it before delivery"
	case input.Special:
		return "is a pipe, socket or device, so it is not read or published", "put a plain file in its place, or remove it"
	case input.BadName:
		return "has a name that no file on disk could have, so it is not read or published", "rename or remove it"
	case input.LinkOutside:
		return "is a symbolic link that leads outside the input, so it is not followed", "put a copy of its target in its place"
	case input.LinkBroken:
		return "is a symbolic link that loops or leads nowhere", "put the real file in its place, or remove it"
	case input.LinkToFolder:
		return "is a symbolic link to a folder, which is read under its real name only", "remove the link"
	}
	return "cannot be examined", "check its permissions and its disk, and run again"
}

// CannotRead is the finding for a file or folder that the system will not give.
func CannotRead(what string, err error) finding.Finding {
	return finding.Finding{
		Code:    FileUnreadable,
		Message: fmt.Sprintf("%s cannot be read: %v", what, input.Cause(err)),
		Fix:     "check its permissions and its disk, and run again",
	}
}
