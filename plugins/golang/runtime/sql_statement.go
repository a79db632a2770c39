// Turns the nodes of a plan into SQL with bound parameters.

package runtime

import (
	"math"
	"reflect"
	"strings"
)

// sqlStatement is a query on one table while it is being written.
type sqlStatement struct {
	table string
	text  strings.Builder
	args  []any
}

func (s *sqlStatement) write(text string) {
	s.text.WriteString(text)
}

func (s *sqlStatement) identifier(name string) {
	s.write(`"`)
	s.write(strings.ReplaceAll(name, `"`, `""`))
	s.write(`"`)
}

// column names the table too. Without that, SQLite would take the name of a
// missing column for a string.
func (s *sqlStatement) column(name string) {
	s.identifier(s.table)
	s.write(".")
	s.identifier(name)
}

// bind adds a parameter as an int64, a float64 or a string.
func (s *sqlStatement) bind(arg any) {
	switch value := reflect.ValueOf(arg); {
	case value.CanInt():
		arg = value.Int()
	case value.CanUint() && value.Uint() > math.MaxInt64:
		// SQLite has no such integer. As a real it exceeds all that it has.
		arg = float64(value.Uint())
	case value.CanUint():
		arg = int64(value.Uint())
	case arg == true:
		arg = int64(1)
	case arg == false:
		arg = int64(0)
	}
	s.write("?")
	s.args = append(s.args, arg)
}

func (s *sqlStatement) each(count int, separator string, write func(i int)) {
	for i := range count {
		if i > 0 {
			s.write(separator)
		}
		write(i)
	}
}

func (s *sqlStatement) comparison(column, operator string, value any) {
	s.column(column)
	s.write(operator)
	s.bind(value)
}

func (s *sqlStatement) where(clauses []*queryClause) {
	if len(clauses) > 0 {
		s.write(" WHERE ")
		s.junction(clauses, " AND ", "1")
	}
}

func (s *sqlStatement) clause(c *queryClause) {
	switch c.kind {
	case clauseEq:
		s.comparison(c.field, " = ", c.values[0])
	case clauseNe:
		// SQLite would take NaN for NULL, which a null field does not differ from.
		if value, ok := c.values[0].(float64); ok && math.IsNaN(value) {
			s.write("1")
			break
		}
		s.comparison(c.field, " IS NOT ", c.values[0])
	case clauseLt:
		s.bound(c, " < ")
	case clauseLe:
		s.bound(c, " <= ")
	case clauseGt:
		s.bound(c, " > ")
	case clauseGe:
		s.bound(c, " >= ")
	case clauseBetween:
		s.comparison(c.field, " BETWEEN ", c.values[0])
		s.write(" AND ")
		s.bind(c.values[1])
	case clauseIn:
		s.column(c.field)
		s.write(" IN (")
		s.each(len(c.values), ", ", func(i int) { s.bind(c.values[i]) })
		s.write(")")
	case clauseIsNull:
		s.column(c.field)
		s.write(" IS NULL")
	case clauseIsNotNull:
		s.column(c.field)
		s.write(" IS NOT NULL")
	case clauseAnd:
		s.junction(c.operands, " AND ", "1")
	case clauseOr:
		s.junction(c.operands, " OR ", "0")
	case clauseNot:
		// A comparison with null gives NULL, which NOT alone would leave as it is.
		s.write("NOT coalesce(")
		s.clause(c.operands[0])
		s.write(", 0)")
	}
}

// bound writes a range that is open at one end. Without the hint, SQLite would
// rather scan in row order than search an index and sort.
func (s *sqlStatement) bound(c *queryClause, operator string) {
	s.write("likelihood(")
	s.comparison(c.field, operator, c.values[0])
	s.write(", 0.01)")
}

// junction nests by halves, because SQLite limits the depth of an expression.
func (s *sqlStatement) junction(operands []*queryClause, operator, empty string) {
	switch half := len(operands) / 2; len(operands) {
	case 0:
		s.write(empty)
	case 1:
		s.clause(operands[0])
	default:
		s.write("(")
		s.junction(operands[:half], operator, empty)
		s.write(operator)
		s.junction(operands[half:], operator, empty)
		s.write(")")
	}
}

func (s *sqlStatement) orderBy(orders []*queryOrder, rowID string) {
	s.write(" ORDER BY ")
	for _, order := range orders {
		s.column(order.field)
		if order.descending {
			s.write(" DESC")
		}
		s.write(", ")
	}
	s.column(rowID)
}

func (s *sqlStatement) window(stages queryStages) {
	if stages.offset == 0 && !stages.limited {
		return
	}
	s.write(" LIMIT ")
	if stages.limited {
		s.bind(stages.limit)
	} else {
		s.write("-1")
	}
	s.write(" OFFSET ")
	s.bind(stages.offset)
}
