// Package userinfo alone decides what in a URL is a credential, so that none is
// published or shown. A user's name counts, since tokens are often given as one.
package userinfo

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// ErrPublic refuses a URL that would be written into a site.
var ErrPublic = errors.New("it has a user's name or a password, which the site would publish: give the public address")

// A URL that was taken for a path has lost one of its slashes.
var (
	scheme = regexp.MustCompile(`(?i)^\s*[a-z][a-z0-9+.-]+://?`)
	starts = regexp.MustCompile(`(?i)\b(?:https?|s?ftps?|s3):/`)
	// spaced has a space in its password, where Hide would take the URL to end.
	spaced = regexp.MustCompile(`(?i)^https?://[^\s/:]+:[^/\d][^/]*@`)
)

// Strip returns an address without its credentials, and anything else as it is.
func Strip(address string) string {
	start := scheme.FindString(address)
	if start == "" {
		return address
	}
	rest := address[len(start):]
	end := strings.IndexAny(rest+"/", "/?#")
	if _, err := url.Parse("//" + rest[:end]); err != nil || strings.HasSuffix(rest[:end], ":") {
		end = len(rest) // a password with an unescaped slash
	}
	return start + rest[strings.LastIndexByte(rest[:end], '@')+1:]
}

// Shown returns an address as messages give it: also without its query, which may hold a token.
func Shown(address string) string {
	address = Strip(address)
	if strings.Contains(address, "://") && scheme.MatchString(address) {
		address, _, _ = strings.Cut(address, "?")
	}
	return address
}

// Hide strips every URL in a text. There, a URL ends at a space.
func Hide(text string) string {
	for _, start := range slices.Backward(starts.FindAllStringIndex(text, -1)) {
		from := start[0]
		to := from + strings.IndexAny(text[from:]+" ", " \t\r\n")
		text = text[:from] + Strip(text[from:to]) + text[to:]
	}
	return text
}

// In reports whether a text is, or holds, a URL with credentials.
func In(text string) bool {
	address, err := url.Parse(text)
	return err == nil && address.User != nil || Hide(text) != text || spaced.MatchString(text)
}
