package wasmbuild

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"
	"slices"
)

// The limits of RFC 1951.
const (
	window             = 32 << 10
	minMatch, maxMatch = 3, 258
	endOfBlock         = 256
	// One list holds both alphabets: literals and lengths, and then distances.
	firstDistance = 286
	symbolCount   = firstDistance + 30
)

const (
	blockSize = 48 << 10
	// mostCandidates bounds the earlier places at which a match is looked for.
	mostCandidates = 1024
)

// compressTightly returns an ordinary gzip file, a twentieth smaller than
// compress/gzip's best. That takes each match as it comes; this finds the
// cheapest path through all of a block's matches, which takes seconds.
func compressTightly(data []byte) []byte {
	out := bitWriter{bytes: []byte{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 2, 255}}
	finder := matchFinder{data: data, earlier: make([]int32, len(data)), latest: make([]int32, 1<<18)}
	counts := make([]int, symbolCount)
	for start, last := 0, false; !last; start += blockSize {
		end := min(start+blockSize, len(data))
		last = end == len(data)
		matches := finder.within(start, end)
		var path []match
		// Each path's symbols set the prices for the next.
		for range 3 {
			path = cheapestPath(data[start:end], matches, prices(counts))
			clear(counts)
			eachSymbol(data[start:end], path, func(c coded) { counts[c.symbol]++ })
		}
		out.block(data[start:end], path, counts, last)
	}
	out.write(0, -out.count&7)
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(out.bytes, crc32.ChecksumIEEE(data)), uint32(len(data)))
}

// match repeats earlier bytes. One of length 1 stands for a literal.
type match struct {
	length, distance int
}

// matchFinder chains the places, from 1, whose first three bytes hash alike.
type matchFinder struct {
	data            []byte
	earlier, latest []int32
}

// within returns for each place ever longer matches, each the nearest of its length.
func (f *matchFinder) within(start, end int) [][]match {
	matches := make([][]match, end-start)
	for at := start; at+minMatch <= end; at++ {
		ahead := f.data[at:min(end, at+maxMatch)]
		head := &f.latest[(uint32(ahead[0])|uint32(ahead[1])<<8|uint32(ahead[2])<<16)*2654435761>>14]
		f.earlier[at], *head = *head, int32(at+1)
		best, from := minMatch-1, int(f.earlier[at])-1
		for tries := mostCandidates; tries > 0 && from >= max(at-window, 0) && best < len(ahead); tries-- {
			if behind := f.data[from:]; behind[best] == ahead[best] {
				length := 0
				for length < len(ahead) && behind[length] == ahead[length] {
					length++
				}
				if length > best {
					best, matches[at-start] = length, append(matches[at-start], match{length, at - from})
				}
			}
			from = int(f.earlier[from]) - 1
		}
	}
	return matches
}

// prices estimates each symbol's bits from how often it was used.
func prices(counts []int) (list []float32) {
	for _, alphabet := range [][]int{counts[:firstDistance], counts[firstDistance:]} {
		total := len(alphabet)
		for _, count := range alphabet {
			total += 2 * count
		}
		for _, count := range alphabet {
			// Rounded, so that all processors choose the same path.
			list = append(list, float32(math.Round(16*math.Log2(float64(total)/float64(2*count+1))))/16)
		}
	}
	return list
}

func cheapestPath(block []byte, matches [][]match, prices []float32) (path []match) {
	price := func(c coded) float32 { return prices[c.symbol] + float32(c.extraBits) }
	var lengthPrices [maxMatch + 1]float32
	for length := minMatch; length <= maxMatch; length++ {
		lengthPrices[length] = price(codeLength(length))
	}
	toEnd, steps := make([]float32, len(block)+1), make([]match, len(block))
	for at := len(block) - 1; at >= 0; at-- {
		toEnd[at], steps[at] = prices[block[at]]+toEnd[at+1], match{length: 1}
		length := minMatch
		for _, m := range matches[at] {
			for far := price(codeDistance(m.distance)); length <= m.length; length++ {
				if total := far + lengthPrices[length] + toEnd[at+length]; total < toEnd[at] {
					toEnd[at], steps[at] = total, match{length, m.distance}
				}
			}
		}
	}
	for at := 0; at < len(block); at += steps[at].length {
		path = append(path, steps[at])
	}
	return path
}

