package layout

import (
	"bufio"
	"bytes"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"strings"
)

// ChecksumsFile lists every other file that a build wrote, as md5sum -c reads
// it. MD5 is what PDS4 labels use, so no data file needs a second checksum.
const ChecksumsFile = "checksums.md5"

// VolumesList is on each volume of a site that was packed into several. Each of its
// lines has the number of a volume, two spaces, and the path of an archived file on it.
const VolumesList = "volumes/files.txt"

// Checksum is a line of ChecksumsFile.
type Checksum struct {
	Path string
	MD5  [md5.Size]byte
}

// ErrChecksumLine marks a line that is no checksum and path within the site.
var ErrChecksumLine = errors.New("not an MD5 checksum and a path within the site")

// md5sum marks a line whose name has these escapes with a leading backslash.
var (
	nameEscaper   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)
	nameUnescaper = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

// AppendLine appends the file's line.
func (c Checksum) AppendLine(line []byte) []byte {
	name := nameEscaper.Replace(c.Path)
	if name != c.Path {
		line = append(line, '\\')
	}
	return append(append(append(hex.AppendEncode(line, c.MD5[:]), "  "...), name...), '\n')
}

// ReadChecksums yields each line. It goes on after an ErrChecksumLine.
func ReadChecksums(list io.Reader) iter.Seq2[Checksum, error] {
	return func(yield func(Checksum, error) bool) {
		lines := bufio.NewScanner(list)
		for number := 1; lines.Scan(); number++ {
			file, ok := ParseChecksum(lines.Bytes())
			var err error
			if !ok {
				err = fmt.Errorf("%s:%d: %w", ChecksumsFile, number, ErrChecksumLine)
			}
			if !yield(file, err) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(Checksum{}, fmt.Errorf("%s: %w", ChecksumsFile, err))
		}
	}
}

// ParseChecksum reads one line, without its end.
func ParseChecksum(line []byte) (file Checksum, ok bool) {
	line, escaped := bytes.CutPrefix(line, []byte(`\`))
	digits, name, _ := bytes.Cut(line, []byte("  "))
	file.Path = string(name)
	if escaped {
		file.Path = nameUnescaper.Replace(file.Path)
	}
	if len(digits) != 2*md5.Size {
		return file, false
	}
	_, err := hex.Decode(file.MD5[:], digits)
	// A name from an old disc need not be UTF-8.
	return file, err == nil && file.Path != "." && (fs.ValidPath(file.Path) || fs.ValidPath(strings.ToValidUTF8(file.Path, "_")))
}
