package convert

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/pdssite/pdssite/internal/columnar"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/spill"
)

// A row group has so many bytes of values, before compression, and waits in memory. The footer waits
// there too, with an entry for each column of each group. So a wide table has larger groups, on disk.
const rowGroupSize, leastColumnSize = 32 << 20, 512 << 10

// quickSnappy writes the same format as the library's codec, and searches less for repeats.
type quickSnappy struct{ compress.Codec }

func (quickSnappy) Encode(dst, src []byte) ([]byte, error) {
	return s2.EncodeSnappy(dst[:cap(dst)], src), nil
}

// errMisfit ends a pass that took the labels' types on trust.
var errMisfit = errors.New("a value is not of its column's type")

// fitsParquet is stack.Holds, where dates are timestamps.
func fitsParquet(c *transform.Column, v value.Value) bool {
	if c.Date && v.Kind != value.Empty {
		_, ok := microseconds(v.Bytes)
		return ok
	}
	return stack.Holds(c, v)
}

// microseconds is not ok for what is no time, or is finer than that.
func microseconds(text []byte) (int64, bool) {
	// The standard library reads the usual form several times as fast.
	var usual time.Time
	if len(text) <= len("2006-01-02T15:04:05.000000Z") && bytes.HasSuffix(text, []byte("Z")) && usual.UnmarshalText(text) == nil {
		return usual.UnixMicro(), true
	}
	instant, ok := pdstime.Parse(string(text))
	return instant.Std().UnixMicro(), ok && len(strings.TrimRight(instant.Fraction, "0")) <= 6
}

// leaf is a column as Parquet stores it: a whole one, or one part of complex numbers.
type leaf struct {
	*transform.Column
	imaginary bool
	stored    parquet.Kind
	// depth is the definition level of a value.
	depth int
}

func nodeOf(c *transform.Column) parquet.Node {
	number := parquet.Leaf(parquet.DoubleType)
	switch {
	case c.Date:
		return parquet.Timestamp(parquet.Microsecond)
	case c.Kind == value.Bool:
		return parquet.Leaf(parquet.BooleanType)
	case c.Kind == value.Int:
		return parquet.Int(8 * int(c.Size))
	case c.Kind == value.Uint:
		return parquet.Uint(8 * int(c.Size))
	case c.Kind == value.Real && c.Size == 4:
		return parquet.Leaf(parquet.FloatType)
	case c.Kind == value.Real:
		return number
	case c.Kind == value.Complex:
		parts := columnar.NewGroup()
		parts.Add("real", number)
		parts.Add("imag", number)
		return parts
	}
	return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
}

func schemaOf(t *stack.Table) (schema *parquet.Schema, leaves []leaf) {
	root := columnar.NewGroup()
	for i := range t.Columns {
		c := &t.Columns[i]
		node, depth := parquet.Optional(nodeOf(c)), 1
		if len(c.Places) > 1 {
			node, depth = parquet.List(node), 2
		}
		root.Add(c.Name, node)
		if c.Kind == value.Complex {
			leaves = append(leaves, leaf{c, false, parquet.Double, depth}, leaf{c, true, parquet.Double, depth})
		} else {
			leaves = append(leaves, leaf{c, false, nodeOf(c).Type().Kind(), depth})
		}
	}
	return parquet.NewSchema("table", root), leaves
}

// describe gives units and descriptions as pandas reads them into DataFrame.attrs, and as the
// IVOA's VOParquet has them, for TOPCAT.
func describe(t *stack.Table) []parquet.WriterOption {
	units, descriptions, shapes := map[string]string{}, map[string]string{}, map[string][]int{}
	hasGroups := false
	for _, c := range t.Columns {
		if c.Unit != "" {
			units[c.Name] = c.Unit
		}
		if c.Description != "" {
			descriptions[c.Name] = c.Description
		}
		if len(c.Places) > 1 {
			shapes[c.Name] = c.Shape
		}
		hasGroups = hasGroups || c.Kind == value.Complex
	}
	attributes, _ := json.Marshal(map[string]any{"units": units, "descriptions": descriptions, "shapes": shapes})
	options := []parquet.WriterOption{parquet.KeyValueMetadata("PANDAS_ATTRS", string(attributes))}
	if hasGroups { // which VOParquet cannot describe
		return options
	}
	return append(options,
		parquet.KeyValueMetadata("IVOA.VOTable-Parquet.version", "1.0"),
		parquet.KeyValueMetadata("IVOA.VOTable-Parquet.content", t.Outline()))
}

// writeParquet makes one pass over the data, which ends in errMisfit unless every value fits its column.
func writeParquet(ctx context.Context, to io.Writer, t *stack.Table) (int64, error) {
	schema, leaves := schemaOf(t)
	// Each column holds a page, so those of a wide table are small.
	pageSize := min(max(rowGroupSize/len(leaves), 2<<10), 64<<10)
	groupSize, pages := max(rowGroupSize, len(leaves)*leastColumnSize), parquet.NewChunkBufferPool(pageSize)
	if groupSize > rowGroupSize {
		file, err := spill.New("")
		if err != nil {
			return 0, err
		}
		defer file.Close()
		pages = diskPages{file}
	}
	w := parquet.NewWriter(to, append(describe(t), schema, parquet.Compression(quickSnappy{&parquet.Snappy}), parquet.DataPageVersion(1),
		parquet.PageBufferSize(pageSize), parquet.ColumnPageBuffers(pages), parquet.DictionaryMaxBytes(int64(4*pageSize)),
		parquet.CreatedBy("pdssite", "2", "parquet-go"))...)
	chunks := sync.Pool{New: func() any { return newParquetChunk(leaves) }}
	waiting := 0
	start := func(string) *parquetChunk { return chunks.Get().(*parquetChunk) }
	rows, err := stack.Each(ctx, t, "Converting", start, func(chunk *parquetChunk) error {
		defer chunks.Put(chunk)
		waiting += chunk.size()
		if err := chunk.empty(w.ColumnWriters()); err != nil || waiting < groupSize {
			return err
		}
		waiting = 0
		return w.Flush()
	})
	if err != nil {
		return 0, err
	}
	return rows, w.Close()
}
