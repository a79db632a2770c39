// Predicates that are made of other predicates.

package runtime

import (
	"slices"
)

// And holds when all of the operands do, and so when there are none.
func And[R any](operands ...Predicate[R]) Predicate[R] {
	return AndPredicate[R]{Operands: slices.Clone(operands)}
}

// Or holds when any of the operands does, and so not when there are none.
func Or[R any](operands ...Predicate[R]) Predicate[R] {
	return OrPredicate[R]{Operands: slices.Clone(operands)}
}

// Not holds when the operand does not, even if that is because of a null.
func Not[R any](operand Predicate[R]) Predicate[R] {
	return NotPredicate[R]{Operand: operand}
}

// AndPredicate is the node that And builds.
type AndPredicate[R any] struct {
	Operands []Predicate[R]
}

func (p AndPredicate[R]) matcher() recordMatcher[R] {
	return matchAll(p.Operands)
}

// OrPredicate is the node that Or builds.
type OrPredicate[R any] struct {
	Operands []Predicate[R]
}

func (p OrPredicate[R]) matcher() recordMatcher[R] {
	matchers := matchersOf(p.Operands)
	return func(record *R) bool {
		for _, matches := range matchers {
			if matches(record) {
				return true
			}
		}
		return false
	}
}

// NotPredicate is the node that Not builds.
type NotPredicate[R any] struct {
	Operand Predicate[R]
}

func (p NotPredicate[R]) matcher() recordMatcher[R] {
	matches := p.Operand.matcher()
	return func(record *R) bool {
		return !matches(record)
	}
}

func matchAll[R any](predicates []Predicate[R]) recordMatcher[R] {
	matchers := matchersOf(predicates)
	if len(matchers) == 1 {
		return matchers[0]
	}
	return func(record *R) bool {
		for _, matches := range matchers {
			if !matches(record) {
				return false
			}
		}
		return true
	}
}

func matchersOf[R any](predicates []Predicate[R]) []recordMatcher[R] {
	matchers := make([]recordMatcher[R], len(predicates))
	for i, predicate := range predicates {
		matchers[i] = predicate.matcher()
	}
	return matchers
}
