package bundle

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"path"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const chunkSize = 256 << 10

// readFile finds, measures and checks one file that the label at hand describes.
func (w *worker) readFile(described validate.File) {
	record := fileFacts{Line: described.Line, File: File{
		Name: described.Name, Area: described.Area.Name, MD5: described.MD5(), Created: described.Node.Get("creation_date_time"),
	}}
	if size, declared := described.Size(); declared {
		record.Size = max(size, 0)
	}
	described.CheckExtension(w.report)
	inventory := w.inventoryIn(described)
	required := !w.NoContent || inventory != nil && w.archive.rootOf(w.product).related()
	match := w.find(described, required)
	record.Path = match.Path

	if file := match.File; file == nil {
		w.checkContent(described.Area, nil, -1, "")
	} else {
		record.Path, record.Present, record.Size = file.Path(), true, file.Size
		w.claim(file, described.Area.Name)
		if !w.NoContent {
			described.CheckSize(file.Size, w.report)
		}
		if sum := w.readData(file, described, inventory); sum != "" {
			record.MD5, record.Measured = sum, true
			described.CheckMD5(sum, w.report)
		} else if !w.NoContent && w.needsMD5() {
			record.Present = false // what cannot be read cannot be published
		}
	}
	w.facts.Files = append(w.facts.Files, record)
}

// inventoryIn returns the Inventory element, if the file is a collection's.
func (w *worker) inventoryIn(described validate.File) *label.Node {
	if w.product.Class != validate.CollectionClass || w.facts.Inventory != "" {
		return nil
	}
	return described.Area.Child("Inventory")
}

// find looks for a file, and reports at most one reason why it is not there.
func (w *worker) find(described validate.File, required bool) input.Match {
	folder := w.product.file.Folder
	w.trace.sought = append(w.trace.sought, described.Path())
	match := folder.Find(described.Path())
	name := described.Node.Child("file_name")
	fault := finding.Finding{Line: name.Line, Evidence: validate.Quote(name), Mark: name.Value()}
	if match.Path != "" || described.HasAbsoluteDir() {
		described.CheckPath(w.report)
	}
	switch {
	case described.HasAbsoluteDir():
		return match
	case match.Path == "":
		fault.Code = finding.FileOutsideInput
		fault.Message = fmt.Sprintf("%s lies outside the input, so it was not read", described.Path())
		fault.Fix = "put the file beside its label"
		if !folder.Root.Whole && described.IsBareName() {
			fault.Severity, fault.Fix = finding.Warning, fault.Fix+", or give a folder that holds both as the input"
			w.trace.skippedOutside = true
		}
	case match.File != nil && match.Folded:
		fault.Code = finding.FileCaseMismatch
		fault.Message = fmt.Sprintf("the label names %s, but the file is %s", folder.Root.Show(match.Path), match.File.Shown())
		fault.Fix = "make the letter case the same in both"
	case match.File == nil && required:
		fault.Code, fault.Message = finding.FileMissing, folder.Root.Show(match.Path)+" is missing"
		fault.Fix = "put the file there, or correct its name in the label"
		if match.Skipped != nil {
			why, fix := explainSkip(match.Skipped.Why)
			fault.Message, fault.Fix = fmt.Sprintf("%s: %s %s", fault.Message, match.Skipped.Name, why), fix
		}
	default:
		return match
	}
	w.report(fault)
	return match
}

func (w *worker) claim(file *input.File, area string) {
	if file == w.product.file {
		return
	}
	marks := markDescribed
	if isObservational(area) {
		marks |= markObservational
	}
	if file.Mark(marks)&markDescribed != 0 {
		file.Mark(markDescribedTwice)
	}
}

func isObservational(area string) bool {
	return area == "File_Area_Observational"
}

// readData passes over a file once, for its content and its checksum together.
// It returns "" where the checksum was not measured.
func (w *worker) readData(file *input.File, described validate.File, inventory *label.Node) (sum string) {
	if w.NoContent || inventory != nil {
		w.checkContent(described.Area, nil, file.Size, file.Shown())
		if inventory == nil {
			return ""
		}
	}
	opened, err := file.Open()
	if err != nil {
		w.reportUnreadable(described, err)
		return ""
	}
	defer opened.Close()
	data := &meter{ctx: w.ctx, source: opened}
	if !w.NoContent && (w.needsMD5() || described.MD5() != "") {
		data.hash = md5.New()
	}
	if inventory != nil {
		w.readInventory(file, inventory, data)
	} else {
		w.checkContent(described.Area, data, file.Size, file.Shown())
	}
	if data.hash != nil {
		w.drain(data, file.Size)
	}
	if data.err != nil {
		w.reportUnreadable(described, data.err)
	} else if data.hash != nil {
		return hex.EncodeToString(data.hash.Sum(nil))
	}
	return ""
}

func (w *worker) drain(data *meter, size int64) {
	if w.chunk == nil {
		w.chunk = make([]byte, chunkSize)
	}
	for data.err == nil && !data.ended && data.count <= size {
		_, _ = data.Read(w.chunk) // the meter keeps any error
	}
	if data.err == nil && data.count != size {
		data.err = errors.New("it changed while the input was being read")
	}
}

func (w *worker) readInventory(file *input.File, table *label.Node, data io.Reader) {
	w.facts.Inventory = file.Path()
	inventory := validate.Inventory{Table: table, File: file.Shown(), NoContent: w.NoContent, Report: w.report}
	w.members, _ = inventory.Read(data) // the meter keeps any error
	if !strings.EqualFold(path.Ext(file.Name), ".csv") {
		w.report(finding.Finding{
			Code: finding.NameConvention, File: file.Shown(),
			Message: "an inventory's name should end in .csv",
			Fix:     "rename it, here and in the collection's label",
		})
	}
}

func (w *worker) reportUnreadable(described validate.File, err error) {
	fault := unreadable(described.Name, err)
	fault.Line = described.Line
	w.report(fault)
}

// meter counts and hashes what is read through it, stops when the run is
// cancelled, and keeps the first error.
type meter struct {
	ctx    context.Context
	source io.Reader
	hash   hash.Hash // may be nil
	count  int64
	ended  bool
	err    error
}

func (m *meter) Read(buffer []byte) (int, error) {
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.source.Read(buffer)
	m.count += int64(n)
	if m.hash != nil {
		m.hash.Write(buffer[:n])
	}
	if m.ended = errors.Is(err, io.EOF); !m.ended {
		m.err = err
	}
	return n, err
}
