// The methods of every relation. The plugin copies them for each, with its own
// names in place of TemplateRelation, TemplateRecord and TemplateSource.

package runtime

import (
	"context"
	"iter"
)

// Where keeps the records for which predicate holds.
func (r TemplateRelation) Where(predicate Predicate[TemplateRecord]) TemplateRelation {
	r.stages = r.stages.where(predicate, predicate.condition(nil))
	return r
}

// OrderBy sorts by ordering, in place of any earlier one.
func (r TemplateRelation) OrderBy(ordering Ordering[TemplateRecord]) TemplateRelation {
	r.stages = r.stages.orderBy(ordering, ordering.sortKey(nil))
	return r
}

// ThenBy breaks the ties that the earlier orderings leave.
func (r TemplateRelation) ThenBy(ordering Ordering[TemplateRecord]) TemplateRelation {
	r.stages = r.stages.thenBy(ordering, ordering.sortKey(nil))
	return r
}

// Skip leaves out the first n records, after all filtering and sorting.
func (r TemplateRelation) Skip(n int) TemplateRelation {
	r.stages = r.stages.skip(n)
	return r
}

// Take keeps at most n records, after Skip. A negative n means no limit.
func (r TemplateRelation) Take(n int) TemplateRelation {
	r.stages = r.stages.take(n)
	return r
}

// Plan describes the relation's stages.
func (r TemplateRelation) Plan() QueryPlan[TemplateRecord] {
	return describeStages[TemplateRecord]("TemplateSource", r.stages)
}

// ToSlice returns the records in a new slice.
func (r TemplateRelation) ToSlice(ctx context.Context) ([]TemplateRecord, error) {
	return r.executor(ctx).execute(ctx, r.stages)
}

// Iter yields the records. After a failure it yields one error, and stops.
func (r TemplateRelation) Iter(ctx context.Context) iter.Seq2[TemplateRecord, error] {
	return iterateRecords(ctx, r.ToSlice)
}

// FirstOrDefault returns the first record, and whether there is one.
func (r TemplateRelation) FirstOrDefault(ctx context.Context) (TemplateRecord, bool, error) {
	return firstRecord(r.executor(ctx).execute(ctx, r.stages.limitedToOne()))
}

// Count returns the number of records.
func (r TemplateRelation) Count(ctx context.Context) (int, error) {
	return r.executor(ctx).count(ctx, r.stages)
}

// Any reports whether there is a record.
func (r TemplateRelation) Any(ctx context.Context) (bool, error) {
	count, err := r.executor(ctx).count(ctx, r.stages.limitedToOne())
	return count > 0, err
}
