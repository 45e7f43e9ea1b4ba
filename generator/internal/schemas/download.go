package schemas

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

const (
	maxDownload = 16 << 20 // bytes; the largest released schemas have about one megabyte
	attempts    = 3
)

// download tries again after faults that may pass.
func (f Fetcher) download(ctx context.Context, address string) ([]byte, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, errors.New("it is no web address: give the file's folder with --schemas")
	}
	for attempt := 1; ; attempt++ {
		data, mayPass, err := f.get(ctx, address)
		if err == nil || !mayPass || attempt == attempts {
			return data, err
		}
		select {
		case <-time.After(cmp.Or(f.Pause, time.Second) * time.Duration(attempt)):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (f Fetcher) get(ctx context.Context, address string) (data []byte, mayPass bool, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, false, err
	}
	request.Header.Set("User-Agent", "pdssite")
	response, err := (&http.Client{Timeout: cmp.Or(f.Timeout, time.Minute)}).Do(request)
	if err != nil {
		return nil, true, cmp.Or(errors.Unwrap(err), err) // the caller names the address
	}
	defer response.Body.Close()
	if code := response.StatusCode; code != http.StatusOK {
		return nil, code >= 500 || code == http.StatusTooManyRequests, fmt.Errorf("the server answered %d %s", code, http.StatusText(code))
	}
	data, err = io.ReadAll(io.LimitReader(response.Body, maxDownload+1))
	if len(data) > maxDownload {
		return nil, false, fmt.Errorf("the file has more than %d MiB", maxDownload>>20)
	}
	return data, true, err
}
