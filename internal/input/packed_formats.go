package input

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"errors"
	"io"
	"io/fs"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/charmap"
)

// indexZip leaves each compressed entry packed until it is opened.
func (p *packed) indexZip(whole *io.SectionReader) error {
	const encrypted = 1
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	for _, entry := range archive.File {
		// Windows has written backslashes, and names in the code page that the format prescribes.
		name, mode, size := strings.ReplaceAll(entry.Name, `\`, "/"), entry.Mode(), int64(entry.UncompressedSize64)
		if !utf8.ValidString(name) {
			name, _ = charmap.CodePage437.NewDecoder().String(name)
		}
		if strings.HasSuffix(name, "/") {
			mode |= fs.ModeDir
		}
		switch path, err := p.admit(name, mode, size); {
		case err != nil:
			return err
		case path == "":
		case entry.Flags&encrypted != 0 || entry.Method != zip.Store && entry.Method != zip.Deflate:
			return refuse(name, "is encrypted, or compressed by a method other than Deflate: unpack it yourself, and give the folder")
		default:
			p.members[path] = sync.OnceValues(func() (*io.SectionReader, error) { return p.unzip(entry, whole) })
		}
	}
	return nil
}

func (p *packed) unzip(entry *zip.File, whole io.ReaderAt) (*io.SectionReader, error) {
	content, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	if entry.Method != zip.Store {
		return p.unpack(content, int64(entry.UncompressedSize64))
	}
	if _, err := io.Copy(io.Discard, content); err != nil { // for its CRC
		return nil, err
	}
	offset, err := entry.DataOffset()
	return io.NewSectionReader(whole, offset, int64(entry.UncompressedSize64)), err
}

func (p *packed) indexGzip(file io.Reader) error {
	stream, err := gzip.NewReader(bufio.NewReaderSize(file, 256<<10))
	if err != nil {
		return err
	}
	// Headers and padding count too.
	limited := &io.LimitedReader{R: stream, N: p.room}
	if err = p.indexTar(limited, nil); err == nil {
		_, err = io.Copy(io.Discard, limited) // the CRC is at the end
	}
	if limited.N == 0 {
		_, err = p.admit("its padding", 0, -1)
	}
	return err
}

// indexTar reads the entries in place if it is given the whole file, which is then the stream too.
func (p *packed) indexTar(stream io.Reader, whole *io.SectionReader) error {
	for archive := tar.NewReader(stream); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return err
		}
		mode := header.FileInfo().Mode()
		switch header.Typeflag {
		case tar.TypeXGlobalHeader:
			continue
		case tar.TypeLink:
			mode |= fs.ModeSymlink
		}
		path, err := p.admit(header.Name, mode, header.Size)
		if err != nil {
			return err
		} else if path == "" {
			continue
		}
		var content *io.SectionReader
		if whole == nil || isSparse(header) {
			if content, err = p.unpack(archive, header.Size); err != nil {
				return err
			}
		} else {
			offset, _ := whole.Seek(0, io.SeekCurrent)
			content = io.NewSectionReader(whole, offset, header.Size)
		}
		p.members[path] = func() (*io.SectionReader, error) { return content, nil } //nolint:unparam // only a ZIP's entries can fail later
	}
}

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}
