package web

import (
	"errors"
	"io"
	"regexp"
	"strconv"
)

// errMore ends a part that is not the end of what was asked for.
var errMore = errors.New("the host sent only a part")

var contentRange = regexp.MustCompile(`^(?i:bytes) (\d{1,18})-(\d{1,18})/(\d{1,18}|\*)$`)

// Part reads the body of a 206 for Resume, which then asks for whatever is left: a host
// may send less than it was asked for (RFC 9110, 15.3.7). The bytes from offset up to end are
// wanted, or for an end of -1 up to that of the file. Part returns nil, having closed the
// body, unless its Content-Range holds the offset.
func Part(host string, body io.ReadCloser, described string, offset, end int64) io.ReadCloser {
	numbers := contentRange.FindStringSubmatch(described)
	if numbers == nil {
		body.Close()
		return nil
	}
	first, _ := strconv.ParseInt(numbers[1], 10, 64)
	last, _ := strconv.ParseInt(numbers[2], 10, 64)
	if offset < first || offset > last {
		body.Close()
		return nil
	}
	size, err := strconv.ParseInt(numbers[3], 10, 64)
	if err == nil && (end < 0 || size < end) {
		end = size
	}
	p := &part{ReadCloser: body, host: host, unwanted: offset - first, left: last + 1 - offset, after: errMore}
	if end >= 0 && last+1 >= end {
		p.left, p.after = end-offset, io.EOF
	}
	return p
}

type part struct {
	io.ReadCloser
	host           string
	unwanted, left int64
	after          error
}

func (p *part) Read(buffer []byte) (count int, err error) {
	if p.unwanted > 0 {
		_, err = io.CopyN(io.Discard, p.ReadCloser, p.unwanted)
		p.unwanted = 0
	}
	if err == nil && p.left > 0 {
		count, err = p.ReadCloser.Read(buffer[:min(int64(len(buffer)), p.left)])
		p.left -= int64(count)
	}
	switch {
	case p.left <= 0:
		return count, p.after
	case errors.Is(err, io.EOF):
		return count, Passing(p.host, errBroken)
	}
	return count, err
}
