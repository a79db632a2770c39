// The nodes of a plan. Their exported fields describe them, and changing those
// changes no query.

package runtime

import (
	"cmp"
	"slices"
)

// Predicate is a condition on records of type R. A field that is null fails
// every comparison but Ne.
type Predicate[R any] interface {
	// The parameter only ties the interface to R.
	condition(*R) *queryClause
}

// Ordering is a sort key for records of type R. Null is less than any value,
// and strings compare by code point.
type Ordering[R any] interface {
	sortKey(*R) *queryOrder
}

// predicateNode and orderingNode cannot be compared, so Go need not compile an
// equality for each of the many types of node.
type predicateNode[R any] struct {
	_      [0]func()
	clause *queryClause
}

func (n predicateNode[R]) condition(*R) *queryClause {
	return n.clause
}

type orderingNode[R any] struct {
	_     [0]func()
	order *queryOrder
}

func (n orderingNode[R]) sortKey(*R) *queryOrder {
	return n.order
}

func clausesOf[R any](predicates []Predicate[R]) []*queryClause {
	clauses := make([]*queryClause, len(predicates))
	for i, predicate := range predicates {
		clauses[i] = predicate.condition(nil)
	}
	return clauses
}

// And holds when all of the operands do, and so when there are none.
func And[R any](operands ...Predicate[R]) Predicate[R] {
	return AndPredicate[R]{slices.Clone(operands), predicateNode[R]{clause: junctionClause(clauseAnd, clausesOf(operands))}}
}

// Or holds when any of the operands does, and so not when there are none.
func Or[R any](operands ...Predicate[R]) Predicate[R] {
	return OrPredicate[R]{slices.Clone(operands), predicateNode[R]{clause: junctionClause(clauseOr, clausesOf(operands))}}
}

// Not holds when the operand does not, even if that is because of a null.
func Not[R any](operand Predicate[R]) Predicate[R] {
	return NotPredicate[R]{operand, predicateNode[R]{clause: negationClause(operand.condition(nil))}}
}

// AndPredicate is the node that And builds.
type AndPredicate[R any] struct {
	Operands []Predicate[R]
	predicateNode[R]
}

// OrPredicate is the node that Or builds.
type OrPredicate[R any] struct {
	Operands []Predicate[R]
	predicateNode[R]
}

// NotPredicate is the node that Not builds.
type NotPredicate[R any] struct {
	Operand Predicate[R]
	predicateNode[R]
}

// EqPredicate holds when the field equals Value.
type EqPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// NePredicate holds when the field is null or differs from Value.
type NePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// LtPredicate holds when the field is less than Value.
type LtPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// LePredicate holds when the field is at most Value.
type LePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// GtPredicate holds when the field is greater than Value.
type GtPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// GePredicate holds when the field is at least Value.
type GePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	predicateNode[R]
}

// BetweenPredicate holds when the field is at least Low and at most High.
type BetweenPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Low   V
	High  V
	predicateNode[R]
}

// InPredicate holds when the field is one of Values.
type InPredicate[R any, V cmp.Ordered] struct {
	Field  FieldRef
	Values []V
	predicateNode[R]
}

// BoolEqPredicate holds when the field equals Value.
type BoolEqPredicate[R any] struct {
	Field FieldRef
	Value bool
	predicateNode[R]
}

// BoolNePredicate holds when the field is null or differs from Value.
type BoolNePredicate[R any] struct {
	Field FieldRef
	Value bool
	predicateNode[R]
}

// BoolInPredicate holds when the field is one of Values.
type BoolInPredicate[R any] struct {
	Field  FieldRef
	Values []bool
	predicateNode[R]
}

// IsNullPredicate holds when the field is null.
type IsNullPredicate[R any] struct {
	Field FieldRef
	predicateNode[R]
}

// IsNotNullPredicate holds when the field has a value.
type IsNotNullPredicate[R any] struct {
	Field FieldRef
	predicateNode[R]
}

// AscOrdering puts the least value of the field first.
type AscOrdering[R any, V cmp.Ordered] struct {
	Field FieldRef
	orderingNode[R]
}

// DescOrdering puts the greatest value of the field first.
type DescOrdering[R any, V cmp.Ordered] struct {
	Field FieldRef
	orderingNode[R]
}
