package object

import (
	"errors"
	"io"
)

const bufferSize = 64 << 10

// ErrBehind is the answer to a request for bytes that have already gone by.
var ErrBehind = errors.New("the data start before the place that has been read up to")

// Stream reads a file forward, and lends out its buffer instead of copying.
// The zero Stream is ready for Reset.
type Stream struct {
	source     io.Reader
	buffer     []byte
	start, end int
	position   int64 // in the file, of buffer[start]
	err        error
}

// NewStream reads from a source whose next byte is at a position in its file:
// 0 for a whole file, or the start of a range that was fetched.
func NewStream(source io.Reader, position int64) *Stream {
	return &Stream{source: source, position: position}
}

// Reset turns to the start of another file, keeping a buffer of ordinary size.
func (s *Stream) Reset(source io.Reader) {
	if len(s.buffer) > bufferSize {
		s.buffer = nil
	}
	*s = Stream{source: source, buffer: s.buffer}
}

// Position returns the offset in the file of the next byte.
func (s *Stream) Position() int64 { return s.position }

// Err returns the source's failure. The end of the file is none.
func (s *Stream) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Peek returns the bytes ahead: at least n, unless the file ends or fails first.
// They are valid until the next Peek or SkipTo. The buffer grows only as data arrive.
func (s *Stream) Peek(n int) []byte {
	for s.end-s.start < n && s.err == nil {
		s.fill(n)
	}
	return s.buffer[s.start:s.end]
}

func (s *Stream) fill(want int) {
	if s.start > 0 {
		s.start, s.end = 0, copy(s.buffer, s.buffer[s.start:s.end])
	}
	if s.end == len(s.buffer) {
		grown := make([]byte, max(bufferSize, min(2*s.end, want+bufferSize)))
		copy(grown, s.buffer)
		s.buffer = grown
	}
	var n int
	n, s.err = s.source.Read(s.buffer[s.end:])
	s.end += n
}

// Advance passes over n bytes that Peek has returned.
func (s *Stream) Advance(n int) {
	s.start += n
	s.position += int64(n)
}

// SkipTo moves forward to an offset in the file, by seeking if the source can.
// The end of the file is no error here: it shows in the next Peek.
func (s *Stream) SkipTo(offset int64) error {
	if offset < s.position {
		return ErrBehind
	}
	beyond := offset - s.position - int64(s.end-s.start)
	if seeker, ok := s.source.(io.Seeker); ok && beyond > 0 && s.err == nil {
		if _, err := seeker.Seek(beyond, io.SeekCurrent); err == nil {
			s.start, s.end, s.position = 0, 0, offset
		}
	}
	for s.position < offset && len(s.Peek(1)) > 0 {
		s.Advance(int(min(offset-s.position, int64(s.end-s.start))))
	}
	return s.Err()
}

// Read makes a Stream an io.Reader.
func (s *Stream) Read(into []byte) (int, error) {
	ahead := s.Peek(1)
	if len(ahead) == 0 {
		return 0, s.err
	}
	n := copy(into, ahead)
	s.Advance(n)
	return n, nil
}
