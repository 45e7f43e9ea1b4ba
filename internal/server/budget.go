package server

import (
	"context"
	"net/http"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/pdssite/pdssite/internal/search/exchange"
)

const (
	// heavyMemory is for conversions and labels together. It takes two of the largest pictures.
	heavyMemory = 384 << 20
	// lightMemory is too little to wait for, behind work that may take minutes.
	lightMemory = 2 << 20
	// maxHeavy is how many requests may use or wait for that memory.
	maxHeavy = 64
)

// budget admits heavy work in the order of its coming. Searches never wait for it.
type budget struct {
	memory   *semaphore.Weighted
	requests atomic.Int64
}

func newBudget() *budget { return &budget{memory: semaphore.NewWeighted(heavyMemory)} }

// admit puts a request on the budget until leave. Only its first heavy work can be
// refused. queued is called when it has a place.
func (b *budget) admit(ctx context.Context, queued func()) (_ context.Context, leave func()) {
	admitted := false
	ctx = exchange.WithBudget(ctx, func(ctx context.Context, bytes int64) (func(), error) {
		if bytes <= lightMemory {
			return func() {}, nil
		}
		if !admitted && b.requests.Add(1) > maxHeavy {
			b.requests.Add(-1)
			return nil, &exchange.Error{
				Status: http.StatusServiceUnavailable, Message: "the server has too much heavy work waiting", Fix: "try again shortly",
			}
		}
		queued()
		admitted, bytes = true, min(bytes, heavyMemory)
		return func() { b.memory.Release(bytes) }, b.memory.Acquire(ctx, bytes)
	})
	return ctx, func() {
		if admitted {
			b.requests.Add(-1)
		}
	}
}
