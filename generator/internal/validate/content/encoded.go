package content

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	ObjectHeader = finding.Declare("object.header", finding.Warning,
		"A header does not begin as its standard demands",
		"A FITS header begins with SIMPLE or XTENSION, and a VICAR header with LBLSIZE. Its offset may be wrong.", "4C")
	EncodingBroken = finding.Declare("encoding.broken", finding.Error,
		"An image, sound or video is not in its declared format",
		"JPEG, PNG, WAV and MPEG-4 files must begin, and where the format says so end, as their standards demand. Other bytes may "+
			"follow. Video is H.264, and sound in MPEG-4 is AAC.", "4D")
	BrokenWithin = EncodingBroken.Case(finding.Warning,
		"for a JPEG or PNG file that ends as it must, though its parts do not add up", finding.PeerAllows)
	EncodingMismatch = finding.Declare("encoding.mismatch", finding.Warning,
		"A file does not look like its declared format",
		"Its first bytes are not those of the format that the label names.", "4D")
	EncodingPDFA = finding.Declare("encoding.not_pdfa", finding.Error,
		"A PDF file is not PDF/A-1",
		"A document in PDF, and any file labelled PDF/A, is PDF/A-1a or 1b. It must claim one of them, be readable and "+
			"unencrypted, and hold no scripts, attachments, layers, LZW or JPEG 2000. The rest of that profile is not checked.", "4D")
)

// headSize is how much of a file its format is judged by.
const headSize = 8 << 10

const (
	oleSignature = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	zipSignature = "PK\x03\x04"
)

// signatures gives the ways in which a file may begin, by its standard in lower case.
var signatures = map[string][]string{
	"pdf":                     {"%PDF-"},
	"gif":                     {"GIF87a", "GIF89a"},
	"tiff":                    {"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"},
	"j2c":                     {"\xff\x4f\xff\x51", "\x00\x00\x00\x0cjP  "},
	"microsoft word":          {oleSignature, zipSignature},
	"microsoft excel":         {oleSignature, zipSignature},
	"postscript":              {"%!", "\x04%!", "\x1b%-12345X"},
	"encapsulated postscript": {"%!PS", "\xc5\xd0\xd3\xc6"},
}

// marks gives text of which a file's head holds some, in lower case.
var marks = map[string][]string{
	"html":  {"<!doctype html", "<html", "<head", "<body", "<title", "<p>", "<div", "<table", "<h1", "<pre", "<a "},
	"latex": {`\document`, `\begin`, `\section`, `\chapter`, `\input`, `\newcommand`, `\def`, `\usepackage`},
}

func (c *Checker) head(length int64) []byte {
	head := c.stream.Peek(headSize)
	return head[:min(int64(len(head)), headSize, length)]
}

func hasPrefix(data []byte, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) })
}

// checkEncoding checks the next bytes against an encoding_standard_id or document_standard_id.
func (c *Checker) checkEncoding(standard *label.Node, length int64) {
	name, problem := strings.ToLower(standard.Value()), ""
	if strings.HasPrefix(name, "html") {
		name = "html"
	}
	code, start := finding.Kind(EncodingBroken), c.stream.Position()
	switch {
	case name == "jpeg":
		code, problem = c.jpegProblem(start, length)
	case name == "png":
		code, problem = c.pngProblem(start, length)
	case name == "wav":
		problem = c.wavProblem(start, length)
	case name == "pdf/a" || name == "pdf" && standard.Name == "document_standard_id":
		code, problem = EncodingPDFA, c.pdfProblem(length)
	case strings.HasPrefix(name, "mp4/") || strings.HasPrefix(name, "m4a/"):
		problem = c.mp4Problem(name, start, length)
	case name == "mpeg-4":
		code, problem = EncodingMismatch, c.mp4Problem(name, start, length)
	case signatures[name] != nil && !hasPrefix(c.head(length), signatures[name]...):
		code, problem = EncodingMismatch, c.wrongStart(length)
	case marks[name] != nil:
		// Dropping NULs lets UTF-16 through.
		head := bytes.ToLower(bytes.ReplaceAll(c.head(length), []byte{0}, nil))
		if !slices.ContainsFunc(marks[name], func(mark string) bool { return bytes.Contains(head, []byte(mark)) }) {
			code, problem = EncodingMismatch, "its first 8 KiB hold none of that language's markup"
		}
	}
	if problem == "" || c.stream.Err() != nil {
		return
	}
	format, fix := standard.Value(), "restore or convert the file, or correct "+standard.Name
	if code == EncodingPDFA {
		format, fix = "PDF/A-1", "export it again as PDF/A-1b"
	}
	c.inLabel(code, standard, fix, "%s is not %s: %s", c.file.Name, format, problem)
}

func (c *Checker) wrongStart(length int64) string {
	if head := c.head(length); len(head) > 0 {
		return fmt.Sprintf(`it begins with "%s"`, show(head[:min(len(head), 12)]))
	}
	return "it is empty"
}

// at returns n bytes from an offset that lies ahead, or nil.
func (c *Checker) at(offset int64, n int) []byte {
	if c.stream.SkipTo(offset) != nil || len(c.stream.Peek(n)) < n {
		return nil
	}
	return c.stream.Peek(n)[:n]
}

// tail returns the last bytes of an object that still lie ahead, without any padding.
func (c *Checker) tail(end int64) []byte {
	from := max(c.stream.Position(), end-headSize)
	return bytes.TrimRight(c.at(from, int(max(end-from, 0))), "\x00\r\n ")
}

