package validate

import (
	"bufio"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

// The rules that this file checks.
var (
	ManifestSyntax = finding.Declare("manifest.syntax", finding.Error,
		"A line of the checksum manifest cannot be read",
		"Each line holds an MD5 checksum of 32 hexadecimal digits and then a file's path, as md5sum writes them.", "")
)

// ManifestEntry is one line of a checksum manifest.
type ManifestEntry struct {
	Path string // clean and relative, with forward slashes
	MD5  [md5.Size]byte
	Line int
}

// ReadManifest reads checksums as md5sum, md5deep and BSD's md5 write them, on
// any system. An error is one of reading the file.
func ReadManifest(data io.Reader, each func(ManifestEntry), report Report) error {
	text := newTextFile(data)
	for text.next() {
		line := strings.TrimSpace(strings.TrimRight(text.text, filler))
		if line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		if strings.ContainsAny(line, "\uFFFD\x00") {
			report(finding.Finding{
				Code: ManifestSyntax, Line: text.number, Evidence: line,
				Message: "the line is not text in UTF-8", Fix: "save the manifest as UTF-8",
			})
			continue
		}
		if entry, ok := parseManifestLine(line); ok {
			entry.Line = text.number
			each(entry)
		} else {
			report(finding.Finding{
				Code: ManifestSyntax, Line: text.number, Evidence: line,
				Message: "the line is not an MD5 checksum and a path",
				Fix:     "write it as md5sum does: 32 hexadecimal digits, two spaces, the path",
			})
		}
	}
	if errors.Is(text.scanner.Err(), bufio.ErrTooLong) {
		report(finding.Finding{
			Code: ManifestSyntax, Line: text.number + 1,
			Message: fmt.Sprintf("the line has more than %d bytes, so the rest of the file was not read", maxLineLength),
			Fix:     "check that --manifest names the right file",
		})
		return nil
	}
	return text.scanner.Err()
}

func parseManifestLine(line string) (entry ManifestEntry, ok bool) {
	var sum, name string
	if at := strings.LastIndex(line, ") = "); at > 0 && strings.HasPrefix(line, "MD5 (") {
		name, sum = line[len("MD5 ("):at], line[at+len(") = "):]
	} else if at := strings.IndexAny(line, " \t,;"); at > 0 {
		// md5sum puts a backslash before a line whose path has one, and a star before a binary file.
		sum, name = strings.TrimPrefix(unpad(line[:at]), `\`), strings.TrimPrefix(unpad(line[at+1:]), "*")
	}
	if name == "" || len(sum) != hex.EncodedLen(md5.Size) {
		return entry, false
	}
	_, err := hex.Decode(entry.MD5[:], []byte(sum))
	entry.Path = path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:]
	return entry, err == nil
}
