// Turns the nodes of a plan into SQL with bound parameters.

package runtime

import (
	"fmt"
	"math"
	"reflect"
	"strings"
)

// sqlStatement is a query on one table while it is being written.
type sqlStatement struct {
	table string
	text  strings.Builder
	args  []any
	err   error
}

// sqlNode is a predicate or an ordering.
type sqlNode interface {
	writeSQL(s *sqlStatement)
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

func (s *sqlStatement) node(node any) {
	if node, ok := node.(sqlNode); ok {
		node.writeSQL(s)
		return
	}
	s.err = fmt.Errorf("%T has no SQL form", node)
}

func (s *sqlStatement) comparison(field FieldRef, operator string, value any) {
	s.column(field.Name)
	s.write(operator)
	s.bind(value)
}

// bound writes a range that is open at one end. Without the hint, SQLite would
// rather scan in row order than search an index and sort.
func (s *sqlStatement) bound(field FieldRef, operator string, value any) {
	s.write("likelihood(")
	s.comparison(field, operator, value)
	s.write(", 0.01)")
}

func (s *sqlStatement) window(skip, take int) {
	if skip > 0 || take >= 0 {
		s.write(" LIMIT ")
		s.bind(take)
		s.write(" OFFSET ")
		s.bind(skip)
	}
}

func writeSQLPredicates[R any](s *sqlStatement, predicates []Predicate[R]) {
	if len(predicates) > 0 {
		s.write(" WHERE ")
		writeSQLOperands(s, predicates, " AND ", "1")
	}
}

// writeSQLOperands nests by halves, because SQLite limits an expression's depth.
func writeSQLOperands[R any](s *sqlStatement, operands []Predicate[R], operator, empty string) {
	switch half := len(operands) / 2; len(operands) {
	case 0:
		s.write(empty)
	case 1:
		s.node(operands[0])
	default:
		s.write("(")
		writeSQLOperands(s, operands[:half], operator, empty)
		s.write(operator)
		writeSQLOperands(s, operands[half:], operator, empty)
		s.write(")")
	}
}

func writeSQLMembership[V any](s *sqlStatement, field FieldRef, values []V) {
	s.column(field.Name)
	s.write(" IN (")
	s.each(len(values), ", ", func(i int) { s.bind(values[i]) })
	s.write(")")
}

func (p EqPredicate[R, V]) writeSQL(s *sqlStatement) {
	s.comparison(p.Field, " = ", p.Value)
}

func (p NePredicate[R, V]) writeSQL(s *sqlStatement) {
	s.comparison(p.Field, " IS NOT ", p.Value)
}

func (p LtPredicate[R, V]) writeSQL(s *sqlStatement) {
	s.bound(p.Field, " < ", p.Value)
}

func (p LePredicate[R, V]) writeSQL(s *sqlStatement) {
	s.bound(p.Field, " <= ", p.Value)
}

func (p GtPredicate[R, V]) writeSQL(s *sqlStatement) {
	s.bound(p.Field, " > ", p.Value)
}

func (p GePredicate[R, V]) writeSQL(s *sqlStatement) {
	s.bound(p.Field, " >= ", p.Value)
}

func (p BetweenPredicate[R, V]) writeSQL(s *sqlStatement) {
	s.comparison(p.Field, " BETWEEN ", p.Low)
	s.write(" AND ")
	s.bind(p.High)
}

func (p InPredicate[R, V]) writeSQL(s *sqlStatement) {
	writeSQLMembership(s, p.Field, p.Values)
}

func (p BoolEqPredicate[R]) writeSQL(s *sqlStatement) {
	s.comparison(p.Field, " = ", p.Value)
}

func (p BoolNePredicate[R]) writeSQL(s *sqlStatement) {
	s.comparison(p.Field, " IS NOT ", p.Value)
}

func (p BoolInPredicate[R]) writeSQL(s *sqlStatement) {
	writeSQLMembership(s, p.Field, p.Values)
}

func (p IsNullPredicate[R]) writeSQL(s *sqlStatement) {
	s.column(p.Field.Name)
	s.write(" IS NULL")
}

func (p IsNotNullPredicate[R]) writeSQL(s *sqlStatement) {
	s.column(p.Field.Name)
	s.write(" IS NOT NULL")
}

func (p AndPredicate[R]) writeSQL(s *sqlStatement) {
	writeSQLOperands(s, p.Operands, " AND ", "1")
}

func (p OrPredicate[R]) writeSQL(s *sqlStatement) {
	writeSQLOperands(s, p.Operands, " OR ", "0")
}

func (p NotPredicate[R]) writeSQL(s *sqlStatement) {
	// A comparison with null gives NULL, which NOT alone would leave as it is.
	s.write("NOT coalesce(")
	s.node(p.Operand)
	s.write(", 0)")
}

func (o AscOrdering[R, V]) writeSQL(s *sqlStatement) {
	s.column(o.Field.Name)
}

func (o DescOrdering[R, V]) writeSQL(s *sqlStatement) {
	s.column(o.Field.Name)
	s.write(" DESC")
}
