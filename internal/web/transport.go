package web

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// transport is shared, so that all clients of a host share its connections.
var transport = func() *http.Transport {
	t := http.DefaultTransport.(*http.Transport).Clone()
	t.MaxIdleConns, t.MaxIdleConnsPerHost = 256, 128
	return t
}()

var (
	errSilent = errors.New("it has stopped answering")
	errBroken = errors.New("the connection broke")
)

// Trust has the client accept only the authorities in a file of PEM certificates. It
// reports whether there were any, and must come before the first request.
func (c *Client) Trust(certificates []byte) bool {
	authorities := x509.NewCertPool()
	c.transport = transport.Clone()
	c.transport.TLSClientConfig = &tls.Config{RootCAs: authorities, MinVersion: tls.VersionTLS12}
	return authorities.AppendCertsFromPEM(certificates)
}

// RoundTrip makes one attempt, for a library that builds its own requests within
// Retry. Every fault of the host, here or in reading the body, is a *HostError.
func (c *Client) RoundTrip(request *http.Request) (*http.Response, error) {
	e := &exchange{caller: request.Context(), host: request.URL.Host, patience: cmp.Or(c.Patience, defaultPatience)}
	e.ctx, e.cancel = context.WithCancelCause(e.caller)
	e.timer = time.AfterFunc(e.patience, func() { e.cancel(errSilent) })
	request = request.WithContext(e.ctx)
	if request.Body != nil && request.Body != http.NoBody {
		request.Body = upload{request.Body, e}
	}
	response, err := cmp.Or(c.transport, transport).RoundTrip(request)
	e.timer.Stop()
	if err != nil {
		defer e.cancel(nil)
		return nil, e.blame(err)
	}
	response.Body = download{response.Body, e}
	switch code := response.StatusCode; {
	case code == http.StatusRequestTimeout, code == http.StatusTooManyRequests, code >= 500 && code != http.StatusNotImplemented:
		_, _ = io.CopyN(io.Discard, response.Body, 4<<10) // so that the connection serves again
		response.Body.Close()
		return nil, &HostError{
			Host: e.host, Err: errors.New("it answered " + strconv.Itoa(code) + " " + http.StatusText(code)), mayPass: true,
			busy: code == http.StatusTooManyRequests || code == http.StatusServiceUnavailable, wait: retryAfter(response.Header),
		}
	}
	c.answered.Add(1)
	return response, nil
}

// retryAfter reads both forms of the header. A date is by the host's own clock.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return until.Sub(now)
	}
	return time.Until(until)
}

// exchange gives up on a host that falls silent, but not on a slow one.
type exchange struct {
	caller, ctx context.Context
	cancel      context.CancelCauseFunc
	host        string
	timer       *time.Timer
	patience    time.Duration
}

// ownError is a failure to read what is being sent, which is no fault of the host.
type ownError struct{ error }

func (e *exchange) blame(err error) error {
	if e.caller.Err() != nil {
		return context.Cause(e.caller)
	}
	err = cmp.Or(context.Cause(e.ctx), err)
	if own, ok := errors.AsType[ownError](err); ok {
		return own.error
	}
	if strings.Contains(err.Error(), "EOF") { // in its several forms, none of which says much
		err = errBroken
	}
	name, unresolved := errors.AsType[*net.DNSError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, notTLS := errors.AsType[tls.RecordHeaderError](err)
	return &HostError{Host: e.host, Err: err, mayPass: !untrusted && !notTLS && (!unresolved || !name.IsNotFound)}
}

type upload struct {
	io.ReadCloser
	*exchange
}

func (u upload) Read(buffer []byte) (int, error) {
	count, err := u.ReadCloser.Read(buffer)
	if u.timer.Stop() { // else the answer has begun
		u.timer.Reset(u.patience)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		u.cancel(ownError{err})
	}
	return count, err
}

type download struct {
	body io.ReadCloser
	*exchange
}

func (d download) Read(buffer []byte) (int, error) {
	d.timer.Reset(d.patience)
	count, err := d.body.Read(buffer)
	d.timer.Stop()
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.blame(err)
	}
	return count, err
}

func (d download) Close() error {
	defer d.cancel(nil)
	return d.body.Close()
}