// jpegProblem walks the segments to the end marker, so that neither a thumbnail's
// marker nor bytes after the image mislead it.
func (c *Checker) jpegProblem(start, length int64) (finding.Kind, string) {
	if !hasPrefix(c.head(length), "\xff\xd8\xff") {
		return EncodingBroken, c.wrongStart(length)
	}
	const unclosed = "it does not close with the end-of-image marker"
	for at, end := start+2, start+length; at+2 <= end && c.at(at, 2) != nil; {
		ahead := c.stream.Peek(4)
		ahead = ahead[:min(int64(len(ahead)), end-at)]
		switch marker := ahead[1]; {
		case ahead[0] != 0xff: // coded data
			if next := bytes.IndexByte(ahead, 0xff); next >= 0 {
				ahead = ahead[:next]
			}
			at += int64(len(ahead))
		case marker == 0xd9:
			return EncodingBroken, ""
		case marker < 0xc0 || marker >= 0xd0 && marker <= 0xd8 || marker == 0xff || len(ahead) < 4: // no segment follows
			at++
		default:
			at += 2 + int64(binary.BigEndian.Uint16(ahead[2:]))
			if at+2 > end && bytes.HasSuffix(c.tail(end), []byte("\xff\xd9")) {
				return BrokenWithin, "a segment runs into its end marker"
			}
		}
	}
	return EncodingBroken, unclosed
}

func (c *Checker) pngProblem(start, length int64) (finding.Kind, string) {
	const signature, frame = "\x89PNG\r\n\x1a\n", 12
	if !hasPrefix(c.head(length), signature) {
		return EncodingBroken, c.wrongStart(length)
	}
	end := start + length
	for at := start + int64(len(signature)); at+8 <= end; {
		chunk := c.at(at, 8)
		if chunk == nil {
			break
		} else if string(chunk[4:]) == "IEND" {
			return EncodingBroken, ""
		}
		at += frame + int64(binary.BigEndian.Uint32(chunk))
	}
	if bytes.Contains(c.tail(end), []byte("IEND")) {
		return BrokenWithin, "a chunk runs into its closing IEND chunk"
	}
	return EncodingBroken, "it has no closing IEND chunk"
}

func (c *Checker) wavProblem(start, length int64) string {
	if head := c.head(length); len(head) < 12 || !hasPrefix(head, "RIFF", "RF64") || string(head[8:12]) != "WAVE" {
		return c.wrongStart(length)
	}
	hasFormat := false
	for at, end := start+12, start+length; at+8 <= end; {
		chunk := c.at(at, 8)
		if chunk == nil {
			break
		}
		size := int64(binary.LittleEndian.Uint32(chunk[4:]))
		hasFormat = hasFormat || string(chunk[:4]) == "fmt "
		if string(chunk[:4]) == "data" && hasFormat {
			if size != 1<<32-1 && at+8+size > end {
				return "it ends within its samples"
			}
			return ""
		}
		at += 8 + size + size%2
	}
	return "it lacks a fmt chunk followed by a data chunk"
}

// mp4Problem walks the boxes of the container, down to each track's codec.
func (c *Checker) mp4Problem(standard string, start, length int64) string {
	if head := c.head(length); len(head) < 8 || string(head[4:8]) != "ftyp" {
		return c.wrongStart(length)
	}
	var hasMovie, hasData, hasVideo, hasSound, videoTrack, soundTrack bool
	var movieEnd int64
	for at, end := start, start+length; at+8 <= end; {
		box := c.at(at, int(min(24, end-at)))
		if box == nil {
			break
		}
		size, header, kind := int64(binary.BigEndian.Uint32(box)), int64(8), string(box[4:8])
		if size == 1 && len(box) >= 16 {
			size, header = int64(binary.BigEndian.Uint64(box[8:])), 16
		} else if size == 0 {
			size = end - at
		}
		if size < header || size > end-at {
			if hasMovie && hasData && at >= movieEnd && kind != "mdat" && kind != "moof" {
				break // other bytes follow a whole movie
			}
			return fmt.Sprintf(`its box "%s" at byte %d does not fit in it`, show(box[4:8]), at)
		}
		switch kind {
		case "moov", "trak", "mdia", "minf", "stbl":
			hasMovie, movieEnd, size = true, max(movieEnd, at+size), header
		case "mdat":
			hasData = true
		case "hdlr":
			videoTrack, soundTrack = videoTrack || bytes.Contains(box, []byte("vide")), soundTrack || bytes.Contains(box, []byte("soun"))
		case "stsd":
			size = min(size, header+8) // its entries are boxes too
		case "avc1", "avc3":
			hasVideo = true
		case "mp4a":
			hasSound = true
		}
		at += size
	}
	switch {
	case !hasMovie:
		return "it has no tracks"
	case (strings.Contains(standard, "h.264") || standard == "mpeg-4" && videoTrack) && !hasVideo:
		return "it has no H.264 track"
	case strings.Contains(standard, "aac") && !hasSound:
		return "it has no AAC track"
	case standard == "mpeg-4" && soundTrack && !hasSound:
		return "its sound is not AAC"
	}
	return ""
}

func (c *Checker) checkHeader(e *extent) {
	standard := e.node.Child("parsing_standard_id")
	var starts []string
	switch name := standard.Value(); {
	case strings.HasPrefix(name, "FITS"):
		starts = []string{"SIMPLE", "XTENSION"}
	case strings.HasPrefix(name, "VICAR"):
		starts = []string{"LBLSIZE"}
	default:
		return
	}
	if !hasPrefix(c.head(headSize), starts...) && c.stream.Err() == nil {
		c.inLabel(ObjectHeader, standard, "correct the header's offset or its parsing_standard_id",
			"the header at byte %d is not %s: %s", e.start, standard.Value(), c.wrongStart(headSize))
	}
}
