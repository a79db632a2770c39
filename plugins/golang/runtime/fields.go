// Field handles, which build the nodes of a plan.

package runtime

import (
	"cmp"
)

// OrderedField builds predicates and orderings on a number, string or enum
// field of R.
type OrderedField[R any, V cmp.Ordered] struct {
	field fieldAccess[V]
}

// Eq holds when the field equals value.
func (f OrderedField[R, V]) Eq(value V) Predicate[R] {
	return EqPredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: equalityClause(f.field, clauseEq, value)}}
}

// Ne holds when the field is null or differs from value.
func (f OrderedField[R, V]) Ne(value V) Predicate[R] {
	return NePredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: equalityClause(f.field, clauseNe, value)}}
}

// Lt holds when the field is less than value.
func (f OrderedField[R, V]) Lt(value V) Predicate[R] {
	return LtPredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: rangeClause(f.field, clauseLt, value)}}
}

// Le holds when the field is at most value.
func (f OrderedField[R, V]) Le(value V) Predicate[R] {
	return LePredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: rangeClause(f.field, clauseLe, value)}}
}

// Gt holds when the field is greater than value.
func (f OrderedField[R, V]) Gt(value V) Predicate[R] {
	return GtPredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: rangeClause(f.field, clauseGt, value)}}
}

// Ge holds when the field is at least value.
func (f OrderedField[R, V]) Ge(value V) Predicate[R] {
	return GePredicate[R, V]{f.field.ref, value, predicateNode[R]{clause: rangeClause(f.field, clauseGe, value)}}
}

// In holds when the field is one of values.
func (f OrderedField[R, V]) In(values ...V) Predicate[R] {
	values, clause := membershipClause(f.field, values)
	return InPredicate[R, V]{f.field.ref, values, predicateNode[R]{clause: clause}}
}

// Between holds when the field is at least low and at most high.
func (f OrderedField[R, V]) Between(low, high V) Predicate[R] {
	clause := rangeClause(f.field, clauseBetween, low, high)
	return BetweenPredicate[R, V]{f.field.ref, low, high, predicateNode[R]{clause: clause}}
}

// Asc puts the least value first.
func (f OrderedField[R, V]) Asc() Ordering[R] {
	return AscOrdering[R, V]{f.field.ref, orderingNode[R]{order: fieldOrder(f.field, false)}}
}

// Desc puts the greatest value first.
func (f OrderedField[R, V]) Desc() Ordering[R] {
	return DescOrdering[R, V]{f.field.ref, orderingNode[R]{order: fieldOrder(f.field, true)}}
}

// BoolField builds predicates on a bool field of R.
type BoolField[R any] struct {
	field fieldAccess[bool]
}

// Eq holds when the field equals value.
func (f BoolField[R]) Eq(value bool) Predicate[R] {
	return BoolEqPredicate[R]{f.field.ref, value, predicateNode[R]{clause: equalityClause(f.field, clauseEq, value)}}
}

// Ne holds when the field is null or differs from value.
func (f BoolField[R]) Ne(value bool) Predicate[R] {
	return BoolNePredicate[R]{f.field.ref, value, predicateNode[R]{clause: equalityClause(f.field, clauseNe, value)}}
}

// In holds when the field is one of values.
func (f BoolField[R]) In(values ...bool) Predicate[R] {
	values, clause := membershipClause(f.field, values)
	return BoolInPredicate[R]{f.field.ref, values, predicateNode[R]{clause: clause}}
}

// NullableOrderedField is an OrderedField that may be null.
type NullableOrderedField[R any, V cmp.Ordered] struct {
	OrderedField[R, V]
}

// IsNull holds when the field is null.
func (f NullableOrderedField[R, V]) IsNull() Predicate[R] {
	return IsNullPredicate[R]{f.field.ref, predicateNode[R]{clause: nullClause(f.field, clauseIsNull)}}
}

// IsNotNull holds when the field has a value.
func (f NullableOrderedField[R, V]) IsNotNull() Predicate[R] {
	return IsNotNullPredicate[R]{f.field.ref, predicateNode[R]{clause: nullClause(f.field, clauseIsNotNull)}}
}

// NullableBoolField is a BoolField that may be null.
type NullableBoolField[R any] struct {
	BoolField[R]
}

// IsNull holds when the field is null.
func (f NullableBoolField[R]) IsNull() Predicate[R] {
	return IsNullPredicate[R]{f.field.ref, predicateNode[R]{clause: nullClause(f.field, clauseIsNull)}}
}

// IsNotNull holds when the field has a value.
func (f NullableBoolField[R]) IsNotNull() Predicate[R] {
	return IsNotNullPredicate[R]{f.field.ref, predicateNode[R]{clause: nullClause(f.field, clauseIsNotNull)}}
}
