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
			if start, end, at = r.Run(at, end); at < 0 || !yield(start, end) {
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

// Run decodes the run at a position, given where the last one ended. next is
// negative if it is malformed. It calls nothing: the browser's engine is compiled
// without inlining, and a call there costs more than the decoding.
func (r Runs) Run(at, previousEnd int) (start, end, next int) {
	start = -1
	for value, shift := 0, 0; at < len(r) && shift < 35; {
		digit := digitValues[r[at]]
		value, shift, at = value|int(digit&^moreBit)<<shift, shift+5, at+1
		switch {
		case digit == notDigit:
			return 0, 0, -1
		case digit&moreBit != 0:
		case start >= 0:
			return start, start + value + 2, at
		case value&1 == 0:
			return previousEnd + value>>1, previousEnd + value>>1 + 1, at
		default:
			start, value, shift = previousEnd+value>>1, 0, 0
		}
	}
	return 0, 0, -1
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
