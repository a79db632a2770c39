// Field handles, which build the nodes of a plan.

package runtime

import (
	"cmp"
	"slices"
)

// OrderedField builds predicates and orderings on a number, string or enum
// field of R.
type OrderedField[R any, V cmp.Ordered] struct {
	ref FieldRef
	get fieldGetter[R, V]
}

// Eq holds when the field equals value.
func (f OrderedField[R, V]) Eq(value V) Predicate[R] {
	return EqPredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// Ne holds when the field is null or differs from value.
func (f OrderedField[R, V]) Ne(value V) Predicate[R] {
	return NePredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// Lt holds when the field is less than value.
func (f OrderedField[R, V]) Lt(value V) Predicate[R] {
	return LtPredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// Le holds when the field is at most value.
func (f OrderedField[R, V]) Le(value V) Predicate[R] {
	return LePredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// Gt holds when the field is greater than value.
func (f OrderedField[R, V]) Gt(value V) Predicate[R] {
	return GtPredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// Ge holds when the field is at least value.
func (f OrderedField[R, V]) Ge(value V) Predicate[R] {
	return GePredicate[R, V]{Field: f.ref, Value: value, get: f.get}
}

// In holds when the field is one of values.
func (f OrderedField[R, V]) In(values ...V) Predicate[R] {
	return InPredicate[R, V]{Field: f.ref, Values: slices.Clone(values), get: f.get}
}

// Between holds when the field is at least low and at most high.
func (f OrderedField[R, V]) Between(low, high V) Predicate[R] {
	return BetweenPredicate[R, V]{Field: f.ref, Low: low, High: high, get: f.get}
}

// Asc puts the least value first.
func (f OrderedField[R, V]) Asc() Ordering[R] {
	return AscOrdering[R, V]{Field: f.ref, get: f.get}
}

// Desc puts the greatest value first.
func (f OrderedField[R, V]) Desc() Ordering[R] {
	return DescOrdering[R, V]{Field: f.ref, get: f.get}
}

// BoolField builds predicates on a bool field of R.
type BoolField[R any] struct {
	ref FieldRef
	get fieldGetter[R, bool]
}

// Eq holds when the field equals value.
func (f BoolField[R]) Eq(value bool) Predicate[R] {
	return BoolEqPredicate[R]{Field: f.ref, Value: value, get: f.get}
}

// Ne holds when the field is null or differs from value.
func (f BoolField[R]) Ne(value bool) Predicate[R] {
	return BoolNePredicate[R]{Field: f.ref, Value: value, get: f.get}
}

// In holds when the field is one of values.
func (f BoolField[R]) In(values ...bool) Predicate[R] {
	return BoolInPredicate[R]{Field: f.ref, Values: slices.Clone(values), get: f.get}
}

// NullableOrderedField is an OrderedField that may be null.
type NullableOrderedField[R any, V cmp.Ordered] struct {
	OrderedField[R, V]
}

// IsNull holds when the field is null.
func (f NullableOrderedField[R, V]) IsNull() Predicate[R] {
	return IsNullPredicate[R]{Field: f.ref, test: matchPresence(f.get, false)}
}

// IsNotNull holds when the field has a value.
func (f NullableOrderedField[R, V]) IsNotNull() Predicate[R] {
	return IsNotNullPredicate[R]{Field: f.ref, test: matchPresence(f.get, true)}
}

// NullableBoolField is a BoolField that may be null.
type NullableBoolField[R any] struct {
	BoolField[R]
}

// IsNull holds when the field is null.
func (f NullableBoolField[R]) IsNull() Predicate[R] {
	return IsNullPredicate[R]{Field: f.ref, test: matchPresence(f.get, false)}
}

// IsNotNull holds when the field has a value.
func (f NullableBoolField[R]) IsNotNull() Predicate[R] {
	return IsNotNullPredicate[R]{Field: f.ref, test: matchPresence(f.get, true)}
}

func matchPresence[R, V any](get fieldGetter[R, V], present bool) recordMatcher[R] {
	return func(record *R) bool {
		_, ok := get(record)
		return ok == present
	}
}

// recordPart finds a record of type P in a row of type R: the row itself, or
// one side of a join.
type recordPart[R, P any] struct {
	prefix string
	of     func(row *R) *P
}

func wholeRecord[R any]() recordPart[R, R] {
	return recordPart[R, R]{of: func(row *R) *R { return row }}
}

func leftRecord[R, P any](of func(row *R) *P) recordPart[R, P] {
	return recordPart[R, P]{prefix: "left.", of: of}
}

func rightRecord[R, P any](of func(row *R) *P) recordPart[R, P] {
	return recordPart[R, P]{prefix: "right.", of: of}
}

func orderedField[R, P any, V cmp.Ordered](part recordPart[R, P], name string, get func(*P) V) OrderedField[R, V] {
	return OrderedField[R, V]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row *R) (V, bool) { return get(part.of(row)), true },
	}
}

func boolField[R, P any](part recordPart[R, P], name string, get func(*P) bool) BoolField[R] {
	return BoolField[R]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row *R) (bool, bool) { return get(part.of(row)), true },
	}
}

// nullableField takes W, the wrapper that the field's union has for a value.
func nullableField[W ~struct{ Value V }, V cmp.Ordered, R, P any](part recordPart[R, P], name string, get func(*P) any) NullableOrderedField[R, V] {
	return NullableOrderedField[R, V]{OrderedField[R, V]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row *R) (V, bool) { return unwrapMember[W](get(part.of(row))) },
	}}
}

func nullableBoolField[W ~struct{ Value bool }, R, P any](part recordPart[R, P], name string, get func(*P) any) NullableBoolField[R] {
	return NullableBoolField[R]{BoolField[R]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row *R) (bool, bool) { return unwrapMember[W](get(part.of(row))) },
	}}
}

func unwrapMember[W ~struct{ Value V }, V any](union any) (V, bool) {
	wrapper, ok := union.(W)
	return struct{ Value V }(wrapper).Value, ok
}
