package bundle

import "encoding/binary"

// A spilled record is a run of numbers and texts, in an order that its writer
// and reader agree on. It refers to nothing outside itself.
//
//	number  an unsigned varint
//	text    its length as a number, then its bytes
//	word    a text that tends to repeat: 0 and the text the first time, and
//	        afterwards n, for the record's nth different word
//	list    its length as a number, then its items

// encoder writes one record at a time, into a buffer that the next one reuses.
type encoder struct {
	record []byte
	words  map[string]int
}

func (e *encoder) reset() {
	e.record = e.record[:0]
	if e.words == nil || len(e.words) > 4096 {
		e.words = map[string]int{}
	}
	clear(e.words)
}

func (e *encoder) number(n int)     { e.number64(int64(n)) }
func (e *encoder) number64(n int64) { e.record = binary.AppendUvarint(e.record, uint64(n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.number(1)
	} else {
		e.number(0)
	}
}

func (e *encoder) text(texts ...string) {
	for _, text := range texts {
		e.number(len(text))
		e.record = append(e.record, text...)
	}
}

func (e *encoder) word(words ...string) {
	for _, word := range words {
		n := e.words[word]
		if e.number(n); n == 0 {
			e.words[word] = len(e.words) + 1
			e.text(word)
		}
	}
}

// decoder reads a record. Its texts are slices of it: clone those that are kept.
type decoder struct {
	rest    string
	words   []string
	damaged bool
}

func (d *decoder) number() int { return int(d.number64()) }
func (d *decoder) flag() bool  { return d.number64() != 0 }

func (d *decoder) number64() int64 {
	var n uint64
	for i := 0; i < len(d.rest) && i < binary.MaxVarintLen64; i++ {
		n |= uint64(d.rest[i]&0x7f) << (7 * i)
		if d.rest[i] < 0x80 {
			d.rest = d.rest[i+1:]
			return int64(n)
		}
	}
	d.rest, d.damaged = "", true
	return 0
}

// length reads that of a text or list, each of whose items takes a byte or more.
func (d *decoder) length() int {
	n := d.number()
	if n < 0 || n > len(d.rest) {
		d.rest, d.damaged = "", true
		return 0
	}
	return n
}

func (d *decoder) text() string {
	n := d.length()
	text := d.rest[:n]
	d.rest = d.rest[n:]
	return text
}

func (d *decoder) word() string {
	n := d.number()
	if n == 0 {
		d.words = append(d.words, d.text())
		n = len(d.words)
	} else if n < 0 || n > len(d.words) {
		d.damaged = true
		return ""
	}
	return d.words[n-1]
}

func decodeList[T any](d *decoder, item func() T) []T {
	n := d.length()
	if n == 0 {
		return nil
	}
	items := make([]T, n)
	for i := range items {
		items[i] = item()
	}
	return items
}
