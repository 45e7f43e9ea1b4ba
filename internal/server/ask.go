package server

import (
	"cmp"
	"context"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// Question is a request to a site.
type Question struct {
	// Site is a folder, or the http or https address of a static site.
	Site string
	// Request is that of a protocol, percent-encoded or as typed, or else plain words.
	Request string
	// Accept is the header of that name.
	Accept string
	// Warn, if set, is told of each warning that comes with the answer.
	Warn func(warning string)
}

// Ask writes the answer's body. A request that is refused has a body too, the
// protocol's own error, and its message is returned as well.
func Ask(ctx context.Context, question Question, stdout io.Writer) error {
	files, err := store.NewRoaming(question.Site)
	if err != nil {
		return store.NoSite(question.Site, err)
	}
	defer files.Close()
	engine, err := search.Open(ctx, files)
	if err != nil {
		return store.NoSite(question.Site, err)
	}
	base, err := baseOf(question.Site, files, engine)
	if err != nil {
		return err
	}
	request := strings.TrimPrefix(strings.TrimSpace(question.Request), base)
	if isPlainWords(request) {
		return printTable(ctx, engine, base, request, printer{stdout, question.Warn})
	}
	return blameRequest(engine.Answer(ctx, exchange.Request{URL: request, BaseURL: base, Header: map[string]string{"accept": question.Accept}},
		printer{stdout, question.Warn}))
}

// baseOf returns the address that links in answers start with.
func baseOf(site string, files *store.Roaming, engine *search.Engine) (string, error) {
	if files.URL != "" {
		return files.URL, nil
	}
	folder, err := filepath.Abs(site)
	onDisk := url.URL{Scheme: "file", Path: "/" + strings.Trim(filepath.ToSlash(folder), "/") + "/"}
	return cmp.Or(userinfo.Strip(engine.BaseURL()), onDisk.String()), err
}

// isPlainWords takes "pdpa?X=1" for a mistyped request, which gets an error, and
// "search for water" or "why?" for words.
func isPlainWords(request string) bool {
	path, parameters, _ := strings.Cut(request, "?")
	if strings.Contains(path, " ") {
		return true
	}
	return !search.IsRoute(path) && !strings.Contains(parameters, "=")
}

func blameRequest(err error) error {
	if err != nil && exchange.Describe(err).Status != exchange.StatusSiteFault {
		return fault.Input("%w", exchange.Describe(err))
	}
	return err
}

type printer struct {
	io.Writer
	warn func(string)
}

func (b printer) WriteHeader(_ int, headers []exchange.Header) {
	for _, header := range headers {
		if header.Name == search.WarningHeader && b.warn != nil {
			b.warn(header.Value)
		}
	}
}
