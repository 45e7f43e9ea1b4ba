package search

import (
	"context"
	"strings"
	"sync"
	"time"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// WarningHeader is sent once for each of a portal's members that has rows in the
// answer, and has been rebuilt or cannot be reached. It is also sent for products in peer
// review. Its value has no ", ".
const WarningHeader = "Pdssite-Warning"

// PortalStore is a store that can look at a portal's members.
type PortalStore interface {
	// Manifest returns the site.json below a shard.Member's root. It gives up soon.
	Manifest(ctx context.Context, root string) ([]byte, error)
}

// stateLife is how long a check holds, which spares members a request for each key that someone types.
const stateLife = 10 * time.Second

type memberStates struct {
	lock  sync.Mutex
	known []memberState
}

type memberState struct {
	warning string
	checked time.Time
}

// IsPortal reports whether the site joins others.
func (e *Engine) IsPortal() bool {
	return len(e.index.Site.Members) > 0
}

// warningWriter adds warnings about the site, and the members whose records have been read.
type warningWriter struct {
	exchange.ResponseWriter
	ctx     context.Context
	engine  *Engine
	sources []bool
}

func (w *warningWriter) WriteHeader(status int, headers []exchange.Header) {
	for _, warning := range w.engine.MemberWarnings(w.ctx, w.sources) {
		headers = append(headers, exchange.Header{Name: WarningHeader, Value: warning})
	}
	for _, notice := range w.engine.index.Site.ReviewNotices(w.sources) {
		headers = append(headers, exchange.Header{Name: WarningHeader, Value: strings.ReplaceAll(plainASCII(notice), ", ", " ")})
	}
	w.ResponseWriter.WriteHeader(status, headers)
}

// MemberWarnings names the members that have been rebuilt or cannot be reached, among
// those that are marked, or for nil among all.
func (e *Engine) MemberWarnings(ctx context.Context, marked []bool) (warnings []string) {
	var checks []chan string // a sync.WaitGroup would add kilobytes to the browser's engine
	for i := range e.index.Site.Members {
		if marked == nil || marked[i] {
			check := make(chan string, 1)
			checks = append(checks, check)
			go func() { check <- e.warningOf(ctx, i) }()
		}
	}
	for _, check := range checks {
		if warning := <-check; warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// plainASCII makes a text fit for a header.
func plainASCII(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, text)
}

func (e *Engine) warningOf(ctx context.Context, member int) string {
	states := &e.members
	states.lock.Lock()
	state := states.known[member]
	states.lock.Unlock()
	if time.Since(state.checked) < stateLife {
		return state.warning
	}
	warning := e.check(ctx, e.index.Site.Members[member])
	if ctx.Err() == nil {
		states.lock.Lock()
		states.known[member] = memberState{warning, time.Now()}
		states.lock.Unlock()
	}
	return warning
}

func (e *Engine) check(ctx context.Context, member shard.Member) string {
	site := "the site at " + plainASCII(strings.ReplaceAll(member.Root, " ", "?"))
	if store, able := e.store.(PortalStore); able {
		switch manifest, err := store.Manifest(ctx, member.Root); {
		case err != nil:
		case shard.Hash(manifest) == member.Hash:
			return ""
		default:
			return site + " has been rebuilt since this portal was made: run pdssite join again"
		}
	}
	return site + " cannot be reached: put it back or run pdssite join again"
}
