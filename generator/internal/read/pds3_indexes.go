package read

import (
	"cmp"
	"context"
	"path"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/spill"
)

// indexes holds the rows of all index tables, which wait on disk for the labels that they name.
type indexes struct {
	spill *spill.Buffered
	// entries is in the order of the rows.
	entries []*indexEntry
	byFile  map[fileKey]*indexEntry

	mutex sync.Mutex
	err   error
}

type fileKey struct {
	root *input.Root
	// path is pds3.Plain.
	path string
}

// indexEntry has the first row of each index that names a file.
type indexEntry struct {
	rows    []indexRow
	claimed atomic.Bool
}

type indexRow struct {
	*index
	number int64
	place  spill.Span
}

type index struct {
	*pds3.IndexTable
	label, table *input.File
	// top is where the paths in its rows start.
	top *input.Folder
}

func (x *indexes) close() error {
	if x.spill == nil {
		return nil
	}
	x.entries, x.byFile = nil, nil
	return cmp.Or(x.err, x.spill.Close())
}

// mayBeIndex leaves out cumulative indexes, which repeat the rows of the volumes' own.
func mayBeIndex(file *input.File) bool {
	name := pds3.Plain(file.Name())
	return path.Ext(name) == ".lbl" && (strings.EqualFold(file.Folder.Name(), "index") || strings.Contains(name, "index")) &&
		!strings.HasPrefix(name, "cum") && !strings.Contains(name, "cumindex") && !strings.Contains(name, "cmidx")
}

func (r *reading) readIndexes(ctx context.Context, candidates []*input.File) error {
	for _, file := range candidates {
		if !mayBeIndex(file) {
			continue
		}
		text, _ := file.ReadPDS3() // reading it as a label will say what is wrong
		table := pds3.OpenIndex(text, file.PDS3Source())
		if table == nil {
			continue
		}
		x := &index{IndexTable: table, label: file, table: file.Folder.Find(table.File).File, top: r.pds3.volumeOf(file.Folder)}
		if x.top == nil && strings.EqualFold(file.Folder.Name(), "index") {
			x.top = file.Folder.Parent
		}
		x.top = cmp.Or(x.top, file.Folder)
		if x.table == nil {
			continue
		}
		if err := r.addRows(ctx, x); err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) addRows(ctx context.Context, x *index) (err error) {
	all, volumeID := &r.pds3.indexes, r.pds3.volumes[x.top]
	if all.spill == nil {
		if all.spill, err = spill.NewBuffered(r.TempDir); err != nil {
			all.spill = nil
			return err
		}
		all.byFile = map[fileKey]*indexEntry{}
	}
	return x.Each(func(packed []byte, number int64) error {
		row := x.Row(packed)
		named, of := pds3.Named(row), row.Get("VOLUME_ID")
		if named == "" || x.Cumulative && volumeID != "" && of != "" && !strings.EqualFold(of, volumeID) {
			return ctx.Err()
		}
		key := fileKey{x.top.Root, strings.Clone(pds3.Plain(path.Join(x.top.Path, named)))}
		entry := all.byFile[key]
		if entry == nil {
			entry = &indexEntry{}
			all.byFile[key], all.entries = entry, append(all.entries, entry)
		} else if entry.rows[len(entry.rows)-1].index == x {
			return nil
		}
		place, err := all.spill.Add(packed)
		entry.rows = append(entry.rows, indexRow{x, number, place})
		return cmp.Or(err, ctx.Err())
	})
}

// claim returns the rows that name any of some files, given by their paths from a folder: one row of each index.
func (x *indexes) claim(folder *input.Folder, paths []string) (rows []pds3.Row) {
	met := map[*index]bool{}
	for i := 0; x.byFile != nil && i < len(paths); i++ {
		entry := x.byFile[fileKey{folder.Root, pds3.Plain(path.Join(folder.Path, paths[i]))}]
		if entry == nil {
			continue
		}
		entry.claimed.Store(true)
		for _, row := range entry.rows {
			if !met[row.index] {
				met[row.index], rows = true, append(rows, x.load(row))
			}
		}
	}
	return rows
}

func (x *indexes) load(row indexRow) pds3.Row {
	packed, err := x.spill.Read(row.place)
	if err != nil {
		x.mutex.Lock()
		defer x.mutex.Unlock()
		x.err, packed = cmp.Or(x.err, err), nil
	}
	return pds3.Row{Statement: row.Row(packed), Table: row.table.Shown(), Number: row.number}
}

// readUnclaimedRows makes a product of each row that names no label of the input, where only labels are
// asked for. Otherwise such a row is a fault.
func (r *reading) readUnclaimedRows(ctx context.Context) ([]*archive.Product, error) {
	all := &r.pds3.indexes
	var entries []*indexEntry
	var files []*input.File
	var findings []finding.Finding
	for _, entry := range all.entries {
		first := entry.rows[0]
		if entry.claimed.Load() || !r.archive.RootAt(first.top).Whole() && !r.NoContent {
			continue
		}
		named := pds3.Named(all.load(first).Statement)
		switch file := first.top.FindOnDisc(named); {
		case file != nil && archive.IsPublished(file): // its label is broken, which has been told
		case r.NoContent && first.top.Find(named).Path != "":
			entries, files = append(entries, entry), append(files, first.label)
		default:
			findings = append(findings, volume.StrayRow(first.table.Shown(), first.number, named, file != nil))
		}
	}
	products, err := r.readEach(ctx, files, func(w *worker) error { return w.readRows(entries[w.index]) })
	return products, cmp.Or(err, r.storeLoose(findings, false))
}

// readRows gives the product the index's label for its own, and for its one file that which the rows name.
func (w *worker) readRows(entry *indexEntry) error {
	var rows []pds3.Row
	for _, row := range entry.rows {
		rows = append(rows, w.pds3.indexes.load(row))
	}
	top, named := entry.rows[0].top, pds3.Named(rows[0].Statement)
	file := archive.File{Path: path.Join(top.Path, named), Name: path.Base(named), Area: "File_Area_Indexed", Unread: true, Size: -1}
	if present := top.FindOnDisc(named); present != nil {
		file.Path = present.Path()
	}
	doc := pds3.FromRows(rows, file.Name, w.pds3.placeOf(top, file.Path)).Document
	w.begin()
	w.product.State = archive.PDS3 | archive.Indexed
	w.takeFacts(doc.Root)
	w.facts.Files = []archive.FileFacts{{File: file}}
	return w.finish(doc)
}
