package zipstream

import (
	"math"
	"math/bits"
)

const md5BlockSize = 64

// MD5 is a running checksum, as RFC 1321 defines it.
type MD5 struct {
	state   [4]uint32
	pending []byte
	length  uint64
}

var (
	md5Shifts = [4][4]int{{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}}
	md5Sines  = func() (sines [64]uint32) {
		for i := range sines {
			sines[i] = uint32(uint64(math.Abs(math.Sin(float64(i+1))) * (1 << 32)))
		}
		return sines
	}()
)

// NewMD5 starts a checksum.
func NewMD5() *MD5 {
	return &MD5{state: [4]uint32{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}}
}

func (m *MD5) Write(data []byte) (int, error) {
	m.length += uint64(len(data))
	rest := data
	if len(m.pending) > 0 {
		taken := min(md5BlockSize-len(m.pending), len(rest))
		if m.pending, rest = append(m.pending, rest[:taken]...), rest[taken:]; len(m.pending) == md5BlockSize {
			m.compress(m.pending)
			m.pending = m.pending[:0]
		}
	}
	for ; len(rest) >= md5BlockSize; rest = rest[md5BlockSize:] {
		m.compress(rest)
	}
	m.pending = append(m.pending, rest...)
	return len(data), nil
}

// Hex ends the checksum and returns it.
func (m *MD5) Hex() string {
	padding := make(fields, md5BlockSize-(m.length+8)%md5BlockSize)
	padding[0] = 0x80
	_, _ = m.Write(padding.put(8, m.length*8))
	var text []byte
	for _, word := range m.state {
		for _, c := range fields(nil).put(4, uint64(word)) {
			text = append(text, "0123456789abcdef"[c>>4], "0123456789abcdef"[c&15])
		}
	}
	return string(text)
}

func (m *MD5) compress(block []byte) {
	var words [16]uint32
	for i := range words {
		word := block[4*i : 4*i+4]
		words[i] = uint32(word[0]) | uint32(word[1])<<8 | uint32(word[2])<<16 | uint32(word[3])<<24
	}
	a, b, c, d := m.state[0], m.state[1], m.state[2], m.state[3]
	for i := range 64 {
		var mixed uint32
		switch i / 16 {
		case 0:
			mixed = (b&c | ^b&d) + words[i%16]
		case 1:
			mixed = (d&b | ^d&c) + words[(5*i+1)%16]
		case 2:
			mixed = (b ^ c ^ d) + words[(3*i+5)%16]
		default:
			mixed = (c ^ (b | ^d)) + words[7*i%16]
		}
		a, b, c, d = d, b+bits.RotateLeft32(a+mixed+md5Sines[i], md5Shifts[i/16][i%4]), b, c
	}
	m.state = [4]uint32{m.state[0] + a, m.state[1] + b, m.state[2] + c, m.state[3] + d}
}
