package web

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/fault"
)

// Resume returns a download that outlasts its connections. body, which may be nil,
// is its start, and from makes one attempt at all that follows an offset.
func (c *Client) Resume(ctx context.Context, body io.ReadCloser, from func(offset int64) (io.ReadCloser, error)) io.ReadCloser {
	return &resumed{client: c, ctx: ctx, body: body, from: from}
}

type resumed struct {
	client *Client
	ctx    context.Context
	body   io.ReadCloser
	from   func(int64) (io.ReadCloser, error)
	offset int64
	err    error
}

func (r *resumed) Read(buffer []byte) (count int, _ error) {
	if r.err != nil {
		return 0, r.err
	}
	r.err = r.client.Retry(r.ctx, func() (err error) {
		for {
			count, err = r.attempt(buffer)
			if !errors.Is(err, errMore) {
				return err
			}
		}
	})
	return count, r.err
}

// attempt drops a body that has broken, or that was only a part.
func (r *resumed) attempt(buffer []byte) (int, error) {
	if r.body == nil {
		body, err := r.from(r.offset)
		if err != nil {
			return 0, err
		}
		r.body = body
	}
	count, err := r.body.Read(buffer)
	r.offset += int64(count)
	if IsDown(err) || errors.Is(err, errMore) {
		r.body.Close()
		r.body = nil
		if count > 0 {
			err = nil
		}
	}
	return count, err
}

func (r *resumed) Close() error {
	if r.body == nil {
		return nil
	}
	return r.body.Close()
}

// resumeGet asks for the rest where the host can promise the same file. Any other
// host sends it all again, and the start must then be what has been read.
func (c *Client) resumeGet(ctx context.Context, address string, header http.Header, first *http.Response) io.ReadCloser {
	version := cmp.Or(first.Header.Get("ETag"), first.Header.Get("Last-Modified"))
	ranges := version != "" && !strings.HasPrefix(version, "W/") && !first.Uncompressed
	read := xxhash.New()
	body := c.Resume(ctx, first.Body, func(offset int64) (io.ReadCloser, error) {
		again := http.Header{}
		if header != nil {
			again = header.Clone()
		}
		rest := strconv.FormatInt(offset, 10) + "-"
		if ranges {
			again.Set("Range", "bytes="+rest)
			again.Set("If-Range", version)
		}
		response, err := c.once(ctx, http.MethodGet, address, again)
		if err != nil {
			return nil, err
		}
		host := response.Request.URL.Host
		same := ranges && version == cmp.Or(response.Header.Get("ETag"), response.Header.Get("Last-Modified"), version)
		switch described := response.Header.Get("Content-Range"); {
		case response.StatusCode == http.StatusOK:
			start := xxhash.New()
			_, err = io.CopyN(start, response.Body, offset)
			if err == nil && start.Sum64() == read.Sum64() {
				return response.Body, nil
			}
		case same && response.StatusCode == http.StatusPartialContent:
			if part := Part(host, response.Body, described, offset, first.ContentLength); part != nil {
				return part, nil
			}
			ranges = false
			return nil, Passing(host, errors.New("it sent another range than was asked for"))
		case same && response.StatusCode == http.StatusRequestedRangeNotSatisfiable:
			response.Body.Close()
			if described == "bytes */"+strconv.FormatInt(offset, 10) {
				return http.NoBody, nil
			}
			ranges = false
			return nil, Passing(host, errors.New("it refused a range"))
		}
		response.Body.Close()
		if err == nil || errors.Is(err, io.EOF) {
			err = fault.Machine("%w", &HostError{Host: host, Err: errors.New("the connection broke, and the file changed meanwhile")})
		}
		return nil, err
	})
	return struct {
		io.Reader
		io.Closer
	}{io.TeeReader(body, read), body}
}
