package content

import (
	"crypto/md5"
	"encoding/hex"
	"hash"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// The rules that this file checks.
var (
	ObjectMD5Mismatch = finding.Declare("object.checksum_mismatch", finding.Warning,
		"A data object's MD5 checksum differs from its label's",
		"The checksum of a table, array or other object covers its own bytes. One without a length runs up to the next, or to the "+
			"end of the file.", "6D.3.1")
)

// objectSums checks the md5_checksum of a data object, and that of its statistics.
type objectSums struct {
	object   *label.Node
	declared []*label.Node
	hash     hash.Hash
}

func declaredSums(node *label.Node) *objectSums {
	var declared []*label.Node
	for _, sum := range [...]*label.Node{node.Child("md5_checksum"), node.Child("Object_Statistics").Child("md5_checksum")} {
		if sum.Value() != "" {
			declared = append(declared, sum)
		}
	}
	if declared == nil {
		return nil
	}
	return &objectSums{node, declared, md5.New()}
}

func (s *objectSums) watch(data []byte) { s.hash.Write(data) }

func (s *objectSums) report(c *Checker) {
	sum := hex.EncodeToString(s.hash.Sum(nil))
	for _, node := range s.declared {
		if !strings.EqualFold(node.Value(), sum) {
			c.inLabel(ObjectMD5Mismatch, node, "restore the file that the label describes, or update md5_checksum",
				"the MD5 checksum of %s is %s, not the label's", object.Name(s.object), sum)
			c.mend(node, sum)
		}
	}
}

// fileRecords checks the records of a File. Providers count either the records of
// its tables or all its lines, a header's too, and both are accepted.
type fileRecords struct {
	node     *label.Node
	declared int64
	// asTables says that the number is the sum of the tables' own.
	asTables, onlyTables bool
	lineCount
}

func (c *Checker) checkFileRecords(file *label.Node) {
	node := file.Child("records")
	declared, err := strconv.ParseInt(node.Value(), 10, 64)
	if err != nil {
		return
	}
	var numbers object.Numbers
	var inTables, length int64
	onlyTables, isText := len(c.extents) > 0, true
	for _, e := range c.extents {
		kind := table.KindOf(e.node)
		if kind != 0 {
			inTables = min(inTables+numbers.Get(e.node, "records", 0), object.MaxNumber)
		}
		if kind == table.Binary {
			length = numbers.Get(e.node.Child("Record_Binary"), "record_length", 1)
		}
		onlyTables = onlyTables && kind != 0
		isText = isText && (kind == table.Character || kind == table.Delimited || textCheckOf(e.node) != nil)
	}
	switch {
	case numbers.Fault != nil || length > 0 && declared == c.file.Size/length:
	case isText:
		c.watch(0, c.file.Size, &fileRecords{
			node: node, declared: declared, asTables: inTables > 0 && declared == inTables, onlyTables: onlyTables,
		})
	case onlyTables && c.extents[0].start == 0 && declared != inTables:
		c.reportFileRecords(node, inTables, "its tables have %d")
	}
}

func (r *fileRecords) report(c *Checker) {
	recounted := slices.ContainsFunc(c.found, func(f finding.Finding) bool {
		return f.Mend.Element != 0 && f.Code == TableRecordCount
	})
	if r.declared != r.lines() && (!r.asTables || r.onlyTables && recounted) {
		c.reportFileRecords(r.node, r.lines(), "it has %d lines")
	}
}

func (c *Checker) reportFileRecords(node *label.Node, count int64, found string) {
	c.inLabel(validate.FileRecordCount, node, "set records to "+strconv.FormatInt(count, 10)+", or restore the file that the label describes",
		"the label gives %s %s records, but "+found, c.file.Name, node.Value(), count)
	c.mend(node, strconv.FormatInt(count, 10))
}
