package stack

import (
	"context"
	"sync"
)

// labelsAtOnce and tablesAtOnce are how many are being read. Each table may be so many chunks ahead of the writer.
const labelsAtOnce, tablesAtOnce, chunksAhead = 8, 5, 10

// inOrder runs produce for each number below count, so many at once, and hands what they emit to
// consume in the order of the numbers. The error is the first in that order, so runs fail alike.
func inOrder[T any](ctx context.Context, count, atOnce, ahead int,
	produce func(ctx context.Context, i int, emit func(T) error) error, consume func(T) error,
) error {
	type task struct {
		results chan T
		err     error
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var queue []*task
	for next := 0; next < count || len(queue) > 0; queue = queue[1:] {
		for ; next < count && len(queue) < atOnce; next++ {
			i, started := next, &task{results: make(chan T, ahead)}
			queue = append(queue, started)
			running.Go(func() {
				defer close(started.results)
				started.err = produce(ctx, i, func(result T) error {
					select {
					case started.results <- result:
						return nil
					case <-ctx.Done():
						return ctx.Err()
					}
				})
			})
		}
		for result := range queue[0].results {
			if err := consume(result); err != nil {
				return err
			}
		}
		if queue[0].err != nil {
			return queue[0].err
		}
	}
	return ctx.Err()
}
