// The executor for storage: sql.

package runtime

import (
	"context"
	"fmt"
	"slices"
)

// SQLDB is a connection to a database that the SQLite exporter wrote. For a
// dataset to be shared between goroutines it must be safe for concurrent use,
// as an adapter of *sql.DB is.
type SQLDB interface {
	QueryContext(ctx context.Context, query string, args ...any) (SQLRows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) SQLRow
}

// SQLRows is the result of a query. A *sql.Rows is one. Scan is given *any
// destinations, to fill with nil, int64, float64, string or []byte.
type SQLRows interface {
	Next() bool
	Scan(dest ...any) error
	Err() error
	Close() error
}

// SQLRow is the one row of a query. A *sql.Row is one. Scan is given an *int64.
type SQLRow interface {
	Scan(dest ...any) error
}

// sqlTable describes how one master is stored.
type sqlTable[R any, K comparable] struct {
	name    string
	columns []string
	// composites are the columns that exist only when the export has the
	// option "composites: json".
	composites []string
	// rowID is a name of the row number that no column hides.
	rowID      string
	keyColumns []string
	keyValues  func(key K) []any
	keyOf      func(record *R) K
	scan       func(row *sqlCursor) R
}

// sqlExecutor runs the plans of one master as SQL. It never changes once
// built. A nil one stands for a missing dataset.
type sqlExecutor[R any, K comparable] struct {
	db    SQLDB
	table *sqlTable[R, K]
	// absent marks the columns that the database leaves out.
	absent []bool
}

func (e *sqlExecutor[R, K]) open(ctx context.Context, db SQLDB, table *sqlTable[R, K]) error {
	*e = sqlExecutor[R, K]{db: db, table: table, absent: make([]bool, len(table.columns))}
	for _, column := range table.composites {
		var count int64
		const query = "SELECT count(*) FROM pragma_table_info(?) WHERE name = ?"
		if err := db.QueryRowContext(ctx, query, table.name, column).Scan(&count); err != nil {
			return e.failure(ctx, err)
		}
		e.absent[slices.Index(table.columns, column)] = count == 0
	}
	return nil
}

func (e *sqlExecutor[R, K]) Execute(ctx context.Context, plan QueryPlan[R]) ([]R, error) {
	if err := e.ready(ctx); err != nil {
		return nil, err
	}
	statement := e.selectRecords()
	writeSQLPredicates(statement, plan.Predicates)
	statement.write(" ORDER BY ")
	for _, ordering := range plan.Orderings {
		statement.node(ordering)
		statement.write(", ")
	}
	statement.column(e.table.rowID)
	statement.window(plan.Skip, plan.Take)
	return e.query(ctx, statement)
}

func (e *sqlExecutor[R, K]) Count(ctx context.Context, plan QueryPlan[R]) (int, error) {
	if err := e.ready(ctx); err != nil {
		return 0, err
	}
	statement := &sqlStatement{table: e.table.name}
	statement.write("SELECT count(*) FROM (SELECT 1 FROM ")
	statement.identifier(e.table.name)
	writeSQLPredicates(statement, plan.Predicates)
	statement.window(plan.Skip, plan.Take)
	statement.write(")")
	if statement.err != nil {
		return 0, e.failure(ctx, statement.err)
	}
	var count int64
	if err := e.db.QueryRowContext(ctx, statement.text.String(), statement.args...).Scan(&count); err != nil {
		return 0, e.failure(ctx, err)
	}
	return int(count), nil
}

func (e *sqlExecutor[R, K]) FindByPK(ctx context.Context, plan QueryPlan[R], key K) (record R, found bool, err error) {
	find, err := e.finder(ctx, plan, []K{key})
	if err != nil {
		return record, false, err
	}
	if match := find(key); match != nil {
		return *match, true, nil
	}
	return record, false, nil
}

// sqlKeysPerQuery stays well within SQLite's limits on one statement.
const sqlKeysPerQuery = 64

func (e *sqlExecutor[R, K]) finder(ctx context.Context, plan QueryPlan[R], keys []K) (func(K) *R, error) {
	if err := e.ready(ctx); err != nil {
		return nil, err
	}
	matches := make(map[K]*R)
	var distinct []K
	for _, key := range keys {
		if _, seen := matches[key]; !seen {
			matches[key] = nil
			distinct = append(distinct, key)
		}
	}
	batchSize := sqlKeysPerQuery
	if len(e.table.keyColumns) == 0 {
		// SQL cannot compare a key that is stored as JSON, so all is read once.
		batchSize = max(len(distinct), 1)
	}
	for batch := range slices.Chunk(distinct, batchSize) {
		records, err := e.query(ctx, e.selectKeys(plan, batch))
		if err != nil {
			return nil, err
		}
		for i := range records {
			matches[e.table.keyOf(&records[i])] = &records[i]
		}
	}
	return func(key K) *R { return matches[key] }, nil
}

func (e *sqlExecutor[R, K]) selectRecords() *sqlStatement {
	statement := &sqlStatement{table: e.table.name}
	statement.write("SELECT ")
	statement.each(len(e.table.columns), ", ", func(i int) {
		if e.absent[i] {
			statement.write("NULL")
		} else {
			statement.column(e.table.columns[i])
		}
	})
	statement.write(" FROM ")
	statement.identifier(e.table.name)
	return statement
}

func (e *sqlExecutor[R, K]) selectKeys(plan QueryPlan[R], keys []K) *sqlStatement {
	statement := e.selectRecords()
	columns := e.table.keyColumns
	if len(columns) == 0 {
		writeSQLPredicates(statement, plan.Predicates)
		return statement
	}
	statement.write(" WHERE (")
	statement.each(len(keys), " OR ", func(i int) {
		values := e.table.keyValues(keys[i])
		statement.each(len(columns), " AND ", func(j int) {
			if values[j] == nil {
				statement.column(columns[j])
				statement.write(" IS NULL")
			} else {
				statement.comparison(FieldRef{Name: columns[j]}, " = ", values[j])
			}
		})
	})
	statement.write(")")
	for _, predicate := range plan.Predicates {
		statement.write(" AND ")
		statement.node(predicate)
	}
	return statement
}

func (e *sqlExecutor[R, K]) query(ctx context.Context, statement *sqlStatement) ([]R, error) {
	if statement.err != nil {
		return nil, e.failure(ctx, statement.err)
	}
	rows, err := e.db.QueryContext(ctx, statement.text.String(), statement.args...)
	if err != nil {
		return nil, e.failure(ctx, err)
	}
	defer rows.Close()

	cursor := newSQLCursor(e.table.columns, e.absent)
	records := []R{}
	for rows.Next() {
		if err := pollContext(ctx, len(records)); err != nil {
			return nil, err
		}
		if err := rows.Scan(cursor.destinations...); err != nil {
			return nil, e.failure(ctx, err)
		}
		records = append(records, e.table.scan(cursor))
		if cursor.err != nil {
			return nil, e.failure(ctx, cursor.err)
		}
	}
	if err := rows.Err(); err != nil {
		return nil, e.failure(ctx, err)
	}
	return records, nil
}

func (e *sqlExecutor[R, K]) ready(ctx context.Context) error {
	if e == nil || e.db == nil {
		return ErrNoMasterData
	}
	return ctx.Err()
}

func (e *sqlExecutor[R, K]) failure(ctx context.Context, err error) error {
	// Drivers report an interrupted query each in its own way.
	if cancelled := ctx.Err(); cancelled != nil {
		return cancelled
	}
	return fmt.Errorf("masterbelt: reading table %s: %w", e.table.name, err)
}
