package shard

import "iter"

const (
	digits   = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
	moreBit  = 32
	notDigit = 0xFF
	// MaxRecords bounds a segment, so that record numbers fit 32 bits.
	MaxRecords = 1 << 30
)

var digitValues = func() (values [256]byte) {
	for i := range values {
		values[i] = notDigit
	}
	for i := range len(digits) {
		values[digits[i]] = byte(i)
	}
	return values
}()

// Runs is an encoded set of record numbers.
type Runs string

// All yields each run as its first record and the one after its last.
func (r Runs) All() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for at, end := 0, 0; at < len(r); {
			var start int
			if start, end, at = r.run(at, end); at < 0 || !yield(start, end) {
				return
			}
		}
	}
}

// Count returns the number of records in the set.
func (r Runs) Count() int {
	count := 0
	for start, end := range r.All() {
		count += end - start
	}
	return count
}

// within reports whether the set is well-formed and has only numbers below limit.
func (r Runs) within(limit int) bool {
	for at, end := 0, 0; at < len(r); {
		if _, end, at = r.run(at, end); at < 0 || end > limit {
			return false
		}
	}
	return true
}

// run decodes the run at a position. next is negative if it is malformed.
func (r Runs) run(at, previousEnd int) (start, end, next int) {
	head, next := r.number(at)
	start, length := previousEnd+head>>1, 1
	if head&1 == 1 && next >= 0 {
		length, next = r.number(next)
		length += 2
	}
	return start, start + length, next
}

func (r Runs) number(at int) (value, next int) {
	for shift := 0; at < len(r) && shift < 35; shift += 5 {
		digit := digitValues[r[at]]
		if digit == notDigit {
			break
		}
		value |= int(digit&^moreBit) << shift
		if at++; digit&moreBit == 0 {
			return value, at
		}
	}
	return 0, -1
}

// RunsBuilder encodes a set. The zero value is empty.
type RunsBuilder struct {
	encoded    []byte
	encodedEnd int
	start, end int // the run that may still grow
}

// Add includes the records from start up to end. Calls come in order of start,
// and may overlap.
func (b *RunsBuilder) Add(start, end int) {
	if start > b.end || b.start == b.end {
		b.encode()
		b.start = start
	}
	b.end = max(b.end, end)
}

// Len returns about how many bytes the set takes so far.
func (b *RunsBuilder) Len() int {
	return len(b.encoded)
}

// Take returns the set and empties the builder.
func (b *RunsBuilder) Take() Runs {
	b.encode()
	runs := Runs(b.encoded)
	*b = RunsBuilder{encoded: b.encoded[:0]}
	return runs
}

func (b *RunsBuilder) encode() {
	switch skipped, length := b.start-b.encodedEnd, b.end-b.start; length {
	case 0:
		return
	case 1:
		b.encoded = appendNumber(b.encoded, skipped<<1)
	default:
		b.encoded = appendNumber(appendNumber(b.encoded, skipped<<1|1), length-2)
	}
	b.encodedEnd = b.end
}

func appendNumber(dst []byte, value int) []byte {
	for ; value >= moreBit; value >>= 5 {
		dst = append(dst, digits[value%moreBit|moreBit])
	}
	return append(dst, digits[value])
}
