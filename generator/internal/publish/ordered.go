package publish

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"
)

// inOrder makes count items, up to jobs at once, and uses each in its turn.
func inOrder[Item any](ctx context.Context, jobs, count int, produce func(i int) (Item, error), use func(i int, item Item) error) error {
	if jobs <= 1 {
		for i := range count {
			item, err := produce(i)
			if err == nil {
				err = cmp.Or(use(i, item), ctx.Err())
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	group, ctx := errgroup.WithContext(ctx)
	// An item takes its place in the queue before its work starts. The queue is
	// longer than jobs, so that one slow item does not idle the other workers.
	queue, working := make(chan chan Item, 2*jobs), make(chan struct{}, jobs)
	group.Go(func() error {
		defer close(queue)
		for i := range count {
			result := make(chan Item, 1)
			select {
			case queue <- result:
			case <-ctx.Done():
				return ctx.Err()
			}
			working <- struct{}{}
			group.Go(func() error {
				defer func() { <-working }()
				item, err := produce(i)
				if err == nil {
					result <- item
				}
				return err
			})
		}
		return nil
	})
	group.Go(func() error {
		i := 0
		for result := range queue {
			select {
			case item := <-result:
				if err := use(i, item); err != nil {
					return err
				}
			case <-ctx.Done():
				return ctx.Err()
			}
			i++
		}
		return nil
	})
	return group.Wait()
}

// inChunks is inOrder for items so cheap that passing each alone would cost more.
func inChunks[Item any](ctx context.Context, jobs, count int, produce func(i int) (Item, error), use func(i int, item Item) error) error {
	const size = 128
	return inOrder(ctx, jobs, (count+size-1)/size, func(chunk int) (items []Item, err error) {
		items = make([]Item, min(size, count-chunk*size))
		for i := 0; i < len(items) && err == nil; i++ {
			items[i], err = produce(chunk*size + i)
		}
		return items, err
	}, func(chunk int, items []Item) (err error) {
		for i := 0; i < len(items) && err == nil; i++ {
			err = use(chunk*size+i, items[i])
		}
		return err
	})
}
