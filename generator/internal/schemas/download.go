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

	"github.com/pdssite/pdssite/internal/web"
)

const (
	maxDownload = 16 << 20 // bytes; the largest released schemas have about one megabyte
	attempts    = 3
)

func (f Fetcher) download(ctx context.Context, address string) ([]byte, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, errors.New("it is no web address: give the file's folder with --schemas")
	}
	client := web.Client{Attempts: attempts, Pause: cmp.Or(f.Pause, time.Second), Patience: f.Timeout}
	response, err := client.Do(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if code := response.StatusCode; code != http.StatusOK {
		return nil, fmt.Errorf("the server answered %d %s", code, http.StatusText(code))
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxDownload+1))
	if len(data) > maxDownload {
		return nil, fmt.Errorf("the file has more than %d MiB", maxDownload>>20)
	}
	return data, err
}
