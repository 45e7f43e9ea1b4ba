// Package codec writes the records that wait in temporary files and caches.
//
// A record is a run of numbers and texts, in an order that its writer
// and reader agree on. It refers to nothing outside itself.
//
//	number  an unsigned varint
//	text    its length as a number, then its bytes
//	word    a text that tends to repeat: 0 and the text the first time, and
//	        afterwards n, for the record's nth different word
//	list    its length as a number, then its items
package codec

import (
	"encoding/binary"
	"unsafe"
)

// Encoder writes one record at a time, into a buffer that the next one reuses.
type Encoder struct {
	Record []byte
	words  map[string]int
}

// Reset starts a record.
func (e *Encoder) Reset() {
	e.Record = e.Record[:0]
	if e.words == nil || len(e.words) > 4096 {
		e.words = map[string]int{}
	}
	clear(e.words)
}

// Number writes a number.
func (e *Encoder) Number(n int) { e.Number64(int64(n)) }

// Number64 writes a number.
func (e *Encoder) Number64(n int64) { e.Record = binary.AppendUvarint(e.Record, uint64(n)) }

// Flag writes 1 or 0.
func (e *Encoder) Flag(set bool) {
	if set {
		e.Number(1)
	} else {
		e.Number(0)
	}
}

// Text writes texts.
func (e *Encoder) Text(texts ...string) {
	for _, text := range texts {
		e.Number(len(text))
		e.Record = append(e.Record, text...)
	}
}

// Word writes texts that tend to repeat.
func (e *Encoder) Word(words ...string) {
	for _, word := range words {
		n := e.words[word]
		e.Number(n)
		if n == 0 {
			e.words[word] = len(e.words) + 1
			e.Text(word)
		}
	}
}

// Decoder reads a record. Its texts are slices of it: clone those that are kept.
type Decoder struct {
	// Rest is what is still to be read.
	Rest  string
	words []string
	// Damaged is set once the record has not held what was asked of it.
	Damaged bool
}

// Number reads a number.
func (d *Decoder) Number() int { return int(d.Number64()) }

// Flag reads a flag.
func (d *Decoder) Flag() bool { return d.Number64() != 0 }

// Number64 reads a number.
func (d *Decoder) Number64() int64 {
	var n uint64
	for i := 0; i < len(d.Rest) && i < binary.MaxVarintLen64; i++ {
		n |= uint64(d.Rest[i]&0x7f) << (7 * i)
		if d.Rest[i] < 0x80 {
			d.Rest = d.Rest[i+1:]
			return int64(n)
		}
	}
	d.Rest, d.Damaged = "", true
	return 0
}

// Length reads that of a text or list, each of whose items takes a byte or more.
func (d *Decoder) Length() int {
	n := d.Number()
	if n < 0 || n > len(d.Rest) {
		d.Rest, d.Damaged = "", true
		return 0
	}
	return n
}

// Text reads a text.
func (d *Decoder) Text() string {
	n := d.Length()
	text := d.Rest[:n]
	d.Rest = d.Rest[n:]
	return text
}

// Word reads a word.
func (d *Decoder) Word() string {
	n := d.Number()
	if n == 0 {
		d.words = append(d.words, d.Text())
		n = len(d.words)
	} else if n < 0 || n > len(d.words) {
		d.Damaged = true
		return ""
	}
	return d.words[n-1]
}

// List reads a list, calling item for each of its items.
func List[T any](d *Decoder, item func() T) []T {
	n := d.Length()
	if n == 0 {
		return nil
	}
	items := make([]T, n)
	for i := range items {
		items[i] = item()
	}
	return items
}

// Decode reads a record that nothing changes afterwards, without copying it.
func Decode(record []byte) *Decoder {
	return &Decoder{Rest: unsafe.String(unsafe.SliceData(record), len(record))}
}
