// The executors of projections and joins.

package runtime

import (
	"context"
	"slices"
)

// masterExecutor is what a projection or a join starts from.
type masterExecutor[R any] interface {
	// borrow is execute for a caller that only reads the slice.
	borrow(ctx context.Context, stages queryStages) ([]R, error)
}

// keyedExecutor is the right side of a join.
type keyedExecutor[R any, K comparable] interface {
	// findAll sets the match of each key: nil if it has no record, or if that
	// fails the clauses.
	findAll(ctx context.Context, clauses []*queryClause, keys []K, matches []*R) error
	// batchSize is how many keys findAll is best given at once.
	batchSize() int
}

// derivedExecutor computes its records anew for each query.
type derivedExecutor[R any] struct {
	derive func(ctx context.Context) ([]R, error)
}

func (e *derivedExecutor[R]) execute(ctx context.Context, stages queryStages) ([]R, error) {
	records, err := e.derive(ctx)
	if err != nil || stages.keepsAll() {
		return records, err
	}
	return selectRecords(ctx, records, stages)
}

func (e *derivedExecutor[R]) count(ctx context.Context, stages queryStages) (int, error) {
	records, err := e.derive(ctx)
	if err != nil {
		return 0, err
	}
	return countSelected(ctx, len(records), func(i int) any { return &records[i] }, stages)
}

func projectionExecutor[S, R any](source masterExecutor[S], stages queryStages, project func(*S) R) Executor[R] {
	return &derivedExecutor[R]{derive: func(ctx context.Context) ([]R, error) {
		records, err := source.borrow(ctx, stages)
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
	}}
}

// joinExecutor pairs each left record with the right one that it refers to.
// The function reference returns false for null.
func joinExecutor[P ~struct {
	Left  L
	Right R
}, L, R any, K comparable](
	left masterExecutor[L],
	leftStages queryStages,
	reference func(*L) (K, bool),
	right keyedExecutor[R, K],
	rightClauses []*queryClause,
) Executor[P] {
	return &derivedExecutor[P]{derive: func(ctx context.Context) ([]P, error) {
		records, err := left.borrow(ctx, leftStages)
		if err != nil {
			return nil, err
		}
		pairs := make([]P, 0, len(records))
		size := max(1, min(len(records), right.batchSize()))
		referring, keys, matches := make([]int, size), make([]K, size), make([]*R, size)
		for batch := range slices.Chunk(records, size) {
			count := 0
			for i := range batch {
				if key, ok := reference(&batch[i]); ok {
					referring[count], keys[count] = i, key
					count++
				}
			}
			if err := right.findAll(ctx, rightClauses, keys[:count], matches); err != nil {
				return nil, err
			}
			for i, match := range matches[:count] {
				if match != nil {
					pairs = append(pairs, P{Left: batch[referring[i]], Right: *match})
				}
			}
		}
		return pairs, nil
	}}
}
