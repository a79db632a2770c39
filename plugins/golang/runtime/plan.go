// The query plan, and the stages that build it.

package runtime

import (
	"slices"
)

// QueryPlan describes what a relation asks for. Its parts apply in the order
// of its fields.
type QueryPlan[R any] struct {
	Source MasterSource
	// Predicates must all hold for a record to be kept.
	Predicates []Predicate[R]
	// Orderings lists the sort keys. Ties keep the order of the import.
	Orderings []Ordering[R]
	// Skip is never negative.
	Skip int
	// Take is negative when there is no limit.
	Take int
}

// MasterSource names the master that a plan starts from, by its path in the
// Masterbelt source.
type MasterSource struct {
	Name string
}

// FieldRef names a field as the Masterbelt source does. In a join, the name
// starts with "left." or "right.".
type FieldRef struct {
	Name string
}

// queryStages is the state of a relation of any type of record. Its zero value
// selects every record, and its methods never change the receiver's slices.
type queryStages struct {
	// predicates and orderings are the nodes behind clauses and orders.
	predicates []any
	orderings  []any
	clauses    []*queryClause
	orders     []*queryOrder
	offset     int
	limit      int
	limited    bool
}

func (s queryStages) where(predicate any, clause *queryClause) queryStages {
	s.predicates = append(slices.Clip(s.predicates), predicate)
	s.clauses = append(slices.Clip(s.clauses), clause)
	return s
}

func (s queryStages) orderBy(ordering any, order *queryOrder) queryStages {
	s.orderings, s.orders = nil, nil
	return s.thenBy(ordering, order)
}

func (s queryStages) thenBy(ordering any, order *queryOrder) queryStages {
	s.orderings = append(slices.Clip(s.orderings), ordering)
	s.orders = append(slices.Clip(s.orders), order)
	return s
}

func (s queryStages) skip(n int) queryStages {
	s.offset = max(n, 0)
	return s
}

func (s queryStages) take(n int) queryStages {
	s.limit, s.limited = n, n >= 0
	return s
}

// keepsAll reports whether the stages leave every record where it is.
func (s queryStages) keepsAll() bool {
	return len(s.clauses) == 0 && len(s.orders) == 0 && s.offset == 0 && !s.limited
}

// limitedToOne returns the stages that stop after the first record.
func (s queryStages) limitedToOne() queryStages {
	if s.limited && s.limit == 0 {
		return s
	}
	return s.take(1)
}

// window returns the part of count records that Skip and Take leave.
func (s queryStages) window(count int) (start, end int) {
	start = min(s.offset, count)
	if s.limited && s.limit < count-start {
		return start, start + s.limit
	}
	return start, count
}

func matchesAll(clauses []*queryClause, record any) bool {
	for _, clause := range clauses {
		if !clause.matches(record) {
			return false
		}
	}
	return true
}

func describeStages[R any](source string, s queryStages) QueryPlan[R] {
	plan := QueryPlan[R]{Source: MasterSource{Name: source}, Skip: s.offset, Take: -1}
	for _, predicate := range s.predicates {
		plan.Predicates = append(plan.Predicates, predicate.(Predicate[R]))
	}
	for _, ordering := range s.orderings {
		plan.Orderings = append(plan.Orderings, ordering.(Ordering[R]))
	}
	if s.limited {
		plan.Take = s.limit
	}
	return plan
}
