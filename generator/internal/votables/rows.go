package votables

import (
	"bufio"
	"io"
	"sync"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/spill"
)

// rowStore keeps the markup of products' rows on disk. A product is in the tables of its
// collection, its target and its instrument, and copying a row costs far less than making it.
type rowStore struct {
	file *spill.File
	lock sync.Mutex
	// places runs beside the index's records.
	places []place
}

// place has no length for a row that is not made yet.
type place struct {
	offset int64
	length uint32
	// wide has a bit for each column in which the row needs more than ASCII.
	wide uint64
}

// window is how much is read at once, since a table's rows are often neighbours.
const window = 16 << 10

// table returns the table of some hits. tableOf is asked for those rows that have not been made before.
func (s *rowStore) table(hits []index.Hit, tableOf func([]index.Hit) render.Table) (render.Table, error) {
	var missing []index.Hit
	for i, known := range s.find(hits) {
		if known.length == 0 {
			missing = append(missing, hits[i])
		}
	}
	table := tableOf(missing)
	if err := s.add(missing, table); err != nil {
		return table, err
	}
	places, wide := s.find(hits), uint64(0)
	for _, each := range places {
		wide |= each.wide
	}
	table.Rows, table.Markup = nil, &render.Markup{Write: func(w *bufio.Writer) error { return s.copy(w, places) }}
	for i := range table.Columns {
		table.Markup.Wide = append(table.Markup.Wide, wide>>i&1 == 1)
	}
	return table, nil
}

func (s *rowStore) find(hits []index.Hit) []place {
	s.lock.Lock()
	defer s.lock.Unlock()
	places := make([]place, len(hits))
	for i, hit := range hits {
		places[i] = s.places[hit.Number]
	}
	return places
}

// add may store a row twice, where two tables are made at once. Both are the same.
func (s *rowStore) add(hits []index.Hit, table render.Table) error {
	var data []byte
	var places []place
	wide := make([]bool, len(table.Columns))
	return table.Rows(func(cells []string) error {
		clear(wide)
		made := place{offset: int64(len(data))}
		data = render.AppendRow(data, table.Columns, cells, wide)
		made.length = uint32(int64(len(data)) - made.offset)
		for i := range wide {
			if wide[i] {
				made.wide |= 1 << i
			}
		}
		places = append(places, made)
		if len(data) < 8*window && len(places) < len(hits) {
			return nil
		}
		err := s.store(hits, places, data)
		hits, places, data = hits[len(places):], places[:0], data[:0]
		return err
	})
}

func (s *rowStore) store(hits []index.Hit, places []place, data []byte) error {
	span, err := s.file.Add(data)
	if err != nil {
		return err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for i, made := range places {
		made.offset += span.Offset
		s.places[hits[i].Number] = made
	}
	return nil
}

func (s *rowStore) copy(w *bufio.Writer, places []place) error {
	var buffer []byte
	for len(places) > 0 {
		start, end, count := places[0].offset, places[0].offset, 0
		for ; count < len(places) && places[count].offset >= end && places[count].offset < start+window; count++ {
			end = places[count].offset + int64(places[count].length)
		}
		buffer = append(buffer[:0], make([]byte, end-start)...)
		if _, err := io.ReadFull(s.file.Reader(spill.Span{Offset: start, Length: end - start}), buffer); err != nil {
			return fault.Machine("cannot read back a temporary file: %w", err)
		}
		for _, each := range places[:count] {
			_, _ = w.Write(buffer[each.offset-start:][:each.length]) // the writer keeps its error
		}
		places = places[count:]
	}
	return nil
}
