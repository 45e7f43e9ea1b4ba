package shard

import (
	"strconv"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/jsontext"
)

const (
	sharedColumn = iota
	keysColumn
	runsColumn
	labelsColumn
	countsColumn
	namesColumn
	recordsColumn
)

var columnNames = [...]string{"shared", "keys", "runs", "labels", "counts", "names", "records"}

// encoder builds one block's JSON an entry at a time, so its size is always known.
type encoder struct {
	columns [len(columnNames)]struct {
		json []byte
		used bool
	}
	// names numbers the fields that the block's records have named so far.
	names map[string]int
	last  Entry
}

// Encode returns the JSON of a block.
func Encode(block Block) []byte {
	var e encoder
	for _, entry := range block {
		e.add(entry)
	}
	return e.take()
}

func (e *encoder) add(entry Entry) {
	shared := sharedLength(e.last.Key, entry.Key)
	e.set(sharedColumn, true, strconv.AppendInt(e.next(sharedColumn), int64(shared), 10))
	e.set(keysColumn, entry.Key != "", jsontext.AppendString(e.next(keysColumn), entry.Key[shared:]))
	e.set(runsColumn, entry.Runs != "", jsontext.AppendString(e.next(runsColumn), string(entry.Runs)))
	e.set(labelsColumn, entry.Label != "", jsontext.AppendString(e.next(labelsColumn), entry.Label))
	e.set(countsColumn, entry.Count != 0, strconv.AppendInt(e.next(countsColumn), int64(entry.Count), 10))
	e.set(recordsColumn, len(entry.Record) > 0, e.appendChanges(e.next(recordsColumn), e.last.Record, entry.Record))
	e.last = entry
}

func (e *encoder) next(column int) []byte {
	return jsontext.AppendComma(e.columns[column].json)
}

func (e *encoder) set(column int, used bool, json []byte) {
	e.columns[column].json = json
	e.columns[column].used = e.columns[column].used || used
}

func (e *encoder) size() int {
	size := 0
	for i := range e.columns {
		if column := &e.columns[i]; column.used {
			size += len(column.json)
		}
	}
	return size
}

// take returns the block and empties the encoder.
func (e *encoder) take() []byte {
	json := append(make([]byte, 0, e.size()+80), '{')
	for i := range e.columns {
		column := &e.columns[i]
		if column.used {
			json = append(jsontext.AppendName(json, columnNames[i]), '[')
			json = append(append(json, column.json...), ']')
		}
		column.json, column.used = column.json[:0], false
	}
	e.last = Entry{}
	clear(e.names)
	return append(json, '}')
}

// sharedLength returns the length of the common start, in whole characters.
func sharedLength(before, key string) int {
	length, most := 0, min(len(before), len(key))
	for length+8 <= most && before[length:length+8] == key[length:length+8] {
		length += 8
	}
	for length < most && before[length] == key[length] {
		length++
	}
	for length > 0 && length < len(key) && !utf8.RuneStart(key[length]) {
		length--
	}
	return length
}
