package convert

import (
	"math"
	"runtime"
	"slices"

	"github.com/parquet-go/parquet-go"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// parquetChunk holds rows column by column, in a third of the memory that parquet.Values would take.
type parquetChunk struct {
	columns []cells
	count   int
	text    []byte
}

// cells are a leaf's values: the bits of a whole number or a float64, or the start and length of a text.
type cells struct {
	leaf
	words []uint64
	// nulls are the places in words that have no value.
	nulls []int
}

func newParquetChunk(leaves []leaf) *parquetChunk {
	chunk := &parquetChunk{columns: make([]cells, len(leaves))}
	for i, each := range leaves {
		chunk.columns[i].leaf = each
	}
	return chunk
}

func (c *parquetChunk) size() int { return 8*c.count + len(c.text) }

func (c *parquetChunk) Add(row *stack.Row) (bool, error) {
	for i := range c.columns {
		column := &c.columns[i]
		isNumber := column.Kind >= value.Int && column.Kind <= value.Real
		for _, place := range column.Places {
			var word uint64
			ok := false
			if isNumber {
				word, ok = row.Plain(place)
			} else if text, isText := row.PlainText(place); isText {
				word, ok = c.wordOfText(column, text)
			}
			if !ok {
				if word, ok = c.wordOf(column, row, place); !ok {
					return false, errMisfit
				}
			}
			column.words = append(column.words, word)
		}
		c.count += len(column.Places)
	}
	return c.size() >= stack.ChunkSize*3/4, nil
}

func (c *parquetChunk) wordOf(column *cells, row *stack.Row, place int32) (word uint64, fits bool) {
	switch v := row.Value(place); {
	case v.Kind == value.Empty:
		column.nulls = append(column.nulls, len(column.words))
		return 0, true
	case column.Kind == value.Text || column.Kind == value.Bits:
		return c.wordOfText(column, []byte(transform.Text(v)))
	case !stack.Holds(column.Column, v):
		return 0, false
	case column.imaginary:
		return math.Float64bits(v.Imag()), true
	case column.Kind == value.Real || column.Kind == value.Complex:
		return math.Float64bits(v.Float()), true
	default:
		return v.Uint(), true
	}
}

// wordOfText keeps once a text that repeats the last, as a LIDVID does.
func (c *parquetChunk) wordOfText(column *cells, text []byte) (word uint64, fits bool) {
	if column.Date {
		instant, ok := microseconds(text)
		return uint64(instant), ok
	}
	if n := len(column.words); n > 0 && string(c.textOf(column.words[n-1])) == string(text) {
		return column.words[n-1], true
	}
	start := len(c.text)
	c.text = append(c.text, text...)
	return uint64(start)<<32 | uint64(len(text)), true
}

func (c *parquetChunk) textOf(word uint64) []byte { return c.text[word>>32:][:uint32(word)] }

// empty hands the values to their columns. With many cores, several take a share of those.
func (c *parquetChunk) empty(to []*parquet.ColumnWriter) error {
	var group errgroup.Group
	shares := min(max(runtime.GOMAXPROCS(0)/2, 1), 4)
	for share := range shares {
		group.Go(func() (err error) {
			var values []parquet.Value
			for i := share; i < len(to) && err == nil; i += shares {
				values, err = c.write(&c.columns[i], to[i], values)
			}
			return err
		})
	}
	err := group.Wait()
	c.count, c.text = 0, c.text[:0]
	return err
}

// write passes on whole rows, as few at a time as stay in the processor's cache.
func (c *parquetChunk) write(column *cells, to *parquet.ColumnWriter, values []parquet.Value) ([]parquet.Value, error) {
	width, nulls, done := len(column.Places), column.nulls, 0
	for words := range slices.Chunk(column.words, max(1024/width, 1)*width) {
		values = slices.Grow(values[:0], len(words))[:len(words)]
		c.convert(column, words, values)
		for ; len(nulls) > 0 && nulls[0] < done+len(words); nulls = nulls[1:] {
			values[nulls[0]-done] = parquet.Value{}.Level(0, column.depth-1, 0)
		}
		for i := 0; width > 1 && i < len(values); i++ {
			values[i].SetRepetitionLevel(min(i%width, 1))
		}
		if _, err := to.WriteRowValues(values); err != nil {
			return nil, err
		}
		done += len(words)
	}
	column.words, column.nulls = column.words[:0], column.nulls[:0]
	return values, nil
}

func (c *parquetChunk) convert(column *cells, words []uint64, values []parquet.Value) {
	kind, depth := column.stored, column.depth
	for i, word := range words {
		switch kind {
		case parquet.Double:
			values[i] = parquet.DoubleValue(math.Float64frombits(word))
		case parquet.Float:
			values[i] = parquet.FloatValue(float32(math.Float64frombits(word)))
		case parquet.Int64:
			values[i] = parquet.Int64Value(int64(word))
		case parquet.Int32:
			values[i] = parquet.Int32Value(int32(word))
		case parquet.Boolean:
			values[i] = parquet.BooleanValue(word != 0)
		default:
			values[i] = parquet.ByteArrayValue(c.textOf(word))
		}
		values[i].SetDefinitionLevel(depth)
	}
}
