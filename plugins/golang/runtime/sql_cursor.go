// Turns the columns of a row into fields, without ever rounding.

package runtime

import (
	"fmt"
	"math"
)

// sqlCursor holds the current row of a query, and the first error in it.
type sqlCursor struct {
	columns      []string
	absent       []bool
	values       []any
	destinations []any
	err          error
}

func newSQLCursor(columns []string, absent []bool) *sqlCursor {
	row := &sqlCursor{columns: columns, absent: absent, values: make([]any, len(columns))}
	for i := range row.values {
		row.destinations = append(row.destinations, &row.values[i])
	}
	return row
}

func (row *sqlCursor) isNull(column int) bool {
	return row.values[column] == nil
}

func (row *sqlCursor) fail(column int, err error) {
	if row.err == nil {
		row.err = fmt.Errorf("column %s: %w", row.columns[column], err)
	}
}

func (row *sqlCursor) refuse(column int, field any) {
	if row.isNull(column) {
		row.fail(column, fmt.Errorf("NULL is not a value of %T", field))
	} else {
		row.fail(column, fmt.Errorf("%#v is not a value of %T", row.values[column], field))
	}
}

func scanInteger[T anyInteger](row *sqlCursor, column int) T {
	stored, ok := row.values[column].(int64)
	value, fits := narrowInteger[T](stored)
	if !ok || !fits {
		row.refuse(column, value)
	}
	return value
}

func scanEnum[T anyEnum](row *sqlCursor, column int) T {
	value := scanInteger[T](row, column)
	if !value.isVariant() {
		row.refuse(column, value)
	}
	return value
}

func scanBool(row *sqlCursor, column int) bool {
	stored, ok := row.values[column].(int64)
	if !ok || stored != 0 && stored != 1 {
		row.refuse(column, false)
	}
	return stored == 1
}

func scanFloat(row *sqlCursor, column int) float64 {
	value, ok := row.values[column].(float64)
	if !ok || math.IsInf(value, 0) {
		row.refuse(column, value)
	}
	return value
}

func scanString(row *sqlCursor, column int) string {
	switch value := row.values[column].(type) {
	case string:
		return value
	case []byte:
		return string(value)
	}
	row.refuse(column, "")
	return ""
}

// sqlNullable returns the value of a nullable key, whose union wraps it in W.
func sqlNullable[W ~struct{ Value V }, V any](union any) any {
	if value, ok := unwrapMember[W](union); ok {
		return value
	}
	return nil
}
