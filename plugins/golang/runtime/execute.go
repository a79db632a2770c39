// Runs plans over slices, and derives projections and joins from other relations.

package runtime

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
)

// ErrNoMasterData is what a query returns when its context has no dataset.
var ErrNoMasterData = errors.New("masterbelt: the context has no master data; add it with With")

// Executor runs the plans of one relation.
type Executor[R any] interface {
	// Execute returns the records that the plan selects, in a new slice.
	Execute(ctx context.Context, plan QueryPlan[R]) ([]R, error)
	// Count returns the number of records that Execute would.
	Count(ctx context.Context, plan QueryPlan[R]) (int, error)
}

// keyedExecutor is the executor of a master whose primary key has type K.
type keyedExecutor[R any, K comparable] interface {
	// finder returns a lookup of those of keys whose records pass the plan's
	// predicates. It gives nil for the others.
	finder(ctx context.Context, plan QueryPlan[R], keys []K) (func(K) *R, error)
}

// cancellationInterval is how many records a loop handles between two looks at
// its context.
const cancellationInterval = 1024

func pollContext(ctx context.Context, step int) error {
	if step%cancellationInterval != 0 {
		return nil
	}
	return ctx.Err()
}

func executeFirst[R any](ctx context.Context, executor Executor[R], plan QueryPlan[R]) (first R, found bool, err error) {
	records, err := executor.Execute(ctx, plan.limitedToOne())
	if err != nil || len(records) == 0 {
		return first, false, err
	}
	return records[0], true, nil
}

func executeAny[R any](ctx context.Context, executor Executor[R], plan QueryPlan[R]) (bool, error) {
	count, err := executor.Count(ctx, plan.limitedToOne())
	return count > 0, err
}

func executeIter[R any](ctx context.Context, executor Executor[R], plan QueryPlan[R]) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		records, err := executor.Execute(ctx, plan)
		for _, record := range records {
			if err = ctx.Err(); err != nil {
				break
			}
			if !yield(record, nil) {
				return
			}
		}
		if err != nil {
			var zero R
			yield(zero, err)
		}
	}
}

// applyPlan returns copies of the records that the plan selects.
func applyPlan[R any](ctx context.Context, records []R, plan QueryPlan[R]) ([]R, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	sorted := len(plan.Orderings) > 0
	if !sorted && len(plan.Predicates) == 0 {
		start, end := planWindow(plan, len(records))
		return append([]R{}, records[start:end]...), nil
	}
	var positions []int
	err := visitMatches(ctx, records, plan, sorted, func(position int) {
		positions = append(positions, position)
	})
	if err == nil && sorted {
		err = sortPositions(ctx, records, positions, plan.Orderings)
	}
	if err != nil {
		return nil, err
	}
	start, end := planWindow(plan, len(positions))
	selected := make([]R, end-start)
	for i, position := range positions[start:end] {
		selected[i] = records[position]
	}
	return selected, nil
}

// countPlan returns the number of records that the plan selects.
func countPlan[R any](ctx context.Context, records []R, plan QueryPlan[R]) (int, error) {
	count, err := len(records), ctx.Err()
	if err == nil && len(plan.Predicates) > 0 {
		count = 0
		err = visitMatches(ctx, records, plan, false, func(int) { count++ })
	}
	if err != nil {
		return 0, err
	}
	start, end := planWindow(plan, count)
	return end - start, nil
}

// visitMatches visits the records that pass the plan's predicates: all of
// them, or else only as many as its Skip and Take can reach.
func visitMatches[R any](ctx context.Context, records []R, plan QueryPlan[R], all bool, visit func(position int)) error {
	wanted := len(records)
	if !all {
		_, wanted = planWindow(plan, wanted)
	}
	matches := matchAll(plan.Predicates)
	for i := 0; i < len(records) && wanted > 0; i++ {
		if err := pollContext(ctx, i); err != nil {
			return err
		}
		if matches(&records[i]) {
			visit(i)
			wanted--
		}
	}
	return nil
}

func sortPositions[R any](ctx context.Context, records []R, positions []int, orderings []Ordering[R]) error {
	var err error
	steps := 0
	slices.SortFunc(positions, func(a, b int) int {
		if err != nil {
			// A sort cannot be stopped, but it soon ends when all is equal.
			return 0
		}
		steps++
		err = pollContext(ctx, steps)
		for _, ordering := range orderings {
			if order := ordering.compare(&records[a], &records[b]); order != 0 {
				return order
			}
		}
		return cmp.Compare(a, b)
	})
	return err
}

// planWindow returns the part of count records that Skip and Take leave.
func planWindow[R any](plan QueryPlan[R], count int) (start, end int) {
	start = min(plan.Skip, count)
	if plan.Take >= 0 && plan.Take < count-start {
		return start, start + plan.Take
	}
	return start, count
}

// derivedExecutor runs plans over records that it computes for each query.
type derivedExecutor[R any] func(ctx context.Context) ([]R, error)

func (derive derivedExecutor[R]) Execute(ctx context.Context, plan QueryPlan[R]) ([]R, error) {
	records, err := derive(ctx)
	if err != nil {
		return nil, err
	}
	if len(plan.Predicates) == 0 && len(plan.Orderings) == 0 && plan.Skip == 0 && plan.Take < 0 {
		return records, nil
	}
	return applyPlan(ctx, records, plan)
}

func (derive derivedExecutor[R]) Count(ctx context.Context, plan QueryPlan[R]) (int, error) {
	records, err := derive(ctx)
	if err != nil {
		return 0, err
	}
	return countPlan(ctx, records, plan)
}

func projectionExecutor[S, R any](source func(context.Context) ([]S, error), project func(*S) R) derivedExecutor[R] {
	return func(ctx context.Context) ([]R, error) {
		records, err := source(ctx)
		if err != nil {
			return nil, err
		}
		projected := make([]R, len(records))
		for i := range records {
			if err := pollContext(ctx, i); err != nil {
				return nil, err
			}
			projected[i] = project(&records[i])
		}
		return projected, nil
	}
}

// joinExecutor pairs each left record with the right one that it refers to.
// The function reference returns false for a reference that is null.
func joinExecutor[P ~struct {
	Left  L
	Right R
}, L, R any, K comparable](
	left func(context.Context) ([]L, error),
	right keyedExecutor[R, K],
	rightPlan QueryPlan[R],
	reference func(*L) (K, bool),
) derivedExecutor[P] {
	return func(ctx context.Context) ([]P, error) {
		records, err := left(ctx)
		if err != nil {
			return nil, err
		}
		positions := make([]int, 0, len(records))
		keys := make([]K, 0, len(records))
		for i := range records {
			if key, ok := reference(&records[i]); ok {
				positions = append(positions, i)
				keys = append(keys, key)
			}
		}
		find, err := right.finder(ctx, rightPlan, keys)
		if err != nil {
			return nil, err
		}
		pairs := make([]P, 0, len(keys))
		for i, key := range keys {
			if err := pollContext(ctx, i); err != nil {
				return nil, err
			}
			if match := find(key); match != nil {
				pairs = append(pairs, P{Left: records[positions[i]], Right: *match})
			}
		}
		return pairs, nil
	}
}
