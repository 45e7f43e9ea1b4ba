package bucket

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

const testTerm = 900 * time.Millisecond

// leaseStore holds one object. It heeds, ignores or lacks conditions.
type leaseStore struct {
	sync.Mutex
	conditions, etag, written string
}

func (s *leaseStore) answer(_ int64, w http.ResponseWriter, r *http.Request) {
	content, _ := io.ReadAll(r.Body)
	s.Lock()
	defer s.Unlock()
	match, noMatch := r.Header.Get("If-Match"), r.Header.Get("If-None-Match")
	switch {
	case r.Method == http.MethodDelete:
		s.etag = ""
		w.WriteHeader(http.StatusNoContent)
	case r.Method == http.MethodHead && s.etag == "":
		w.WriteHeader(http.StatusNotFound)
	case r.Method == http.MethodHead:
	case s.conditions == "lacks" && match+noMatch != "":
		refuse(w, http.StatusNotImplemented, "NotImplemented")
	case s.conditions == "heeds" && (noMatch != "" && s.etag != "" || match != "" && match != s.etag):
		refuse(w, http.StatusPreconditionFailed, "PreconditionFailed")
	default:
		s.etag, s.written = `"`+strings.TrimSpace(string(content))+`"`, r.Header.Get("X-Amz-Meta-"+writtenKey)
	}
	w.Header().Set("ETag", s.etag)
	w.Header().Set("X-Amz-Meta-"+writtenKey, s.written)
}

func (s *leaseStore) swap(etag string) (old string) {
	s.Lock()
	defer s.Unlock()
	old, s.etag, s.written = s.etag, etag, ""
	return old
}

func TestOneOfManyGetsALeaseAndALaterOneFollows(t *testing.T) {
	for _, conditions := range []string{"heeds", "ignores", "lacks"} {
		store := &leaseStore{conditions: conditions}
		b := mock(t, "", store.answer)
		var rivals sync.WaitGroup
		won := make(chan *Lease, 4)
		for range cap(won) {
			rivals.Go(func() {
				lease, _, err := b.Lease(t.Context(), "lease", 2*testTerm, func() {})
				if err == nil {
					won <- lease
				} else if !errors.Is(err, ErrLeased) {
					t.Error(err)
				}
			})
		}
		rivals.Wait()
		if len(won) != 1 {
			t.Fatalf("where the store %s conditions, %d hold the lease", conditions, len(won))
		}
		if err := (<-won).Release(t.Context()); err != nil || store.swap("") != "" {
			t.Errorf("where the store %s conditions, the lease stays: %v", conditions, err)
		}
	}
}

func TestALeaseExpiresAndItsLossStopsTheHolder(t *testing.T) {
	store := &leaseStore{conditions: "heeds", etag: `"of a killed program"`}
	var waited atomic.Bool
	began := time.Now()
	lease, held, err := mock(t, "", store.answer).Lease(t.Context(), "lease", testTerm, func() { waited.Store(true) })
	if err != nil || !waited.Load() || time.Since(began) < testTerm {
		t.Fatalf("%v after %v", err, time.Since(began))
	}
	store.swap(`"of a rival"`)
	<-held.Done()
	if err := lease.Release(t.Context()); err == nil || !errors.Is(context.Cause(held), err) || store.swap("") != `"of a rival"` {
		t.Errorf("the lost lease ends in %v", err)
	}
}
