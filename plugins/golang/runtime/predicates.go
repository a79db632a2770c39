// The nodes of a plan, and what each means for a record in memory.

package runtime

import (
	"cmp"
	"slices"
)

// Predicate is a condition on records of type R. A field that is null fails
// every comparison but Ne.
type Predicate[R any] interface {
	matcher() recordMatcher[R]
}

type recordMatcher[R any] func(record *R) bool

// fieldGetter returns a record's field, and false when that is null.
type fieldGetter[R, V any] func(record *R) (V, bool)

// EqPredicate holds when the field equals Value.
type EqPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p EqPredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value == p.Value
	}
}

// NePredicate holds when the field is null or differs from Value.
type NePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p NePredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return !ok || value != p.Value
	}
}

// LtPredicate holds when the field is less than Value.
type LtPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p LtPredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value < p.Value
	}
}

// LePredicate holds when the field is at most Value.
type LePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p LePredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value <= p.Value
	}
}

// GtPredicate holds when the field is greater than Value.
type GtPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p GtPredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value > p.Value
	}
}

// GePredicate holds when the field is at least Value.
type GePredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Value V
	get   fieldGetter[R, V]
}

func (p GePredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value >= p.Value
	}
}

// BetweenPredicate holds when the field is at least Low and at most High.
type BetweenPredicate[R any, V cmp.Ordered] struct {
	Field FieldRef
	Low   V
	High  V
	get   fieldGetter[R, V]
}

func (p BetweenPredicate[R, V]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && p.Low <= value && value <= p.High
	}
}

// InPredicate holds when the field is one of Values.
type InPredicate[R any, V cmp.Ordered] struct {
	Field  FieldRef
	Values []V
	get    fieldGetter[R, V]
}

func (p InPredicate[R, V]) matcher() recordMatcher[R] {
	return matchAnyOf(p.get, p.Values)
}

// BoolEqPredicate holds when the field equals Value.
type BoolEqPredicate[R any] struct {
	Field FieldRef
	Value bool
	get   fieldGetter[R, bool]
}

func (p BoolEqPredicate[R]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return ok && value == p.Value
	}
}

// BoolNePredicate holds when the field is null or differs from Value.
type BoolNePredicate[R any] struct {
	Field FieldRef
	Value bool
	get   fieldGetter[R, bool]
}

func (p BoolNePredicate[R]) matcher() recordMatcher[R] {
	return func(record *R) bool {
		value, ok := p.get(record)
		return !ok || value != p.Value
	}
}

// BoolInPredicate holds when the field is one of Values.
type BoolInPredicate[R any] struct {
	Field  FieldRef
	Values []bool
	get    fieldGetter[R, bool]
}

func (p BoolInPredicate[R]) matcher() recordMatcher[R] {
	return matchAnyOf(p.get, p.Values)
}

// IsNullPredicate holds when the field is null.
type IsNullPredicate[R any] struct {
	Field FieldRef
	test  recordMatcher[R]
}

func (p IsNullPredicate[R]) matcher() recordMatcher[R] {
	return p.test
}

// IsNotNullPredicate holds when the field is not null.
type IsNotNullPredicate[R any] struct {
	Field FieldRef
	test  recordMatcher[R]
}

func (p IsNotNullPredicate[R]) matcher() recordMatcher[R] {
	return p.test
}

func matchAnyOf[R any, V comparable](get fieldGetter[R, V], values []V) recordMatcher[R] {
	const longestScan = 16
	if len(values) <= longestScan {
		return func(record *R) bool {
			value, ok := get(record)
			return ok && slices.Contains(values, value)
		}
	}
	set := make(map[V]bool, len(values))
	for _, value := range values {
		set[value] = true
	}
	return func(record *R) bool {
		value, ok := get(record)
		return ok && set[value]
	}
}
