// The stages and terminals that every relation has, and what they ask of a backend.

import type { Key } from "./keys.js";
import type { Ordering, Predicate, QueryPlan } from "./plan.js";

/** Runs plans over some records. */
export interface RecordSource<R> {
  /** Gives a new array. */
  execute(plan: QueryPlan<R>, signal: AbortSignal): Promise<R[]>;
  count(plan: QueryPlan<R>, signal: AbortSignal): Promise<number>;
}

/** Runs plans over the records of a master. Its lookups heed a plan's predicates and nothing else of it. */
export interface Executor<R> extends RecordSource<R> {
  findByPK(plan: QueryPlan<R>, key: Key, signal: AbortSignal): Promise<R | undefined>;
  /** Gives one result for each referrer, by the key that its `fields` hold. */
  findEachByPK<L>(
    plan: QueryPlan<R>,
    referrers: readonly L[],
    fields: readonly (keyof L)[],
    signal: AbortSignal,
  ): Promise<(R | undefined)[]>;
}

/** A query that has not run yet. It holds no data, and a stage never changes it. */
export abstract class Relation<R, Fields, Self, Data> {
  readonly plan: QueryPlan<R>;
  private readonly fields: Fields;

  constructor(plan: QueryPlan<R>, fields: Fields) {
    this.plan = plan;
    this.fields = fields;
  }

  protected abstract withPlan(plan: QueryPlan<R>): Self;

  protected abstract recordsIn(data: Data): RecordSource<R>;

  /** Keeps the records that pass. */
  where(predicate: (fields: Fields) => Predicate<R>): Self {
    return this.withPlan(this.plan.withWhere(predicate(this.fields)));
  }

  /** Replaces the sort keys. */
  orderBy(ordering: (fields: Fields) => Ordering<R>): Self {
    return this.withPlan(this.plan.withOrderBy(ordering(this.fields)));
  }

  /** Adds a sort key that breaks ties. */
  thenBy(ordering: (fields: Fields) => Ordering<R>): Self {
    return this.withPlan(this.plan.withThenBy(ordering(this.fields)));
  }

  /** Leaves out the first records, after filtering and sorting. */
  skip(count: number): Self {
    return this.withPlan(this.plan.withSkip(count));
  }

  /** Limits the records that `skip` leaves. A negative count means no limit. */
  take(count: number): Self {
    return this.withPlan(this.plan.withTake(count));
  }

  async toArray(data: Data, signal: AbortSignal): Promise<R[]> {
    return this.recordsIn(data).execute(this.plan, signal);
  }

  async firstOrDefault(data: Data, signal: AbortSignal): Promise<R | undefined> {
    const [first] = await this.recordsIn(data).execute(limitedToOne(this.plan), signal);
    return first;
  }

  async count(data: Data, signal: AbortSignal): Promise<number> {
    return this.recordsIn(data).count(this.plan, signal);
  }

  async any(data: Data, signal: AbortSignal): Promise<boolean> {
    return (await this.recordsIn(data).count(limitedToOne(this.plan), signal)) > 0;
  }
}

function limitedToOne<R>(plan: QueryPlan<R>): QueryPlan<R> {
  return plan.take === 0 ? plan : plan.withTake(1);
}
