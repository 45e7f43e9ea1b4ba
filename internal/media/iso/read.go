package iso

import (
	"cmp"
	"encoding/binary"
	"io"
	"io/fs"
	"strings"
)

// OpenTop returns a small file of an image's top folder, by its name in the primary tree.
func OpenTop(image io.ReaderAt, name string) (io.Reader, error) {
	// The places are those of ECMA-119, sections 8.4 and 9.1.
	const primaryDescriptor, rootRecord, fixedLength = 16 * sector, 156, 33
	extent := func(record []byte) *io.SectionReader {
		return io.NewSectionReader(image, int64(binary.LittleEndian.Uint32(record[2:]))*sector, int64(binary.LittleEndian.Uint32(record[10:])))
	}
	root := make([]byte, fixedLength)
	if _, err := image.ReadAt(root, primaryDescriptor+rootRecord); err != nil {
		return nil, err
	}
	records, err := io.ReadAll(io.LimitReader(extent(root), 16*sector))
	for at := 0; err == nil && at+fixedLength < len(records); {
		record := records[at:]
		if record[0] == 0 { // the rest of the sector is padding
			at += sector - at%sector
			continue
		}
		found, _, _ := strings.Cut(string(record[fixedLength:min(fixedLength+int(record[32]), len(record))]), ";")
		at += int(record[0])
		if strings.EqualFold(found, name) {
			return extent(record), nil
		}
	}
	return nil, cmp.Or(err, fs.ErrNotExist)
}
