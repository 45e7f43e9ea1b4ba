// Package zipstream writes a ZIP of any size in one pass, and the MD5 sums for
// its manifest. archive/zip and crypto/md5 would bring fmt, reflect and the
// FIPS module into the engine's download.
//
// Files are not compressed. They are still framed as deflate's stored blocks,
// because a reader that streams, as Java's does, cannot otherwise find the end
// of a file whose size follows it.
package zipstream

import (
	"errors"
	"hash/crc32"
	"io"
)

const (
	localSignature      = 0x04034b50
	descriptorSignature = 0x08074b50
	centralSignature    = 0x02014b50
	end64Signature      = 0x06064b50
	locatorSignature    = 0x07064b50
	endSignature        = 0x06054b50

	version20, version45 = 20, 45
	madeOnUnix           = 3 << 8
	flags                = 1<<3 | 1<<11 // sizes follow the data; names are UTF-8
	deflate              = 8
	// Every file is dated 1 January 1980, so the same request gives the same bytes.
	date        = 1<<5 | 1
	regularFile = 0o100644 << 16

	max16, max32 = 1<<16 - 1, 1<<32 - 1
	blockHeader  = 5
)

// Writer writes one ZIP.
type Writer struct {
	w         io.Writer
	offset    uint64
	files     uint64
	directory fields
	block     []byte
}

// fields builds a little-endian structure.
type fields []byte

func (f fields) put(width int, values ...uint64) fields {
	for _, value := range values {
		for i := range width {
			f = append(f, byte(value>>(8*i)))
		}
	}
	return f
}

// NewWriter starts a ZIP.
func NewWriter(w io.Writer) *Writer {
	return &Writer{w: w, block: make([]byte, blockHeader+max16)}
}

// Add appends a file. Its expected size only says whether it needs ZIP64.
func (z *Writer) Add(name string, expected int64, content io.Reader) error {
	if len(name) > max16 {
		return errors.New("a file's name is too long for a ZIP")
	}
	start, large := z.offset, expected > max32-max32/1000
	version, width, unknown, extra := uint64(version20), 4, uint64(0), fields(nil)
	if large {
		version, width, unknown, extra = version45, 8, max32, extra.put(2, 1, 16).put(8, 0, 0)
	}
	header := fields(nil).put(4, localSignature).put(2, version, flags, deflate, 0, date).
		put(4, 0, unknown, unknown).put(2, uint64(len(name)), uint64(len(extra)))
	if err := z.write(append(append(header, name...), extra...)); err != nil {
		return err
	}
	dataStart := z.offset
	size, crc, err := z.copyBlocks(content)
	if err != nil {
		return err
	}
	framed := z.offset - dataStart
	if !large && framed >= max32 {
		return errors.New(name + " is far larger than the index says: build the site with --repair")
	}
	z.list(name, start, size, framed, crc, large)
	return z.write(fields(nil).put(4, descriptorSignature, crc).put(width, framed, size))
}

func (z *Writer) copyBlocks(content io.Reader) (size, crc uint64, err error) {
	for last := false; !last; {
		length := 0
		for err == nil && length < max16 {
			var count int
			count, err = content.Read(z.block[blockHeader+length:])
			length += count
		}
		// Only a clean end is one: io.ErrUnexpectedEOF is a download cut short.
		if last = err == io.EOF; err != nil && !last { //nolint:errorlint // a reader returns io.EOF itself
			return 0, 0, err
		}
		final := uint64(0)
		if last {
			final = 1
		}
		fields(z.block[:0]).put(1, final).put(2, uint64(length), ^uint64(length))
		size += uint64(length)
		crc = uint64(crc32.Update(uint32(crc), crc32.IEEETable, z.block[blockHeader:blockHeader+length]))
		if err := z.write(z.block[:blockHeader+length]); err != nil {
			return 0, 0, err
		}
	}
	return size, crc, nil
}

func (z *Writer) list(name string, start, size, framed, crc uint64, large bool) {
	version, extra := uint64(version20), fields(nil)
	if large || start >= max32 {
		version, extra = version45, extra.put(2, 1, 24).put(8, size, framed, start)
		size, framed, start = max32, max32, max32
	}
	z.directory = z.directory.put(4, centralSignature).put(2, madeOnUnix|version45, version, flags, deflate, 0, date).
		put(4, crc, framed, size).put(2, uint64(len(name)), uint64(len(extra)), 0, 0, 0).put(4, regularFile, start)
	z.directory = append(append(z.directory, name...), extra...)
	z.files++
}

// Close writes the directory. It does not close the underlying writer.
func (z *Writer) Close() error {
	start, size, end := z.offset, uint64(len(z.directory)), z.directory
	if z.files >= max16 || start >= max32 || size >= max32 {
		end = end.put(4, end64Signature).put(8, 44).put(2, version45, version45).put(4, 0, 0).put(8, z.files, z.files, size, start).
			put(4, locatorSignature, 0).put(8, start+size).put(4, 1)
	}
	files := min(z.files, max16)
	return z.write(end.put(4, endSignature).put(2, 0, 0, files, files).put(4, min(size, max32), min(start, max32)).put(2, 0))
}

func (z *Writer) write(data []byte) error {
	z.offset += uint64(len(data))
	_, err := z.w.Write(data)
	return err
}
