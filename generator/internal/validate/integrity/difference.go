package integrity

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// differsInLineEnds needs only the checksum of the old label.
func differsInLineEnds(text []byte, oldMD5 string) bool {
	unix := bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	return slices.ContainsFunc([][]byte{unix, bytes.ReplaceAll(unix, []byte("\n"), []byte("\r\n"))}, func(other []byte) bool {
		return fmt.Sprintf("%x", md5.Sum(other)) == oldMD5
	})
}

// statement is one value of a label, with the names that lead to it.
type statement struct {
	path, value string
}

func statementsOf(doc *label.Document) (all []statement, lines []int) {
	for _, instruction := range doc.Instructions {
		all, lines = append(all, statement{instruction.Target, label.Collapse(instruction.Data)}), append(lines, instruction.Line)
	}
	doc.Root.Walk(func(node *label.Node) bool {
		path := node.Name
		if node.Parent != nil {
			path = node.Parent.Name + "/" + path
		}
		if len(node.Children) == 0 {
			all, lines = append(all, statement{path, node.Value()}), append(lines, node.Line)
		}
		for _, attr := range node.Attrs {
			all, lines = append(all, statement{path + "/@" + attr.Name, label.Collapse(attr.Value)}), append(lines, node.Line)
		}
		return true
	})
	return all, lines
}

// onlyIn returns the places of the statements that other lacks, or has fewer of.
func onlyIn(some, other []statement) (places []int) {
	counts := map[statement]int{}
	for _, each := range other {
		counts[each]++
	}
	for i, each := range some {
		counts[each]--
		if counts[each] < 0 {
			places = append(places, i)
		}
	}
	return places
}

// describeDifference says how a label has changed, and gives the first line concerned, or 0.
func describeDifference(old, now *label.Document) (what string, line int) {
	const most = 3
	then, _ := statementsOf(old)
	present, lines := statementsOf(now)
	removed, added := onlyIn(then, present), onlyIn(present, then)
	quoted := func(each statement) string { return fmt.Sprintf("%q", wording.Shorten(each.value, 80)) }
	var parts []string
	for _, i := range added {
		at := slices.IndexFunc(removed, func(j int) bool { return then[j].path == present[i].path })
		if at < 0 {
			parts = append(parts, fmt.Sprintf("%s %s is new", present[i].path, quoted(present[i])))
			continue
		}
		parts = append(parts, fmt.Sprintf("%s was %s and is %s", present[i].path, quoted(then[removed[at]]), quoted(present[i])))
		removed = slices.Delete(removed, at, at+1)
	}
	for _, j := range removed {
		parts = append(parts, fmt.Sprintf("%s %s is gone", then[j].path, quoted(then[j])))
	}
	if len(added) > 0 {
		line = lines[added[0]]
	}
	switch {
	case len(parts) > most:
		return strings.Join(parts[:most], "; ") + "; and " + wording.Counted(len(parts)-most, "more value"), line
	case len(parts) > 0:
		return strings.Join(parts, "; "), line
	case !slices.Equal(then, present):
		return "its values are the same, but in another order", 0
	}
	return "its values are the same, and only white space, comments or the encoding differ", 0
}

// explainChange completes a sentence about the label at hand, whose published bytes had another checksum.
func (j *judge) explainChange(published []byte, oldMD5 string) (what string, line int) {
	now, text, err := j.product.File.ReadLabel()
	if err == nil && differsInLineEnds(text, oldMD5) {
		return "only its line ends differ", 0
	}
	if err == nil && fmt.Sprintf("%x", md5.Sum(published)) == oldMD5 {
		if old, err := j.product.File.ParseLabel(nil, published); err == nil {
			return describeDifference(old, now)
		}
	}
	return "its MD5 checksum was " + oldMD5, 0
}
