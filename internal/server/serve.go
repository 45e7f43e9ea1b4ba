// Package server puts requests to a site: over HTTP, with its files and the protocols
// that a static host cannot answer, or one at a time from the command line.
package server

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
)

const (
	readTimeout = 30 * time.Second
	idleTimeout = 2 * time.Minute
	// stallTimeout applies to each write, so that a long download may take its time.
	stallTimeout = time.Minute
	gracePeriod  = 5 * time.Second
)

// Serve serves the site in a folder or at an address until ctx ends, and then lets the requests under
// way finish. The first line that it prints is the site's URL.
func Serve(ctx context.Context, place, addr string, stdout, stderr io.Writer) error {
	handler, engine, err := open(ctx, place)
	if err != nil {
		return err
	}
	for _, warning := range engine.MemberWarnings(ctx, nil) {
		fmt.Fprintln(stderr, "warning: searches may miss products, as", warning)
	}
	listener, err := Listen(addr, stdout)
	if err != nil {
		return err
	}
	return ServeOn(ctx, listener, handler)
}

// Listen opens an address, and prints its URL.
func Listen(addr string, stdout io.Writer) (net.Listener, error) {
	if _, _, err := net.SplitHostPort(addr); err != nil {
		return nil, fault.Usage("%q is not an address to listen on: write it as 127.0.0.1:8080, or :8080 for every interface", addr)
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return nil, fault.Machine("%w: choose another address with --addr; port 0 picks a free one", err)
	}
	fmt.Fprintln(stdout, siteURL(listener.Addr()))
	return listener, nil
}

// ServeOn is Serve for a caller that has its own listener, or wraps the handler.
func ServeOn(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: readTimeout / 3, ReadTimeout: readTimeout, IdleTimeout: idleTimeout}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return fault.Machine("serving: %w", err)
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), gracePeriod)
	defer cancel()
	// Whatever outlasts the grace period is cut off.
	_ = server.Shutdown(grace)
	return server.Close()
}

func siteURL(addr net.Addr) string {
	if tcp, ok := addr.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d/", tcp.Port)
	}
	return "http://" + addr.String() + "/"
}
