// The query plan.

/** Names the master that a plan starts from. */
export class MasterSource {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** Names a field as the Masterbelt source does. In a join, the name starts with `left.` or `right.`. */
export class FieldRef {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** A test of a record. */
export interface Predicate<R> {
  readonly evaluate: (record: R) => boolean;
}

/** A sort key. */
export interface Ordering<R> {
  readonly compare: (a: R, b: R) => number;
}

/** What a relation asks for. Its parts apply in the order of its fields. */
export class QueryPlan<R> {
  readonly source: MasterSource;
  /** All must hold for a record to be kept. */
  readonly predicates: readonly Predicate<R>[];
  /** Ties keep the order of the import. */
  readonly orderings: readonly Ordering<R>[];
  /** Never negative. */
  readonly skip: number;
  /** Negative when there is no limit. */
  readonly take: number;

  constructor(
    source: MasterSource,
    predicates: readonly Predicate<R>[] = [],
    orderings: readonly Ordering<R>[] = [],
    skip: number = 0,
    take: number = -1,
  ) {
    this.source = source;
    this.predicates = predicates;
    this.orderings = orderings;
    this.skip = Math.max(wholeCount(skip), 0);
    this.take = wholeCount(take);
  }

  withWhere(predicate: Predicate<R>): QueryPlan<R> {
    return new QueryPlan(this.source, [...this.predicates, predicate], this.orderings, this.skip, this.take);
  }

  withOrderBy(ordering: Ordering<R>): QueryPlan<R> {
    return new QueryPlan(this.source, this.predicates, [ordering], this.skip, this.take);
  }

  withThenBy(ordering: Ordering<R>): QueryPlan<R> {
    return new QueryPlan(this.source, this.predicates, [...this.orderings, ordering], this.skip, this.take);
  }

  withSkip(count: number): QueryPlan<R> {
    return new QueryPlan(this.source, this.predicates, this.orderings, count, this.take);
  }

  withTake(count: number): QueryPlan<R> {
    return new QueryPlan(this.source, this.predicates, this.orderings, this.skip, count);
  }
}

/** Backends would each round a fraction in their own way. */
function wholeCount(count: number): number {
  if (Math.trunc(count) !== count) {
    throw new RangeError(`masterbelt: skip and take need a whole number, not ${count}`);
  }
  return Math.min(Math.max(count, -1), Number.MAX_SAFE_INTEGER);
}
