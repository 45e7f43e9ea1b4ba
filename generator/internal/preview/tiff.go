package preview

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/image/tiff"

	"github.com/pdssite/pdssite/generator/internal/wording"
)

// The tags that say what kind of image a TIFF holds.
const (
	tagWidth, tagHeight, tagBits, tagCompression = 256, 257, 258, 259
	tagSamples, tagPlanar, tagSampleFormat       = 277, 284, 339
)

// tiffKind is the first value of each tag of a TIFF's first image. The decoder reads
// only some kinds, misreads others and calls the rest invalid, so it is not asked.
type tiffKind struct {
	big  bool
	tags map[uint64]int64
}

func readTIFFKind(file io.ReaderAt) (*tiffKind, error) {
	var failure error
	var little bool
	number := func(offset, size int64) uint64 {
		var raw [8]byte
		into, order := raw[8-size:], binary.ByteOrder(binary.BigEndian)
		if little {
			into, order = raw[:size], binary.LittleEndian
		}
		if n, err := file.ReadAt(into, offset); n < len(into) {
			failure = err
		}
		return order.Uint64(raw[:])
	}
	little = number(0, 1) == 'I'
	kind := &tiffKind{big: number(2, 2) == 43, tags: map[uint64]int64{}}
	wordSize, countSize := int64(4), int64(2)
	if kind.big {
		wordSize, countSize = 8, 8
	}
	const mostTags = 512
	directory := int64(number(wordSize, wordSize))
	for i := range int64(min(number(directory, countSize), mostTags)) {
		entry := directory + countSize + i*(4+2*wordSize)
		size := map[uint64]int64{3: 2, 4: 4, 16: 8}[number(entry+2, 2)] // SHORT, LONG and LONG8
		if tag, at := number(entry, 2), entry+4+wordSize; size > 0 && tag <= tagSampleFormat && failure == nil {
			if number(entry+4, wordSize) > uint64(wordSize/size) {
				at = int64(number(at, wordSize))
			}
			kind.tags[tag] = int64(number(at, size))
		}
	}
	return kind, failure
}

func (k *tiffKind) isPlanar() bool { return k.tags[tagPlanar] == 2 && k.tags[tagSamples] > 1 }

func (k *tiffKind) isDecodable() bool { return !k.big && !k.isPlanar() && k.tags[tagSampleFormat] <= 1 }

// refusal says what the file is.
func (k *tiffKind) refusal() error {
	name := "TIFF"
	if k.big {
		name = "BigTIFF"
	}
	numbers := cmp.Or(map[int64]string{2: "signed", 3: "real", 5: "complex", 6: "complex"}[k.tags[tagSampleFormat]], "unsigned")
	bands := wording.Counted(max(k.tags[tagSamples], 1), "band")
	facts := []string{fmt.Sprintf("%s of %d-bit %s samples", bands, max(k.tags[tagBits], 1), numbers)}
	if k.isPlanar() {
		facts = append(facts, "each band in a plane of its own")
	}
	if k.tags[tagCompression] > 1 {
		facts = append(facts, fmt.Sprint("compression scheme ", k.tags[tagCompression]))
	}
	return errors.New("pdssite cannot draw this " + name + ", which has " + strings.Join(facts, ", with "))
}

// explain words the decoder's error, but for its verdict on the file.
func (k *tiffKind) explain(err error) error {
	_, unsupported := errors.AsType[tiff.UnsupportedError](err)
	if _, unforeseen := errors.AsType[tiff.FormatError](err); unsupported || unforeseen {
		return k.refusal()
	}
	return undecodable(err)
}
