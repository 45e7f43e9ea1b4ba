package read

import (
	"bytes"
	"io"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
)

// maxSniffed bounds the files of each kind that are opened in search of PDS3.
const maxSniffed = 50

// findPDS3 returns a PDS3 label that no PDS4 label describes, or nil. Such a label
// may also start its data file, which only attached looks into.
func findPDS3(root *archive.Root, attached bool) *input.File {
	sniffed := map[bool]int{}
	for file := range root.Input.Files() {
		detached := file.Extension() == ".lbl" || file.Extension() == ".cat"
		if file.Has(archive.MarkDescribed|archive.MarkMentioned) || !root.Input.Whole && !file.Has(archive.MarkNamed) ||
			!detached && (!attached || root.Input.Whole && file.Has(archive.MarkLabel)) || sniffed[detached] == maxSniffed {
			continue
		}
		sniffed[detached]++
		if isPDS3(file) {
			return file
		}
	}
	return nil
}

// isPDS3 looks for the statement, or the older SFDU label, with which one must start.
func isPDS3(file *input.File) bool {
	content, err := file.Open()
	if err != nil {
		return false
	}
	defer content.Close()
	head, _ := io.ReadAll(io.LimitReader(content, 256))
	// Variable-length records start with their length.
	head = bytes.TrimLeftFunc(bytes.ToUpper(head), func(r rune) bool { return r < 'A' || r > 'Z' })
	for _, start := range []string{"PDS_VERSION_ID", "ODL_VERSION_ID", "CCSD3Z", "NJPL1I"} {
		if bytes.HasPrefix(head, []byte(start)) {
			return true
		}
	}
	return false
}

// uncheckedPDS3 tells of PDS3 labels among PDS4 ones.
func (r *reading) uncheckedPDS3() []string {
	for _, root := range r.archive.Roots {
		if file := findPDS3(root, !r.NoContent); file != nil {
			example := ", such as " + fault.Printable(file.Shown()) + ","
			if !r.ChecksOnly && !archive.IsPublished(file) { // a site would show it
				example = ""
			}
			return []string{"PDS3 labels" + example + " were not read: pdssite reads only PDS4."}
		}
	}
	return nil
}
