package wasmbuild

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// The layout of the runtime's table of functions, since Go 1.20, with 8-byte pointers.
const (
	tableMagic = "\xf1\xff\xff\xff\x00\x00\x01\x08"
	// Offsets in its header.
	headerFunctions, headerNames, headerUnits, headerValues, headerEntries = 8, 32, 40, 56, 64
	// Offsets in a function's entry.
	entryStack, entryFile, entryDataCount, entryUnit, entryStartLine, entryData = 16, 20, 28, 32, 36, 44
)

// dropLines blanks the file names and line numbers in a module's memory. The
// runtime takes them for unknown, so a panic's trace still names its functions.
// `pdssite query` runs the same engine, and gives the lines.
//
// Memory that is not laid out as expected is returned as it is.
func dropLines(image []byte) (result []byte) {
	if bytes.Count(image, []byte(tableMagic)) != 1 {
		return image
	}
	defer func() {
		if recover() != nil { // an offset led outside the table
			result = image
		}
	}()
	result = slices.Clone(image)
	table := result[bytes.Index(result, []byte(tableMagic)):]
	word := func(data []byte, at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }
	values, entries := table[word(table, headerValues):word(table, headerEntries)], table[word(table, headerEntries):]
	// Functions share equal runs of values, so those in other use are put back.
	original := slices.Clone(values)
	clear(values)
	keep := func(offset int) {
		if offset != 0 {
			copy(values[offset:], original[offset:offset+runLength(original[offset:])])
		}
	}
	for i := range word(table, headerFunctions) {
		entry := entries[word(entries, 8*i+4):]
		keep(word(entry, entryStack))
		for j := range word(entry, entryDataCount) {
			keep(word(entry, entryData+4*j))
		}
		clear(entry[entryFile:entryDataCount])
		clear(entry[entryUnit : entryStartLine+4])
	}
	clear(table[word(table, headerUnits):word(table, headerValues)])
	shortenNames(table[word(table, headerNames):word(table, headerUnits)])
	return result
}

// shortenNames blanks what a panic's trace does not print of functions' names:
// type arguments, and the runtime's inner functions, which it knows by their prefix.
func shortenNames(names []byte) {
	for name := range bytes.SplitSeq(names, []byte{0}) {
		if rest, ok := bytes.CutPrefix(name, []byte("runtime.")); ok && string(rest) != "gopanic" {
			if inner := bytes.TrimLeft(rest, "(*"); len(inner) > 0 && inner[0] >= 'a' {
				clear(rest)
			}
		} else if open, end := bytes.IndexByte(name, '['), bytes.LastIndexByte(name, ']'); open >= 0 && end > open+len("[...") {
			clear(name[copy(name, slices.Concat(name[:open], []byte("[..."), name[end:])):])
		}
	}
}

// runLength measures pairs of changes in value and place, up to a closing zero.
func runLength(run []byte) (length int) {
	for length == 0 || run[length] != 0 {
		for range 2 {
			for run[length] >= 0x80 {
				length++
			}
			length++
		}
	}
	return length + 1
}
