package catalog

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/pdssite/pdssite/internal/columnar"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

// The columns that are no fields.
const (
	filesColumn    = "files"
	geometryColumn = "geometry"
)

// leaf is a column as Parquet stores it.
type leaf struct {
	*cells
	// convert returns a null for a value that does not belong here.
	convert func(string) parquet.Value
	// depth is the definition level of a value, and absent what a row without one gets.
	depth  int
	list   bool
	absent parquet.Value
}

// pageBuffers are small, since every column holds one and most have few bytes.
var pageBuffers = parquet.NewChunkBufferPool(2 << 10)

// pageZstd has a window of a page's size. The library's own takes 16 MB for each worker.
type pageZstd struct{ compress.Codec }

var compressors = sync.Pool{New: func() any {
	encoder, _ := zstd.NewWriter(nil, zstd.WithWindowSize(parquet.DefaultPageBufferSize), zstd.WithEncoderConcurrency(1),
		zstd.WithZeroFrames(true), zstd.WithEncoderCRC(false))
	return encoder
}}

func (pageZstd) Encode(dst, src []byte) ([]byte, error) {
	encoder := compressors.Get().(*zstd.Encoder)
	defer compressors.Put(encoder)
	return encoder.EncodeAll(src, dst[:0]), nil
}

func (t *table) encode(on *body) ([]byte, error) {
	root, units := columnar.NewGroup(), map[string]string{}
	var leaves []leaf
	options := []parquet.WriterOption{
		parquet.Compression(pageZstd{&parquet.Zstd}), parquet.DataPageVersion(1), parquet.ColumnPageBuffers(pageBuffers),
		parquet.CreatedBy("pdssite", "2", "parquet-go"),
	}
	add := func(c column, from *cells, convert func(string) parquet.Value) {
		node, each := nodeOf(c.Type), leaf{cells: from, convert: convert, depth: 1, list: c.List}
		if c.Name == field.Latest {
			each.absent = parquet.BooleanValue(false).Level(0, 1, 0)
		} else if c.Type != flagType && (2*len(from.runs) < t.rows || c.List) {
			node = parquet.Encoded(node, &parquet.RLEDictionary)
		}
		node = parquet.Optional(node)
		if c.List {
			node, each.depth = parquet.Optional(parquet.List(node)), 3
		}
		// Every query reads the whole footer, where the least and greatest of long texts would be.
		if c.Type == textType && c.List {
			options = append(options, parquet.SkipPageBounds(c.Name, "list", "element"))
		} else if c.Type == textType && c.Name != field.LIDVID && c.Name != field.LID && c.Name != field.Collection {
			options = append(options, parquet.SkipPageBounds(c.Name))
		}
		root.Add(c.Name, node)
		leaves = append(leaves, each)
	}
	for _, place := range slices.Sorted(maps.Keys(t.cells)) {
		c := t.all[place]
		add(c, t.cells[place], c.converter())
		if c.Unit != "" {
			units[c.Name] = c.Unit
		}
		for _, other := range c.beside() {
			if other.Name == c.Name+unitSuffix {
				add(other, t.cells[place].units, textOrNull)
			} else {
				add(other, t.cells[place], c.leftover())
			}
		}
		if place == len(common)-1 {
			leaves = append(leaves, t.addFilesAndGeometry(root)...)
		}
	}
	unitsJSON, _ := json.Marshal(units)
	var out bytes.Buffer
	w := parquet.NewWriter(&out, append(options, parquet.NewSchema("products", root), parquet.SkipPageBounds(geometryColumn),
		parquet.KeyValueMetadata("geo", t.shapes.metadata(on)), parquet.KeyValueMetadata("units", string(unitsJSON)))...)
	var scratch []parquet.Value
	for i, to := range w.ColumnWriters() {
		var err error
		if scratch, err = leaves[i].write(to, t.rows, scratch[:0]); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func (t *table) addFilesAndGeometry(root *columnar.Group) []leaf {
	file := columnar.NewGroup()
	file.Add("url", parquet.Optional(parquet.String()))
	file.Add("size", parquet.Optional(parquet.Int(64)))
	file.Add("md5", parquet.Optional(parquet.String()))
	root.Add(filesColumn, parquet.Optional(parquet.List(file)))
	root.Add(geometryColumn, parquet.Optional(parquet.Leaf(parquet.ByteArrayType)))
	md5Value := func(text string) parquet.Value {
		if len(text) != 32 {
			return parquet.Value{}
		}
		return textValue(text)
	}
	return []leaf{
		{cells: &t.files[0], convert: textValue, depth: 3, list: true},
		{cells: &t.files[1], convert: integerValue, depth: 3, list: true},
		{cells: &t.files[2], convert: md5Value, depth: 3, list: true},
		{cells: &t.shapes.cells, convert: textValue, depth: 1},
	}
}

func nodeOf(kind string) parquet.Node {
	switch kind {
	case integerType:
		return parquet.Int(64)
	case realType:
		return parquet.Leaf(parquet.DoubleType)
	case timeType:
		return parquet.Timestamp(parquet.Microsecond)
	case flagType:
		return parquet.Leaf(parquet.BooleanType)
	}
	return parquet.String()
}

func textValue(text string) parquet.Value {
	return parquet.ByteArrayValue([]byte(text))
}

func textOrNull(text string) parquet.Value {
	if text == "" {
		return parquet.Value{}
	}
	return textValue(text)
}

func integerValue(text string) parquet.Value {
	if number, err := strconv.ParseInt(text, 10, 64); err == nil {
		return parquet.Int64Value(number)
	}
	return parquet.Value{}
}

// converter takes for a number or time just what search does.
func (c column) converter() func(string) parquet.Value {
	switch c.Type {
	case flagType:
		return func(text string) parquet.Value {
			if word, _, ok := field.Truth(text); ok {
				return parquet.BooleanValue(word == "true")
			}
			return parquet.Value{}
		}
	case integerType:
		return integerValue
	case realType:
		return func(text string) parquet.Value {
			number, err := strconv.ParseFloat(text, 64)
			if err != nil || c.Mixed && c.declared.KindOf(c.Name, text) != field.Number {
				return parquet.Value{}
			}
			return parquet.DoubleValue(number)
		}
	case timeType:
		return func(text string) parquet.Value {
			if instant, ok := pdstime.Parse(text); ok && (!c.Mixed || c.declared.KindOf(c.Name, text) == field.Time) {
				return parquet.Int64Value(instant.Std().UnixMicro())
			}
			return parquet.Value{}
		}
	}
	return textValue
}

// leftover gives the values that the column's type cannot hold exactly.
func (c column) leftover() func(string) parquet.Value {
	convert := c.converter()
	return func(text string) parquet.Value {
		if convert(text).IsNull() || c.Type == realType && !indexer.FitsFloat(text) {
			return textValue(text)
		}
		return parquet.Value{}
	}
}

// write passes on some thousand values at a time, in whole rows.
func (l *leaf) write(to *parquet.ColumnWriter, rows int, pending []parquet.Value) (_ []parquet.Value, err error) {
	var row []parquet.Value
	for at, runs := 0, l.runs; at < rows; {
		end := rows
		row = row[:0]
		if len(runs) > 0 && runs[0].first == at {
			row, end, runs = l.appendRow(row, runs[0].values), runs[0].end, runs[1:]
		} else if len(runs) > 0 {
			end = runs[0].first
		}
		if len(row) == 0 {
			row = append(row, l.absent)
		}
		for ; at < end; at++ {
			pending = append(pending, row...)
			if len(pending) >= 2048 || at == rows-1 {
				if _, err := to.WriteRowValues(pending); err != nil {
					return nil, err
				}
				pending = pending[:0]
			}
		}
	}
	return pending, to.Close()
}

func (l *leaf) appendRow(row []parquet.Value, texts []string) []parquet.Value {
	if !l.list {
		texts = texts[:1]
	}
	for i, text := range texts {
		value, depth := l.convert(text), l.depth
		if value.IsNull() {
			depth--
		}
		row = append(row, value.Level(min(i, 1), depth, 0))
	}
	return row
}
