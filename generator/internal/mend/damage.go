package mend

import (
	"crypto/md5"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Damaged is a file whose label is not mended, since that would hide the damage.
type Damaged struct {
	// Label names the file, and Why completes a sentence about it.
	Label, File, Why string
}

const (
	holdsLess   = "holds less than its label says"
	failsChecks = "fails its content checks"
)

// area is the part of a label that describes one file.
type area struct {
	file                string
	elements            map[int]*label.Node // by Order
	firstLine, lastLine int
}

func areasOf(root *label.Node) (areas []area) {
	root.Walk(func(node *label.Node) bool {
		name := node.Get("File", "file_name")
		if name == "" {
			name = node.Get("file_name")
		}
		if name == "" {
			return true
		}
		found := area{file: name, elements: map[int]*label.Node{}, firstLine: node.Line}
		node.Walk(func(inner *label.Node) bool {
			found.elements[inner.Order], found.lastLine = inner, inner.Line
			return true
		})
		areas = append(areas, found)
		return false
	})
	return areas
}

// spareDamaged takes from mends all that concern a damaged file.
func spareDamaged(shown string, root *label.Node, findings []finding.Finding, mends map[int]finding.Finding) (damaged []Damaged) {
	for _, each := range areasOf(root) {
		why := each.damage(shown, findings)
		if why == "" {
			continue
		}
		damaged = append(damaged, Damaged{shown, each.file, why})
		for order := range each.elements {
			delete(mends, order)
		}
	}
	return damaged
}

func (a area) damage(shown string, findings []finding.Finding) (why string) {
	for _, f := range findings {
		concerns := strings.EqualFold(path.Base(f.File), a.file) || f.File == shown && f.Line >= a.firstLine && f.Line <= a.lastLine
		// Surplus records are found in the file, and missing ones in its label.
		cut := f.Code == content.ObjectPastEnd || f.Code == content.TableRecordCount && f.File == shown
		switch {
		case lowers(f.Mend, a.elements[f.Mend.Element]), concerns && cut:
			return holdsLess
		case concerns && isContentFault(f):
			why = failsChecks
		}
	}
	return why
}

var emptyMD5 = fmt.Sprintf("%x", md5.Sum(nil))

// lowers reports a mend that would make a label agree with a shorter file.
func lowers(mend finding.Mend, element *label.Node) bool {
	if element == nil || element.Name != "file_size" && element.Name != "records" {
		return element != nil && mend.Value == emptyMD5
	}
	declared, _ := strconv.ParseFloat(element.Value(), 64)
	measured, _ := strconv.ParseFloat(mend.Value, 64)
	return measured < declared
}

var contentFamilies = []finding.Code{"object.*", "table.*", "array.*", "inventory.*", "encoding.*", "text.*"}

// isContentFault reports what no new value in the label would end.
func isContentFault(f finding.Finding) bool {
	if f.Code == content.ObjectPastEnd || f.Code == content.EncodingBroken {
		return true // in some cases these are only warnings
	}
	return f.Mend.Element == 0 && f.Severity == finding.Error && slices.Contains(contentFamilies, f.Code.Family())
}
