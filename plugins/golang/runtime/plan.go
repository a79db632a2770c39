// The query plan, and the stages that build it.

package runtime

import (
	"slices"
)

// QueryPlan describes what a relation asks for. Its parts apply in the order
// of its fields.
type QueryPlan[R any] struct {
	Source SourceRef
	// Predicates must all hold for a record to be kept.
	Predicates []Predicate[R]
	// Orderings lists the sort keys. Ties keep the order of the import.
	Orderings []Ordering[R]
	// Skip is never negative.
	Skip int
	// Take is negative when there is no limit.
	Take int
}

// SourceRef names the master that a plan starts from, as the exports do.
type SourceRef struct {
	Name string
}

// FieldRef names a field as the Masterbelt source does. In a join, the name
// starts with "left." or "right.".
type FieldRef struct {
	Name string
}

// limitedToOne returns the plan that stops after the first record.
func (p QueryPlan[R]) limitedToOne() QueryPlan[R] {
	if p.Take != 0 {
		p.Take = 1
	}
	return p
}

// clone returns a plan that shares no slice with p.
func (p QueryPlan[R]) clone() QueryPlan[R] {
	p.Predicates = slices.Clone(p.Predicates)
	p.Orderings = slices.Clone(p.Orderings)
	return p
}

// queryStages is the state of a relation. Its zero value selects every record,
// and its methods never change the receiver's slices.
type queryStages[R any] struct {
	predicates []Predicate[R]
	orderings  []Ordering[R]
	offset     int
	limit      int
	limited    bool
}

func (s queryStages[R]) where(predicate Predicate[R]) queryStages[R] {
	s.predicates = append(slices.Clip(s.predicates), predicate)
	return s
}

func (s queryStages[R]) orderBy(ordering Ordering[R]) queryStages[R] {
	s.orderings = []Ordering[R]{ordering}
	return s
}

func (s queryStages[R]) thenBy(ordering Ordering[R]) queryStages[R] {
	s.orderings = append(slices.Clip(s.orderings), ordering)
	return s
}

func (s queryStages[R]) skip(n int) queryStages[R] {
	s.offset = max(n, 0)
	return s
}

func (s queryStages[R]) take(n int) queryStages[R] {
	s.limit, s.limited = n, n >= 0
	return s
}

func (s queryStages[R]) plan(source string) QueryPlan[R] {
	plan := QueryPlan[R]{
		Source:     SourceRef{Name: source},
		Predicates: s.predicates,
		Orderings:  s.orderings,
		Skip:       s.offset,
		Take:       -1,
	}
	if s.limited {
		plan.Take = s.limit
	}
	return plan
}
