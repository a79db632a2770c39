// The executor for storage: sql.

package runtime

import (
	"context"
	"math"
)

// sqlExecutor turns the rows of one master's table into records. A nil one
// stands for a missing dataset.
type sqlExecutor[R any, K comparable] struct {
	source    *sqlSource
	keyValues func(key K) []any
	keyOf     func(record *R) K
	scan      func(row *sqlCursor) R
}

func (e *sqlExecutor[R, K]) execute(ctx context.Context, stages queryStages) ([]R, error) {
	if e == nil {
		return nil, ErrNoMasterData
	}
	records := []R{}
	if err := e.source.visitRows(ctx, stages, func(row *sqlCursor) { records = append(records, e.scan(row)) }); err != nil {
		return nil, err
	}
	return records, nil
}

func (e *sqlExecutor[R, K]) borrow(ctx context.Context, stages queryStages) ([]R, error) {
	return e.execute(ctx, stages)
}

func (e *sqlExecutor[R, K]) count(ctx context.Context, stages queryStages) (int, error) {
	if e == nil {
		return 0, ErrNoMasterData
	}
	return e.source.countRows(ctx, stages)
}

func (e *sqlExecutor[R, K]) findByKey(ctx context.Context, clauses []*queryClause, key K) (record R, found bool, err error) {
	if e == nil {
		return record, false, ErrNoMasterData
	}
	var matches [1]*R
	if err := e.findAll(ctx, clauses, []K{key}, matches[:]); err != nil || matches[0] == nil {
		return record, false, err
	}
	return *matches[0], true, nil
}

func (e *sqlExecutor[R, K]) findAll(ctx context.Context, clauses []*queryClause, keys []K, matches []*R) error {
	byKey := make(map[K]*R)
	var distinct [][]any
	for _, key := range keys {
		if _, seen := byKey[key]; !seen {
			byKey[key] = nil
			distinct = append(distinct, e.keyValues(key))
		}
	}
	err := e.source.visitKeys(ctx, clauses, distinct, func(row *sqlCursor) {
		record := e.scan(row)
		byKey[e.keyOf(&record)] = &record
	})
	for i, key := range keys {
		matches[i] = byKey[key]
	}
	return err
}

// batchSize has no limit, so that a join fetches no row twice.
func (e *sqlExecutor[R, K]) batchSize() int {
	return math.MaxInt
}
