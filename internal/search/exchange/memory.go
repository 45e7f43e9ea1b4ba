package exchange

import "context"

// Budget admits work that needs much memory. It waits until that is free, or refuses
// with an *Error. A request holds one reservation at a time, so none waits for itself.
type Budget func(ctx context.Context, bytes int64) (release func(), err error)

type budgetKey struct{}

// WithBudget puts the requests made with the returned context on a budget.
func WithBudget(ctx context.Context, budget Budget) context.Context {
	return context.WithValue(ctx, budgetKey{}, budget)
}

// Reserve asks the request's Budget, if it has one.
func Reserve(ctx context.Context, bytes int64) (release func(), err error) {
	if budget, ok := ctx.Value(budgetKey{}).(Budget); ok {
		return budget(ctx, bytes)
	}
	return func() {}, nil
}

// LabelMemory is about what a label of a size takes, with its tree.
func LabelMemory(size int64) int64 { return 16 * min(max(size, 0), 1<<30) }
