package validate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	FileSizeMismatch = finding.Declare("file.size_mismatch", finding.Error,
		"A file's size differs from its label's",
		"The file is not the one that the label describes. It may have been cut short or edited, or had its line ends converted in "+
			"transfer.", "2B.1.1")
	FileMD5Mismatch = finding.Declare("file.checksum_mismatch", finding.Error,
		"A file's MD5 checksum differs from its label's",
		"The file has changed since the label was written. If the change was meant, the product needs a new version.", "6D.3.1")
	FilePath = finding.Declare("file.path", finding.Error,
		"A label gives a file's place in a forbidden way",
		"file_name is a bare name, and directory_path_name leads from the label's folder to a subfolder, with forward slashes.",
		"6C.2.4")
	PathCanBeFollowed = FilePath.Case(finding.Warning,
		`for a ".", a ".." or a backslash in directory_path_name`, "the file can still be found")
)

// File is a label's description of one file.
type File struct {
	// Node is the File or Document_File element.
	Node *label.Node
	// Area describes the file's content: the File_Area, or the Document_File itself.
	Area *label.Node
	// Name and Dir are its file_name and directory_path_name.
	Name, Dir string
	Line      int // of file_name
}

// Files returns the files that a label describes, in its order.
func Files(root *label.Node) []File {
	var files []File
	root.Walk(func(node *label.Node) bool {
		if node.Name != "File" && node.Name != "Document_File" {
			// Dictionaries mention other products' files, and data objects hold none.
			return node.Space == root.Space && (node.Parent == nil || !strings.HasPrefix(node.Parent.Name, "File_Area"))
		}
		if name := node.Child("file_name"); node.Space == root.Space && name.Value() != "" {
			file := File{Node: node, Area: node, Name: strings.TrimSpace(name.Text), Line: name.Line}
			file.Dir = node.Get("directory_path_name")
			// An area's objects lie in its one file: any further File is only measured.
			repeated := len(files) > 0 && files[len(files)-1].Node.Parent == node.Parent
			if node.Name == "File" && strings.HasPrefix(node.Parent.Name, "File_Area") && !repeated {
				file.Area = node.Parent
			}
			files = append(files, file)
		}
		return false
	})
	return files
}

// Path returns the file's place from the label's folder, with forward slashes.
func (f File) Path() string {
	place := f.Name
	if f.Dir != "" {
		place = strings.TrimRight(f.Dir, `/\`) + "/" + f.Name
	}
	return strings.ReplaceAll(place, `\`, "/")
}

// IsBareName reports whether file_name is free of folders, as it must be.
func (f File) IsBareName() bool {
	return !strings.ContainsAny(f.Name, `/\`) && f.Name != ".."
}

// HasAbsoluteDir reports whether directory_path_name starts at a disk's root.
func (f File) HasAbsoluteDir() bool {
	return strings.IndexAny(f.Dir, `/\`) == 0 || strings.IndexByte(f.Dir, ':') == 1
}

// Size returns the declared size, if there is one that is a number.
func (f File) Size() (size int64, declared bool) {
	size, err := strconv.ParseInt(f.Node.Get("file_size"), 10, 64)
	return size, err == nil
}

// MD5 returns the declared checksum in lower case, or "".
func (f File) MD5() string {
	return strings.ToLower(f.Node.Get("md5_checksum"))
}

// CheckPath checks how the label gives the file's place.
func (f File) CheckPath(report Report) {
	node := f.Node.Child("directory_path_name")
	fault := finding.Finding{Code: FilePath, Fix: "give a subfolder of the label's own, with forward slashes"}
	switch {
	case !f.IsBareName():
		node = f.Node.Child("file_name")
		fault.Message, fault.Fix = "file_name holds a path", "put the file beside its label and give its name alone"
	case f.HasAbsoluteDir():
		fault.Message = "directory_path_name is an absolute path"
	case strings.Contains(f.Dir, `\`):
		fault = PathCanBeFollowed.Of(fault)
		fault.Message = "directory_path_name has a backslash"
	case strings.Contains(f.Dir, "..") && slices.Contains(strings.Split(f.Dir, "/"), ".."):
		fault = PathCanBeFollowed.Of(fault)
		fault.Message = "directory_path_name leads upward from the label's folder"
	case strings.HasPrefix(f.Dir+"/", "./") || strings.Contains(f.Dir+"/", "/./"):
		fault = PathCanBeFollowed.Of(fault)
		fault.Message, fault.Fix = `directory_path_name has a "."`, "leave that out, and the whole attribute if the file lies beside its label"
	default:
		return
	}
	fault.Line, fault.Evidence, fault.Mark = node.Line, Quote(node), node.Value()
	report(fault)
}

// CheckSize compares the declared size, if any, with the real one.
func (f File) CheckSize(size int64, report Report) {
	node := f.Node.Child("file_size")
	if declared, ok := f.Size(); node.Value() != "" && (!ok || declared != size) {
		report(finding.Finding{
			Code: FileSizeMismatch, Line: node.Line, Evidence: Quote(node), Mark: node.Value(),
			Message: fmt.Sprintf("%s has %d bytes, but file_size says %s", f.Name, size, node.Value()),
			Fix:     fmt.Sprintf("restore the file that the label describes, or set file_size to %d", size),
			Mend:    Mend(node, strconv.FormatInt(size, 10)),
		})
	}
}

// CheckMD5 compares the declared checksum, if any, with the real one.
func (f File) CheckMD5(sum string, report Report) {
	if declared := f.MD5(); declared != "" && declared != sum {
		node := f.Node.Child("md5_checksum")
		report(finding.Finding{
			Code: FileMD5Mismatch, Line: node.Line, Evidence: Quote(node), Mark: node.Value(),
			Message: fmt.Sprintf("the MD5 checksum of %s is %s, not the label's", f.Name, sum),
			Fix:     "restore the file that the label describes, or update md5_checksum",
			Mend:    Mend(node, sum),
		})
	}
}
