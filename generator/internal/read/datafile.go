package read

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const chunkSize = 256 << 10

// readFile finds, measures and checks one file that the label at hand describes.
func (w *worker) readFile(described validate.File) {
	record := archive.FileFacts{Line: described.Line, File: archive.File{
		Name: described.Name, Area: described.Area.Name, MD5: described.MD5(), Created: described.Node.Get("creation_date_time"),
	}}
	if size, declared := described.Size(); declared {
		record.Size = max(size, 0)
	}
	if !w.product.Is(archive.PDS3) {
		described.CheckExtension(w.report)
		described.CheckName(w.product.Class, w.product.File.Folder.Path, w.report)
	}
	inventory := w.inventoryIn(described)
	required := !w.NoContent || inventory != nil && w.archive.RootOf(w.product).Related()
	match := w.find(described, required)
	record.Path = match.Path

	if file := match.File; file == nil {
		w.checkContent(described.Area, nil, -1, "")
	} else {
		record.Present, record.Size = true, file.Size
		if file.Folder.Root == w.product.File.Folder.Root {
			record.Path = file.Path() // in the case that the disk has
		}
		w.claim(file, record.File)
		if !w.NoContent {
			described.CheckSize(file.Size, w.report)
		}
		if sum := w.readData(file, described, inventory); sum != "" {
			record.MD5, record.Measured = sum, true
			if !w.NoContent {
				described.CheckMD5(sum, w.report)
			}
		} else if !w.NoContent && w.needsMD5() {
			record.Present = false // what cannot be read cannot be published
		}
	}
	record.Unread = w.NoContent && inventory == nil
	if record.Unread {
		if size, declared := described.Size(); declared && size >= 0 {
			record.Size = size
		} else if !record.Present {
			record.Size = -1
		}
	}
	w.facts.Files = append(w.facts.Files, record)
}

// inventoryIn returns the Inventory element, if the file is a collection's.
func (w *worker) inventoryIn(described validate.File) *label.Node {
	if w.product.Class != archive.CollectionClass || w.facts.Inventory != "" {
		return nil
	}
	return described.Area.Child("Inventory")
}

func (w *worker) claim(file *input.File, described archive.File) {
	if file == w.product.File {
		return
	}
	if described.IsPointedTo() {
		file.Mark(archive.MarkMentioned)
		return
	}
	marks := archive.MarkDescribed
	if described.Observational() {
		marks |= archive.MarkObservational
	}
	if file.Mark(marks)&archive.MarkDescribed != 0 {
		file.Mark(archive.MarkDescribedTwice)
	}
}

// readData passes over a file once, for its content and its checksum together.
// It returns "" where the checksum was not measured.
func (w *worker) readData(file *input.File, described validate.File, inventory *label.Node) (sum string) {
	skipped := w.skipsData(w.index) || w.ReadsData != nil && !w.ReadsData(w.product.ID)
	if w.NoContent || inventory != nil || skipped {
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
	digest, wait := md5.New(), func() {}
	var measured *[md5.Size]byte
	if !w.ChecksOnly || !w.NoContent && (w.needsMD5() || described.MD5() != "") {
		data.hash = digest
		if copied := w.copyOf(file); copied != nil {
			data.source = io.TeeReader(opened, copied)
			defer func() { copied.Finish(measured) }()
		}
		if file.Size >= hugeFile {
			data.hash, wait = writingAside(digest)
			wait = sync.OnceFunc(wait)
			defer wait() // also if a check panics
		}
	}
	if inventory != nil {
		w.readInventory(file, inventory, data)
	} else {
		w.checkContent(described.Area, data, file.Size, file.Shown())
	}
	if data.hash != nil {
		w.drain(data, file.Size)
	}
	wait()
	if data.err != nil {
		w.reportUnreadable(described, data.err)
	} else if data.hash != nil {
		measured = (*[md5.Size]byte)(digest.Sum(nil))
		return hex.EncodeToString(measured[:])
	}
	return ""
}

func (w *worker) copyOf(file *input.File) Copy {
	if w.Copy == nil {
		return nil
	}
	return w.Copy(w.archive, file)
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
	inventory.CheckName()
}

func (w *worker) reportUnreadable(described validate.File, err error) {
	fault := validate.CannotRead(described.Name, err)
	fault.Line = described.Line
	w.report(fault)
}

// meter counts and hashes what is read through it, stops when the run is
// cancelled, and keeps the first error.
type meter struct {
	ctx    context.Context
	source io.Reader
	hash   io.Writer // may be nil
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
		_, _ = m.hash.Write(buffer[:n]) // a hash never fails
	}
	m.ended = errors.Is(err, io.EOF)
	if !m.ended {
		m.err = err
	}
	return n, err
}

func (w *worker) find(described validate.File, required bool) input.Match {
	folder := w.product.File.Folder
	w.trace.sought = append(w.trace.sought, described.Path())
	match := w.archive.Seek(folder, described.Path())
	if w.product.Is(archive.PDS3) {
		volume.CheckFound(described, match, required, w.report)
		return match
	}
	if match.File != nil && match.File.Folder.Root != folder.Root && !w.mayCarry(described, match.File) {
		described.CheckNotCarried(folder, match, required, w.report)
		return input.Match{Path: match.Path}
	}
	if described.CheckFound(folder, match, required, w.report) {
		w.trace.skippedOutside = true
	}
	return match
}

// mayCarry reports whether a file of an earlier release can stand for one that this
// release lacks. A basic product may well have new data, and have lost them on the way.
func (w *worker) mayCarry(described validate.File, earlier *input.File) bool {
	if archive.IsAggregate(w.product.Class) {
		return true
	}
	if described.MD5() == "" {
		return false
	}
	sum, _ := archive.Measure(w.ctx, earlier) // what cannot be read vouches for nothing
	return sum == described.MD5()
}
