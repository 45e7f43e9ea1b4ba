package wasmbuild

import (
	"encoding/binary"
	"slices"
)

const (
	preambleSize = 8 // magic number and version
	dataSection  = 11
	opI32Const   = 0x41
	opEnd        = 0x0b
	maxImageSize = 64 << 20
)

// mergeSegments rewrites a module's data as one segment. Go's linker cuts it
// into tens of thousands to leave out runs of zeros, but zeros compress to
// nothing and each segment's address does not: this saves a tenth of the download.
//
// A module that is not laid out as expected is returned as it is.
func mergeSegments(module []byte) []byte {
	for r := (reader{rest: module[min(len(module), preambleSize):]}); len(r.rest) > 0 && !r.failed; {
		start := len(module) - len(r.rest)
		id := r.number()
		content := r.take(r.number())
		if id != dataSection {
			continue
		}
		image, ok := memoryImage(content)
		if !ok {
			break
		}
		merged := append(binary.AppendUvarint([]byte{1, 0, opI32Const, 0, opEnd}, uint64(len(image))), image...)
		return slices.Concat(module[:start], binary.AppendUvarint([]byte{dataSection}, uint64(len(merged))), merged, r.rest)
	}
	return module
}

// memoryImage returns memory as the segments leave it.
func memoryImage(section []byte) (image []byte, ok bool) {
	r := reader{rest: section}
	for count := r.number(); count > 0 && !r.failed; count-- {
		memory, opening, address, closing := r.number(), r.number(), r.number(), r.number()
		data := r.take(r.number())
		if memory != 0 || opening != opI32Const || closing != opEnd {
			return nil, false
		}
		image = append(image, make([]byte, max(address+len(data)-len(image), 0))...)
		copy(image[address:], data)
	}
	return image, !r.failed && len(r.rest) == 0
}

type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() int {
	value, size := binary.Uvarint(r.rest)
	r.failed = r.failed || size <= 0 || value > maxImageSize
	if r.failed {
		return 0
	}
	r.rest = r.rest[size:]
	return int(value)
}

func (r *reader) take(size int) (taken []byte) {
	r.failed = r.failed || size > len(r.rest)
	if !r.failed {
		taken, r.rest = r.rest[:size], r.rest[size:]
	}
	return taken
}
