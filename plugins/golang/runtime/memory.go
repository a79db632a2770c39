// The executor for storage: memory.

package runtime

import (
	"context"
	"slices"
)

// memoryExecutor holds the records of one master, and a hash index of their
// keys. It never changes once built. A nil one stands for a missing dataset.
type memoryExecutor[R any, K comparable] struct {
	records   []R
	positions map[K]int
}

func newMemoryExecutor[R any, K comparable](records []R, keyOf func(*R) K) memoryExecutor[R, K] {
	positions := make(map[K]int, len(records))
	// Backwards, so that the first of two records with one key is found.
	for i := len(records) - 1; i >= 0; i-- {
		positions[keyOf(&records[i])] = i
	}
	return memoryExecutor[R, K]{records: slices.Clone(records), positions: positions}
}

func (e *memoryExecutor[R, K]) Execute(ctx context.Context, plan QueryPlan[R]) ([]R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	return applyPlan(ctx, e.records, plan)
}

func (e *memoryExecutor[R, K]) Count(ctx context.Context, plan QueryPlan[R]) (int, error) {
	if e == nil {
		return 0, ErrNoMasterData
	}
	return countPlan(ctx, e.records, plan)
}

func (e *memoryExecutor[R, K]) FindByPK(ctx context.Context, plan QueryPlan[R], key K) (record R, found bool, err error) {
	if e == nil {
		return record, false, ErrNoMasterData
	}
	if err := ctx.Err(); err != nil {
		return record, false, err
	}
	position, ok := e.positions[key]
	if !ok || len(plan.Predicates) > 0 && !matchAll(plan.Predicates)(&e.records[position]) {
		return record, false, nil
	}
	return e.records[position], true, nil
}

func (e *memoryExecutor[R, K]) finder(_ context.Context, plan QueryPlan[R], _ []K) (func(K) *R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	matches := matchAll(plan.Predicates)
	return func(key K) *R {
		if position, ok := e.positions[key]; ok && matches(&e.records[position]) {
			return &e.records[position]
		}
		return nil
	}, nil
}
