// What terminals call, and the executors of projections and joins.

package runtime

import (
	"context"
	"errors"
	"iter"
)

// ErrNoMasterData is what a query returns when its context has no dataset.
var ErrNoMasterData = errors.New("masterbelt: the context has no master data; add it with With")

// Executor runs the stages of one relation, wherever its records are kept.
type Executor[R any] interface {
	// execute returns a new slice.
	execute(ctx context.Context, stages queryStages) ([]R, error)
	count(ctx context.Context, stages queryStages) (int, error)
}

func firstRecord[R any](records []R, err error) (first R, found bool, _ error) {
	if err != nil || len(records) == 0 {
		return first, false, err
	}
	return records[0], true, nil
}

func iterateRecords[R any](ctx context.Context, list func(context.Context) ([]R, error)) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		records, err := list(ctx)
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

// derivedExecutor computes its records anew for each query.
type derivedExecutor[R any] struct {
	derive func(ctx context.Context) ([]R, error)
}

func (e *derivedExecutor[R]) execute(ctx context.Context, stages queryStages) ([]R, error) {
	records, err := e.derive(ctx)
	if err != nil || len(stages.clauses) == 0 && len(stages.orders) == 0 && stages.offset == 0 && !stages.limited {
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

func projectionExecutor[S, R any](source func(context.Context) ([]S, error), project func(*S) R) Executor[R] {
	return &derivedExecutor[R]{derive: func(ctx context.Context) ([]R, error) {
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
	}}
}

// joinExecutor pairs each left record with the right one that it refers to.
// Of its functions, reference returns false for null, and findRight gives nil
// for a key that has no record or whose record fails the clauses.
func joinExecutor[P ~struct {
	Left  L
	Right R
}, L, R any, K comparable](
	left func(context.Context) ([]L, error),
	reference func(*L) (K, bool),
	findRight func(context.Context, []*queryClause, []K) ([]*R, error),
	rightClauses []*queryClause,
) Executor[P] {
	return &derivedExecutor[P]{derive: func(ctx context.Context) ([]P, error) {
		records, err := left(ctx)
		if err != nil {
			return nil, err
		}
		referring, keys := records[:0], make([]K, 0, len(records))
		for i := range records {
			if key, ok := reference(&records[i]); ok {
				referring, keys = append(referring, records[i]), append(keys, key)
			}
		}
		matches, err := findRight(ctx, rightClauses, keys)
		if err != nil {
			return nil, err
		}
		pairs := make([]P, 0, len(keys))
		for i, match := range matches {
			if match != nil {
				pairs = append(pairs, P{Left: referring[i], Right: *match})
			}
		}
		return pairs, nil
	}}
}
