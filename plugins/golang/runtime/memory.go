// The executor for storage: memory.

package runtime

import (
	"context"
)

// memoryExecutor holds the records of one master, and a hash index of their
// keys. It never changes once built. A nil one stands for a missing dataset.
type memoryExecutor[R any, K comparable] struct {
	records   []R
	positions map[K]int
}

func newMemoryExecutor[R any, K comparable](records []R, keyOf func(*R) K) *memoryExecutor[R, K] {
	positions := make(map[K]int, len(records))
	// Backwards, so that the first of two records with one key is found.
	for i := len(records) - 1; i >= 0; i-- {
		positions[keyOf(&records[i])] = i
	}
	return &memoryExecutor[R, K]{records: append([]R(nil), records...), positions: positions}
}

func (e *memoryExecutor[R, K]) execute(ctx context.Context, stages queryStages) ([]R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	return selectRecords(ctx, e.records, stages)
}

func (e *memoryExecutor[R, K]) count(ctx context.Context, stages queryStages) (int, error) {
	if e == nil {
		return 0, ErrNoMasterData
	}
	return countSelected(ctx, len(e.records), func(i int) any { return &e.records[i] }, stages)
}

func (e *memoryExecutor[R, K]) findByKey(ctx context.Context, clauses []*queryClause, key K) (record R, found bool, err error) {
	if e == nil {
		return record, false, ErrNoMasterData
	}
	if err := ctx.Err(); err != nil {
		return record, false, err
	}
	if position, ok := e.positions[key]; ok && matchesAll(clauses, &e.records[position]) {
		return e.records[position], true, nil
	}
	return record, false, nil
}

func (e *memoryExecutor[R, K]) findAll(ctx context.Context, clauses []*queryClause, keys []K) ([]*R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	matches := make([]*R, len(keys))
	for i, key := range keys {
		if err := pollContext(ctx, i); err != nil {
			return nil, err
		}
		if position, ok := e.positions[key]; ok && matchesAll(clauses, &e.records[position]) {
			matches[i] = &e.records[position]
		}
	}
	return matches, nil
}
