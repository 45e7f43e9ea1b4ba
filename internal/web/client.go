// Package web is the one HTTP client. Hosts falter, so it tries again after a
// fault that may pass, and takes up a broken download where it stopped. A host that
// stays down gives a *HostError, which blames the machine and not the input.
package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
)

const (
	defaultAttempts = 6
	defaultPause    = 200 * time.Millisecond
	defaultPatience = 30 * time.Second
	// longestOutage bounds the time for which one request is tried again.
	longestOutage = 90 * time.Second
)

// Client makes requests to one host, or a few. The zero Client is ready, and is
// safe for concurrent use.
type Client struct {
	// Attempts is how often a request is made. Pause is the wait before the second
	// attempt, and doubles. Patience is how long a host may stay silent, at any point.
	Attempts        int
	Pause, Patience time.Duration
	// StaysOnHost refuses a redirect to another host.
	StaysOnHost bool

	transport *http.Transport // if not the shared one
	answered  atomic.Int64
}

// HostError is a host that could not be reached, or kept failing.
type HostError struct {
	Host string
	Err  error

	mayPass  bool
	busy     bool          // the host asked for fewer requests
	wait     time.Duration // as it asked
	attempts int
}

func (e *HostError) Error() string {
	text := fmt.Sprintf("the host %s failed: %v", e.Host, e.Err)
	if e.wait > longestOutage {
		text += fmt.Sprintf(", and asks for a wait of %v", e.wait.Round(time.Second))
	} else if e.attempts > 1 {
		text += fmt.Sprintf(" (tried %d times)", e.attempts)
	}
	return text
}

func (e *HostError) Unwrap() error { return e.Err }

// Passing marks a fault of a host that Retry is to outlast.
func Passing(host string, err error) error { return &HostError{Host: host, Err: err, mayPass: true} }

// IsDown reports whether an error is a host's, and so says nothing about a file.
func IsDown(err error) bool {
	_, down := errors.AsType[*HostError](err)
	return down
}

// Retry calls attempt, which makes requests through the Client, until it ends in
// anything but a passing fault of the host.
func (c *Client) Retry(ctx context.Context, attempt func() error) error {
	var since time.Time
	var answered int64
	for made, counted := 1, 0; ; made++ {
		err := attempt()
		failure, down := errors.AsType[*HostError](err)
		if !down {
			return err
		}
		if made == 1 {
			since = time.Now()
		}
		// A busy host that serves our other requests is not down.
		before := answered
		answered = c.answered.Load()
		if made == 1 || !failure.busy || answered == before {
			counted++
		}
		pause := cmp.Or(c.Pause, defaultPause) << (counted - 1)
		pause = max(pause, failure.wait) + rand.N(pause/4+1)
		if !failure.mayPass || counted >= cmp.Or(c.Attempts, defaultAttempts) || time.Since(since)+pause > longestOutage {
			failure.attempts, failure.mayPass = max(made, failure.attempts), false // nor does an outer Retry go on
			return fault.Machine("%w", failure)
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// Do makes a request without a body, and returns any answer that is not a passing
// fault. The body of a 200 reads to its end, or fails, however often the connection breaks.
func (c *Client) Do(ctx context.Context, method, address string, header http.Header) (response *http.Response, err error) {
	err = c.Retry(ctx, func() (err error) {
		response, err = c.once(ctx, method, address, header) //nolint:bodyclose // the caller's
		return err
	})
	if err == nil && method == http.MethodGet && response.StatusCode == http.StatusOK {
		response.Body = c.resumeGet(ctx, address, header, response)
	}
	return response, err
}

func (c *Client) once(ctx context.Context, method, address string, header http.Header) (_ *http.Response, err error) {
	defer func() {
		if failure, ok := errors.AsType[*url.Error](err); ok {
			failure.URL = userinfo.Shown(failure.URL) // net/http hides only the password
		}
	}()
	request, err := http.NewRequestWithContext(ctx, method, address, nil)
	if err != nil {
		return nil, err
	}
	if header != nil {
		request.Header = header.Clone()
	}
	request.Header.Set("User-Agent", "pdssite")
	client := &http.Client{Transport: c}
	if c.StaysOnHost {
		client.CheckRedirect = stayOnHost
	}
	return client.Do(request)
}

func stayOnHost(next *http.Request, before []*http.Request) error {
	const most = 10
	if first := before[0].URL.Host; !strings.EqualFold(next.URL.Host, first) {
		return fmt.Errorf("%s redirects to %s, which was not contacted, as only the stated host is", first, next.URL.Host)
	}
	if len(before) > most {
		return errors.New("the redirects do not end")
	}
	return nil
}
