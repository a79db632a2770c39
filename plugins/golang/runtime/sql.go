// Runs queries in one table of a database.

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
type sqlTable struct {
	name    string
	columns []string
	// composites are the columns that exist only when the export has the
	// option "composites: json".
	composites []string
	// rowID is a name of the row number that no column hides.
	rowID string
	// keyColumns leaves out those of the key that hold JSON.
	keyColumns []string
}

// sqlSource is a table in one database. It never changes once opened.
type sqlSource struct {
	sqlTable
	db SQLDB
	// absent marks the columns that the database leaves out.
	absent []bool
}

func openSQLSource(ctx context.Context, db SQLDB, table sqlTable) (*sqlSource, error) {
	source := &sqlSource{sqlTable: table, db: db, absent: make([]bool, len(table.columns))}
	for _, column := range table.composites {
		var count int64
		const query = "SELECT count(*) FROM pragma_table_info(?) WHERE name = ?"
		if err := db.QueryRowContext(ctx, query, table.name, column).Scan(&count); err != nil {
			return nil, source.failure(ctx, err)
		}
		source.absent[slices.Index(table.columns, column)] = count == 0
	}
	return source, nil
}

func (t *sqlSource) visitRows(ctx context.Context, stages queryStages, visit func(*sqlCursor)) error {
	statement := t.selectColumns()
	statement.where(stages.clauses)
	statement.orderBy(stages.orders, t.rowID)
	statement.window(stages)
	return t.query(ctx, statement, visit)
}

func (t *sqlSource) countRows(ctx context.Context, stages queryStages) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	statement := &sqlStatement{table: t.name}
	statement.write("SELECT count(*) FROM (SELECT 1 FROM ")
	statement.identifier(t.name)
	statement.where(stages.clauses)
	statement.window(stages)
	statement.write(")")
	var count int64
	if err := t.db.QueryRowContext(ctx, statement.text.String(), statement.args...).Scan(&count); err != nil {
		return 0, t.failure(ctx, err)
	}
	return int(count), nil
}

// sqlKeysPerQuery stays well within SQLite's limits on one statement.
const sqlKeysPerQuery = 64

// visitKeys visits the rows that pass the clauses and have one of the keys,
// each given as the values of keyColumns.
func (t *sqlSource) visitKeys(ctx context.Context, clauses []*queryClause, keys [][]any, visit func(*sqlCursor)) error {
	if len(t.keyColumns) == 0 {
		return t.visitRows(ctx, queryStages{clauses: clauses}, visit)
	}
	for batch := range slices.Chunk(keys, sqlKeysPerQuery) {
		statement := t.selectColumns()
		statement.write(" WHERE (")
		statement.each(len(batch), " OR ", func(i int) {
			statement.each(len(t.keyColumns), " AND ", func(j int) {
				if batch[i][j] == nil {
					statement.clause(&queryClause{kind: clauseIsNull, field: t.keyColumns[j]})
				} else {
					statement.comparison(t.keyColumns[j], " = ", batch[i][j])
				}
			})
		})
		statement.write(") AND ")
		statement.junction(clauses, " AND ", "1")
		if err := t.query(ctx, statement, visit); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (t *sqlSource) selectColumns() *sqlStatement {
	statement := &sqlStatement{table: t.name}
	statement.write("SELECT ")
	statement.each(len(t.columns), ", ", func(i int) {
		if t.absent[i] {
			statement.write("NULL")
		} else {
			statement.column(t.columns[i])
		}
	})
	statement.write(" FROM ")
	statement.identifier(t.name)
	return statement
}

func (t *sqlSource) query(ctx context.Context, statement *sqlStatement, visit func(*sqlCursor)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	rows, err := t.db.QueryContext(ctx, statement.text.String(), statement.args...)
	if err != nil {
		return t.failure(ctx, err)
	}
	defer rows.Close()

	cursor := newSQLCursor(t.columns, t.absent)
	for step := 1; rows.Next(); step++ {
		if err := pollContext(ctx, step); err != nil {
			return err
		}
		if err := rows.Scan(cursor.destinations...); err != nil {
			return t.failure(ctx, err)
		}
		if visit(cursor); cursor.err != nil {
			return t.failure(ctx, cursor.err)
		}
	}
	if err := rows.Err(); err != nil {
		return t.failure(ctx, err)
	}
	return nil
}

func (t *sqlSource) failure(ctx context.Context, err error) error {
	// Drivers report an interrupted query each in its own way.
	if cancelled := ctx.Err(); cancelled != nil {
		return cancelled
	}
	return fmt.Errorf("masterbelt: reading table %s: %w", t.name, err)
}
