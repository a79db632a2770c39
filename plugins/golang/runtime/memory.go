// The executor for storage: memory.

package runtime

import (
	"context"
	"hash/maphash"
	"slices"
)

// memoryExecutor holds the records of one master, and an index of their keys.
// It never changes once built. A nil one stands for a missing dataset.
type memoryExecutor[R any, K comparable] struct {
	records []R
	index   keyIndex
	keyOf   func(*R) K
	// asInteger is nil unless a key is one integer or enum.
	asInteger func(K) int64
	seed      maphash.Seed
}

func newMemoryExecutor[R any, K comparable](records []R, keyOf func(*R) K, asInteger func(K) int64) *memoryExecutor[R, K] {
	e := &memoryExecutor[R, K]{records: slices.Clone(records), keyOf: keyOf, asInteger: asInteger, seed: maphash.MakeSeed()}
	codes := make([]int64, len(records))
	for row := range records {
		codes[row] = e.codeOf(keyOf(&records[row]))
	}
	e.index = newKeyIndex(codes, asInteger != nil, func(a, b int) bool { return keyOf(&records[a]) == keyOf(&records[b]) })
	return e
}

// integerAsInt64 wraps the upper half of uint64, which keeps keys apart.
func integerAsInt64[K anyInteger](key K) int64 {
	return int64(key)
}

func (e *memoryExecutor[R, K]) codeOf(key K) int64 {
	if e.asInteger != nil {
		return e.asInteger(key)
	}
	return int64(maphash.Comparable(e.seed, key))
}

// rowOf returns the first row that has the key, or noRow.
func (e *memoryExecutor[R, K]) rowOf(key K) int {
	return e.index.find(e.codeOf(key), func(row int) bool { return e.keyOf(&e.records[row]) == key })
}

func (e *memoryExecutor[R, K]) execute(ctx context.Context, stages queryStages) ([]R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	return selectRecords(ctx, e.records, stages)
}

func (e *memoryExecutor[R, K]) borrow(ctx context.Context, stages queryStages) ([]R, error) {
	if e != nil && stages.keepsAll() {
		return e.records, ctx.Err()
	}
	return e.execute(ctx, stages)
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
	if row := e.rowOf(key); row != noRow && matchesAll(clauses, &e.records[row]) {
		return e.records[row], true, nil
	}
	return record, false, nil
}

func (e *memoryExecutor[R, K]) findAll(ctx context.Context, clauses []*queryClause, keys []K, matches []*R) error {
	for i, key := range keys {
		matches[i] = nil
		if row := e.rowOf(key); row != noRow && matchesAll(clauses, &e.records[row]) {
			matches[i] = &e.records[row]
		}
	}
	return ctx.Err()
}

// batchSize is small enough for a join's lists to stay in the processor's cache.
func (e *memoryExecutor[R, K]) batchSize() int {
	return cancellationInterval
}
