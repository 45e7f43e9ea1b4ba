// Package exchange is the engine's side of HTTP: a request with its
// parameters, a streamed response, and errors that carry a status.
//
// It stands in for net/http and net/url, which would double the size of the
// WebAssembly module.
package exchange

import "strings"

// The limits of a request. Input beyond them is refused before any shard loads.
const (
	MaxURLLength = 6000    // characters
	MaxBodySize  = 1 << 20 // bytes
	MaxDepth     = 64      // levels of nesting
	MaxClauses   = 10_000
	MaxPageRows  = 10_000 // exports have no limit
)

// Request is one question to a site.
type Request struct {
	Method string // GET where empty
	// URL is relative to the site's root, as "pdap?TARGET_NAME=Mars". It may be
	// percent-encoded or as typed.
	URL string
	// Header has lower-case names.
	Header map[string]string
	Body   []byte
	// BaseURL is the address of the site's root. Where it is empty, links use
	// the address that the site was built for, or else stay relative.
	BaseURL string
	// PublicURL is the address that the site was built for, if any.
	PublicURL string
	// Served says that requests are answered at BaseURL, so that a response may
	// link to another request and not only to files.
	Served bool
}

// Segments returns the decoded parts of the path, without empty ones.
func (r *Request) Segments() []string {
	path, _, _ := strings.Cut(r.URL, "?")
	var segments []string
	for segment := range strings.SplitSeq(path, "/") {
		if segment != "" {
			segments = append(segments, strings.ToValidUTF8(unescape(segment, false), "\uFFFD"))
		}
	}
	return segments
}

// Link turns a URL from a record into one that a client can follow.
func (r *Request) Link(url string) string { return resolve(r.BaseURL, url) }

// FileLink is Link for an archived file. A server gives its public address, since clients
// such as the deep archive's keep that for good.
func (r *Request) FileLink(url string) string {
	if r.Served && r.PublicURL != "" {
		return resolve(r.PublicURL, url)
	}
	return r.Link(url)
}

func resolve(base, url string) string {
	if url == "" || isRooted(url) {
		return url
	}
	for strings.HasPrefix(url, "../") && strings.Contains(base, "://") && strings.Count(base, "/") > 3 {
		base, url = base[:strings.LastIndexByte(base[:len(base)-1], '/')+1], url[len("../"):]
	}
	return base + url
}

// IsAbsolute reports whether a URL from a record points outside the site: to
// another host, or from a portal to a site beside it.
func IsAbsolute(url string) bool {
	return isRooted(url) || strings.HasPrefix(url, "../")
}

func isRooted(url string) bool {
	return strings.HasPrefix(url, "/") || strings.Contains(url, "://")
}
