// What the nodes of a plan mean.

package runtime

import (
	"cmp"
	"slices"
)

// The clauses and orders below take a record of any type, as a pointer in an
// any, and are not inlined. That way Go compiles them once, and not again for
// each master.

type clauseKind int

const (
	clauseEq clauseKind = iota
	clauseNe
	clauseLt
	clauseLe
	clauseGt
	clauseGe
	clauseBetween
	clauseIn
	clauseIsNull
	clauseIsNotNull
	clauseAnd
	clauseOr
	clauseNot
)

// queryClause is a predicate on any type of record.
type queryClause struct {
	kind     clauseKind
	field    string
	values   []any
	operands []*queryClause
	matches  func(record any) bool
}

// queryOrder is an ordering of any type of record.
type queryOrder struct {
	field      string
	descending bool
	compare    func(a, b any) int
}

// fieldAccess finds a field in a record. Its get returns false for null.
type fieldAccess[V any] struct {
	ref FieldRef
	get func(record any) (V, bool)
}

// fieldClause holds where test does, and for null as ifNull says.
func fieldClause[V any](f fieldAccess[V], kind clauseKind, values []V, ifNull bool, test func(V) bool) *queryClause {
	clause := &queryClause{kind: kind, field: f.ref.Name, values: make([]any, len(values))}
	for i, value := range values {
		clause.values[i] = value
	}
	clause.matches = func(record any) bool {
		if value, ok := f.get(record); ok {
			return test(value)
		}
		return ifNull
	}
	return clause
}

//go:noinline
func equalityClause[V comparable](f fieldAccess[V], kind clauseKind, operand V) *queryClause {
	negated := kind == clauseNe
	return fieldClause(f, kind, []V{operand}, negated, func(value V) bool { return (value == operand) != negated })
}

//go:noinline
func rangeClause[V cmp.Ordered](f fieldAccess[V], kind clauseKind, bounds ...V) *queryClause {
	return fieldClause(f, kind, bounds, false, func(value V) bool {
		switch kind {
		case clauseLt:
			return value < bounds[0]
		case clauseLe:
			return value <= bounds[0]
		case clauseGt:
			return value > bounds[0]
		case clauseGe:
			return value >= bounds[0]
		default:
			return bounds[0] <= value && value <= bounds[1]
		}
	})
}

// membershipClause also returns a copy of values.
//
//go:noinline
func membershipClause[V comparable](f fieldAccess[V], values []V) ([]V, *queryClause) {
	set := make(map[V]bool, len(values))
	for _, value := range values {
		set[value] = true
	}
	return slices.Clone(values), fieldClause(f, clauseIn, values, false, func(value V) bool { return set[value] })
}

//go:noinline
func nullClause[V any](f fieldAccess[V], kind clauseKind) *queryClause {
	return fieldClause(f, kind, nil, kind == clauseIsNull, func(V) bool { return kind == clauseIsNotNull })
}

// junctionClause is an "and" or an "or".
//
//go:noinline
func junctionClause(kind clauseKind, operands []*queryClause) *queryClause {
	decisive := kind == clauseOr
	return &queryClause{kind: kind, operands: operands, matches: func(record any) bool {
		for _, operand := range operands {
			if operand.matches(record) == decisive {
				return decisive
			}
		}
		return !decisive
	}}
}

//go:noinline
func negationClause(operand *queryClause) *queryClause {
	matches := func(record any) bool { return !operand.matches(record) }
	return &queryClause{kind: clauseNot, operands: []*queryClause{operand}, matches: matches}
}

//go:noinline
func fieldOrder[V cmp.Ordered](f fieldAccess[V], descending bool) *queryOrder {
	return &queryOrder{field: f.ref.Name, descending: descending, compare: func(a, b any) int {
		if descending {
			a, b = b, a
		}
		left, hasLeft := f.get(a)
		right, hasRight := f.get(b)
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
	}}
}

// recordPart finds a record in a row: the row itself, or one side of a join.
type recordPart struct {
	prefix string
	of     func(row any) any
}

func wholeRecord() recordPart {
	return recordPart{of: func(row any) any { return row }}
}

//go:noinline
func plainField[P, V any](part recordPart, name string, get func(*P) V) fieldAccess[V] {
	return fieldAccess[V]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row any) (V, bool) { return get(part.of(row).(*P)), true },
	}
}

// nullableField takes W, the wrapper that the field's union has for a value.
//
//go:noinline
func nullableField[W ~struct{ Value V }, V, P any](part recordPart, name string, get func(*P) any) fieldAccess[V] {
	return fieldAccess[V]{
		ref: FieldRef{Name: part.prefix + name},
		get: func(row any) (V, bool) { return unwrapMember[W](get(part.of(row).(*P))) },
	}
}

func unwrapMember[W ~struct{ Value V }, V any](union any) (V, bool) {
	wrapper, ok := union.(W)
	return struct{ Value V }(wrapper).Value, ok
}
