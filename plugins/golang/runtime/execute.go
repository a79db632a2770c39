// What terminals call.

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
