package odl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/charset"
)

// HeadSize is how much of a file Starts needs.
const HeadSize = 1024

// Starts reports whether a file begins as a PDS3 label must: with its version, or with an SFDU label.
func Starts(head []byte) bool {
	p := parser{text: string(plain(head[:min(len(head), HeadSize)]))}
	p.skipBlanks()
	switch word := strings.ToUpper(p.word()); word {
	case "PDS_VERSION_ID", "ODL_VERSION_ID", "PDS3":
		return true
	default:
		return isSFDU(word)
	}
}

func isSFDU(word string) bool {
	return len(word) >= 20 && (word[:4] == "CCSD" || word[:4] == "NJPL")
}

// Read returns the start of a file that holds its label, and little more: the data
// that follow an attached label may be of any size.
func Read(file io.Reader, size int64) ([]byte, error) {
	var text bytes.Buffer
	text.Grow(int(min(size, 32<<10)) + bytes.MinRead)
	for want := int64(32 << 10); ; want = min(4*want, MaxSize+1) {
		if _, err := text.ReadFrom(io.LimitReader(file, want-int64(text.Len()))); err != nil {
			return nil, err
		}
		if int64(text.Len()) < want || want > MaxSize || isSettled(text.Bytes()) {
			return text.Bytes(), nil
		}
	}
}

// isSettled reports whether no further text could change what the start of a file is parsed as.
func isSettled(head []byte) bool {
	parsed, err := Parse(head)
	if fault, failed := errors.AsType[*Error](err); failed {
		return !fault.cutShort
	}
	return parsed.Ended && parsed.Size+HeadSize < len(head)
}

// plain returns a label as lines of single bytes, whatever an editor or a VAX has stored it as.
func plain(data []byte) []byte {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")):
		return []byte(charset.File(data))
	case len(data) < 4 || data[0] == 0 || data[1] != 0 || data[3] == 0:
		return data
	}
	// Each record of variable length starts with its length, and is padded to an even one.
	var lines []byte
	for len(data) >= 2 {
		length := int(binary.LittleEndian.Uint16(data))
		lines = append(append(lines, data[2:min(2+length, len(data))]...), '\n')
		data = data[min(2+length+length%2, len(data)):]
	}
	return lines
}
