// The sort keys of a plan.

package runtime

import (
	"cmp"
)

// Ordering is a sort key for records of type R. Null is less than any value,
// and strings compare by code point.
type Ordering[R any] interface {
	compare(a, b *R) int
}

// AscOrdering puts the least value of the field first.
type AscOrdering[R any, V cmp.Ordered] struct {
	Field FieldRef
	get   fieldGetter[R, V]
}

func (o AscOrdering[R, V]) compare(a, b *R) int {
	return compareFields(o.get, a, b)
}

// DescOrdering puts the greatest value of the field first.
type DescOrdering[R any, V cmp.Ordered] struct {
	Field FieldRef
	get   fieldGetter[R, V]
}

func (o DescOrdering[R, V]) compare(a, b *R) int {
	return compareFields(o.get, b, a)
}

func compareFields[R any, V cmp.Ordered](get fieldGetter[R, V], a, b *R) int {
	left, hasLeft := get(a)
	right, hasRight := get(b)
	switch {
	case hasLeft && hasRight:
		return cmp.Compare(left, right)
	case hasLeft:
		return 1
	case hasRight:
		return -1
	default:
		return 0
	}
}
