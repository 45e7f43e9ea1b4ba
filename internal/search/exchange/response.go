package exchange

import (
	"bufio"
	"io"
	"sync"
)

// Header is one response header.
type Header struct {
	Name, Value string
}

// ResponseWriter receives an answer: WriteHeader once, and then the body.
type ResponseWriter interface {
	WriteHeader(status int, headers []Header)
	io.Writer
}

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// Response holds back the start of an answer, so that one which fails early
// can still be replaced by an error with the right status.
type Response struct {
	body *bufio.Writer
	sink sink
}

type sink struct {
	to      ResponseWriter
	status  int
	headers []Header
	sent    bool
}

// NewResponse returns a response that streams to w.
func NewResponse(w ResponseWriter) *Response {
	r := &Response{sink: sink{to: w}}
	r.body = buffers.Get().(*bufio.Writer)
	r.body.Reset(&r.sink)
	return r
}

// Begin starts the answer, in place of any that is still held back. A failed
// write to the body is reported by every later one, and by Close.
func (r *Response) Begin(status int, contentType string, headers ...Header) *bufio.Writer {
	r.body.Reset(&r.sink)
	r.sink.status = status
	r.sink.headers = append([]Header{{"Content-Type", contentType}}, headers...)
	return r.body
}

// Sent reports whether the status has left, so that it is too late for Begin.
func (r *Response) Sent() bool {
	return r.sink.sent
}

// Close sends what is held back. The body may not be used afterwards.
func (r *Response) Close() error {
	r.sink.sendHeader()
	err := r.body.Flush()
	r.body.Reset(nil)
	buffers.Put(r.body)
	return err
}

func (s *sink) sendHeader() {
	if !s.sent {
		s.sent = true
		s.to.WriteHeader(s.status, s.headers)
	}
}

func (s *sink) Write(data []byte) (int, error) {
	s.sendHeader()
	return s.to.Write(data)
}

// Attachment returns the header that names the file to save an answer as.
func Attachment(fileName string) Header {
	return Header{"Content-Disposition", `attachment; filename="` + fileName + `"`}
}