// coded is a symbol with the plain bits that follow it.
type coded struct {
	symbol, extra, extraBits int
}

func codeLength(length int) coded {
	if length == maxMatch {
		return coded{symbol: firstDistance - 1}
	}
	return codeNumber(endOfBlock+1, length-minMatch, 2)
}

func codeDistance(distance int) coded {
	return codeNumber(firstDistance, distance-1, 1)
}

// codeNumber gives each doubling of the number 2^precision symbols.
func codeNumber(first, number, precision int) coded {
	extraBits := max(bits.Len(uint(number))-precision-1, 0)
	return coded{first + extraBits<<precision + number>>extraBits, number & (1<<extraBits - 1), extraBits}
}

func eachSymbol(block []byte, path []match, visit func(coded)) {
	for _, step := range path {
		if step.length == 1 {
			visit(coded{symbol: int(block[0])})
		} else {
			visit(codeLength(step.length))
			visit(codeDistance(step.distance))
		}
		block = block[step.length:]
	}
	visit(coded{symbol: endOfBlock})
}

type bitWriter struct {
	bytes          []byte
	pending, count int
}

func (w *bitWriter) write(value, count int) {
	w.pending |= value << w.count
	for w.count += count; w.count >= 8; w.count -= 8 {
		w.bytes, w.pending = append(w.bytes, byte(w.pending)), w.pending>>8
	}
}

// block writes a block with Huffman codes of its own, as section 3.2.7 lays it out.
func (w *bitWriter) block(block []byte, path []match, counts []int, last bool) {
	codes := slices.Concat(huffman(counts[:firstDistance], 15), huffman(counts[firstDistance:], 15))
	order := []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	widthCounts := make([]int, len(order))
	for _, each := range codes {
		widthCounts[each.width]++
	}
	widthCodes, kind := huffman(widthCounts, 7), 0b100
	if last {
		kind++
	}
	w.write(kind, 3)
	w.write(firstDistance-257, 5)
	w.write(symbolCount-firstDistance-1, 5)
	w.write(len(order)-4, 4)
	for _, width := range order {
		w.write(widthCodes[width].width, 3)
	}
	for _, each := range codes {
		w.write(widthCodes[each.width].bits, widthCodes[each.width].width)
	}
	eachSymbol(block, path, func(c coded) {
		w.write(codes[c.symbol].bits, codes[c.symbol].width)
		w.write(c.extra, c.extraBits)
	})
}

// code has its bits in the order in which they are written.
type code struct {
	bits, width int
}

// huffman returns the best canonical code within a width, by package-merge.
func huffman(counts []int, maxWidth int) []code {
	type coin struct {
		count   int
		symbols []int
	}
	var leaves, coins []coin
	for symbol, count := range counts {
		if count > 0 || symbol < 2 { // a complete code has at least two symbols
			leaves = append(leaves, coin{count, []int{symbol}})
		}
	}
	for range maxWidth {
		merged := slices.Clone(leaves)
		for i := 0; i+1 < len(coins); i += 2 {
			merged = append(merged, coin{coins[i].count + coins[i+1].count, slices.Concat(coins[i].symbols, coins[i+1].symbols)})
		}
		coins = merged
		slices.SortStableFunc(coins, func(a, b coin) int { return a.count - b.count })
	}
	codes := make([]code, len(counts))
	for _, each := range coins[:2*len(leaves)-2] {
		for _, symbol := range each.symbols {
			codes[symbol].width++
		}
	}
	for width, next := 1, 0; width <= maxWidth; width, next = width+1, next<<1 {
		for symbol := range codes {
			if codes[symbol].width == width {
				codes[symbol].bits, next = int(bits.Reverse16(uint16(next))>>(16-width)), next+1
			}
		}
	}
	return codes
}
