package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/layout"
)

const (
	connections = 16
	// patience is how long a server may stay silent, at any point of a download.
	patience = 30 * time.Second
)

// Remote is a site on a web server, which needs to do no more than serve files.
type Remote struct {
	// URL is the site's root, with a final slash.
	URL      string
	client   *http.Client
	patience time.Duration
}

// NewRemote takes the address of a site's root, home page or manifest.
func NewRemote(address string) (*Remote, error) {
	root, err := url.Parse(address)
	if err != nil || root.Host == "" {
		return nil, fmt.Errorf("%q is not the address of a site: write it as https://HOST/PATH/", address)
	}
	root.RawQuery, root.Fragment = "", ""
	base := strings.TrimSuffix(strings.TrimSuffix(root.String(), "/index.html"), "/site.json")
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = connections
	return &Remote{URL: strings.TrimSuffix(base, "/") + "/", client: &http.Client{Transport: transport}, patience: patience}, nil
}

// Fetch downloads whole files.
func (r *Remote) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	return fetchAll(ctx, r.Open, paths, connections)
}

// Open streams one file.
func (r *Remote) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.URL+layout.Escape(path), nil)
	if err != nil {
		cancel(nil)
		return nil, err
	}
	body := &download{cancel: cancel, patience: r.patience}
	body.timer = time.AfterFunc(r.patience, func() { cancel(errors.New("the server has stopped answering")) })
	response, err := r.client.Do(request) //nolint:bodyclose // download closes it
	body.timer.Stop()
	if err != nil {
		cancel(nil)
		return nil, err
	}
	body.body = response.Body
	switch response.StatusCode {
	case http.StatusOK:
		return body, nil
	case http.StatusNotFound, http.StatusGone:
		err = &MissingError{path}
	default:
		err = fmt.Errorf("%s cannot be read: the server answered %s", path, response.Status)
	}
	body.Close()
	return nil, err
}

// download gives up on a server that falls silent, but not on a slow one.
type download struct {
	body     io.ReadCloser
	cancel   context.CancelCauseFunc
	timer    *time.Timer
	patience time.Duration
}

func (d *download) Read(buffer []byte) (int, error) {
	d.timer.Reset(d.patience)
	defer d.timer.Stop()
	return d.body.Read(buffer)
}

func (d *download) Close() error {
	defer d.cancel(nil)
	return d.body.Close()
}
