// Package parallel shares numbered items among the goroutines of an errgroup.
package parallel

import (
	"cmp"
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each does the items from 0 to count, jobs at a time. The first error stops the rest.
func Each(ctx context.Context, jobs, count int, do func(ctx context.Context, item int) error) error {
	return Workers(ctx, jobs, count, func(ctx context.Context) func(int) error {
		return func(item int) error { return do(ctx, item) }
	})
}

// Workers is Each for work that keeps buffers: each goroutine calls start once,
// for its own function that does an item.
func Workers(ctx context.Context, jobs, count int, start func(context.Context) func(item int) error) error {
	group, running := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(jobs, count) {
		group.Go(func() error {
			do := start(running)
			for running.Err() == nil {
				item := int(taken.Add(1)) - 1
				if item >= count {
					break
				}
				if err := do(item); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
