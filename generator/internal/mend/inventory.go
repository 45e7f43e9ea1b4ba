package mend

import (
	"bytes"
	"cmp"
	"crypto/md5"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// inventory is a collection's, as lines that can be changed.
type inventory struct {
	file *input.File
	// path is where its label has it, within that label's root.
	path  string
	table *label.Node
	text  []byte
	// lines have no ends.
	lines []string
}

var lineEnd = regexp.MustCompile(`\r\n|\r|\n`)

// readInventory returns nil for one that is absent, or that shares its file with something else.
func readInventory(a *archive.Archive, collection *archive.Product, root *label.Node) (*inventory, error) {
	facts, err := a.Facts(collection)
	at := slices.IndexFunc(facts.Files, func(file archive.FileFacts) bool { return file.Area == "File_Area_Inventory" })
	table := root.Child("File_Area_Inventory").Child("Inventory")
	if err != nil || at < 0 || !facts.Files[at].Present || table == nil || strings.Trim(table.Get("offset"), "0") != "" {
		return nil, err
	}
	v := &inventory{file: a.FileOf(collection, facts.Files[at]), path: facts.Files[at].Path, table: table}
	opened, err := v.file.Open()
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	if v.text, err = io.ReadAll(opened); err != nil {
		return nil, err
	}
	v.lines = lineEnd.Split(string(v.text), -1)
	return v, nil
}

func row(id lidvid.ID, secondary bool) string {
	if secondary {
		return "S," + id.String()
	}
	return "P," + id.String()
}

// records returns the lines that are not blank.
func (v *inventory) records() []string {
	return slices.DeleteFunc(slices.Clone(v.lines), func(line string) bool { return strings.Trim(line, " \t\x1a\x00") == "" })
}

// isCut reports whether there are fewer records than the label says.
func (v *inventory) isCut() bool {
	declared, _ := strconv.Atoi(v.table.Get("records")) // one that is no number promises nothing
	return len(v.records()) < declared
}

// bytes returns the records, with the line ends that the label declares.
func (v *inventory) bytes() []byte {
	end := cmp.Or(validate.DeclaredLineEnd(v.table), "\r\n")
	var text bytes.Buffer
	for _, record := range v.records() {
		text.WriteString(record + end)
	}
	return text.Bytes()
}

// values returns those that the label needs to describe the inventory as it is now, by their elements' Order.
func (v *inventory) values() map[int]string {
	data, records, values := v.bytes(), v.records(), map[int]string{}
	set := func(element *label.Node, value string) {
		if element != nil && !strings.EqualFold(element.Value(), value) {
			values[element.Order] = value
		}
	}
	file := v.table.Parent.Child("File")
	set(v.table.Child("records"), strconv.Itoa(len(records)))
	set(file.Child("records"), strconv.Itoa(len(records)))
	set(v.table.Child("object_length"), strconv.Itoa(len(data)))
	set(file.Child("file_size"), strconv.Itoa(len(data)))
	set(v.table.Child("md5_checksum"), fmt.Sprintf("%x", md5.Sum(data)))
	set(file.Child("md5_checksum"), fmt.Sprintf("%x", md5.Sum(data)))
	longest := 0
	for line := range bytes.Lines(data) {
		longest = max(longest, len(line))
	}
	limit := v.table.Child("Record_Delimited").Child("maximum_record_length")
	if declared, err := strconv.Atoi(limit.Value()); err == nil && declared < longest {
		set(limit, strconv.Itoa(longest))
	}
	return values
}

// orphans has the products that nothing lists, by the LID of the collection that their own LIDs name.
type orphans map[string][]*archive.Product

func findOrphans(a *archive.Archive) (orphans, error) {
	all := orphans{}
	for _, product := range a.Products {
		if product.Origin != archive.Labelled || len(product.Parents) > 0 || archive.IsAggregate(product.Class) {
			continue
		}
		findings, err := a.FindingsOf(product)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == integrity.IntegrityOrphan }) {
			home := product.ID.LID[:max(strings.LastIndexByte(product.ID.LID, ':'), 0)]
			all[home] = append(all[home], product)
		}
	}
	return all, nil
}

// mendRows lists each product of the input that should be, by its version.
func (v *inventory) mendRows(collection *archive.Product, unlisted []*archive.Product) {
	for _, member := range collection.Members {
		if member.Product != nil && member.ID().VID == "" && !member.Secondary {
			v.lines[member.Line-1] = row(member.Product.ID, false)
		}
	}
	listed := archive.HighestListed(collection.Members)
	for _, product := range unlisted {
		switch member := listed.Of(product.ID.LID); {
		case member != nil && lidvid.CompareVersions(product.ID.VID, member.ID().VID) < 0:
			// An old version beside the listed one is no new member.
		case member != nil && member.Product == nil && product.Latest():
			v.lines[member.Line-1] = row(product.ID, false)
		default:
			v.lines = append(v.lines, row(product.ID, false))
		}
	}
}

// isMendable is false for what the lines alone do not show, such as another encoding or a row that makes no sense.
func isMendable(findings []finding.Finding) bool {
	return !slices.ContainsFunc(findings, func(f finding.Finding) bool {
		return f.Code == validate.InventoryFormat || f.Code == validate.InventoryRow
	})
}

// mendedInventory returns a collection's, if that needs mending and can have it. One that
// would still have fewer rows than its label says has lost some, and is left as it is.
func mendedInventory(
	a *archive.Archive, collection *archive.Product, root *label.Node, findings []finding.Finding, unlisted orphans,
) (*inventory, error) {
	if !isMendable(findings) {
		return nil, nil
	}
	v, err := readInventory(a, collection, root)
	if v == nil {
		return nil, err
	}
	v.mendRows(collection, unlisted[collection.ID.LID])
	if bytes.Equal(v.bytes(), v.text) || v.isCut() {
		return nil, nil
	}
	return v, nil
}
