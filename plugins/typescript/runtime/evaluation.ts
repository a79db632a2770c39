// Runs plans over arrays: those of projections and joins, and of masters that are kept in memory.

import { matchesAll } from "./combinators.js";
import type { Ordering, QueryPlan } from "./plan.js";
import type { Executor, Key, RecordSource } from "./relation.js";

/** Filters, sorts, skips and takes, into a new array. */
export function executePlan<R>(records: readonly R[], plan: QueryPlan<R>): R[] {
  const end = plan.take < 0 ? Infinity : plan.skip + plan.take;
  if (plan.orderings.length > 0) {
    return stableSort(firstMatches(records, plan, Infinity), plan.orderings).slice(plan.skip, end);
  }
  return (plan.predicates.length > 0 ? firstMatches(records, plan, end) : records).slice(plan.skip, end);
}

export function countPlan<R>(records: readonly R[], plan: QueryPlan<R>): number {
  const end = plan.take < 0 ? Infinity : plan.skip + plan.take;
  const matches = plan.predicates.length > 0 ? firstMatches(records, plan, end) : records;
  return Math.max(Math.min(matches.length, end) - plan.skip, 0);
}

function firstMatches<R>(records: readonly R[], plan: QueryPlan<R>, limit: number): R[] {
  const matches: R[] = [];
  for (const record of records) {
    if (matches.length >= limit) {
      break;
    }
    if (matchesAll(plan.predicates, record)) {
      matches.push(record);
    }
  }
  return matches;
}

/** Sorts in place. Ties keep their order, as `Array.prototype.sort` promises. */
export function stableSort<R>(records: R[], orderings: readonly Ordering<R>[]): R[] {
  return records.sort((a, b) => {
    for (const ordering of orderings) {
      const order = ordering.compare(a, b);
      if (order !== 0) {
        return order;
      }
    }
    return 0;
  });
}

/** The values of some fields of a record, which are those of a key or of a reference. */
export function keyOf<R>(record: R, fields: readonly (keyof R)[]): Key {
  return fields.map((field) => record[field]) as Key;
}

/** A hash table with one level for each part of the key, so that parts cannot run together. */
export class KeyIndex<V> {
  private readonly root = new Map<unknown, unknown>();

  get(key: Key): V | undefined {
    let found: unknown = this.root;
    for (const part of key) {
      found = (found as Map<unknown, unknown> | undefined)?.get(part);
    }
    return found as V | undefined;
  }

  /** Returns whether the key is new. */
  set(key: Key, value: V): boolean {
    let level = this.root;
    for (let i = 0; i < key.length - 1; i++) {
      let next = level.get(key[i]) as Map<unknown, unknown> | undefined;
      if (next === undefined) {
        next = new Map();
        level.set(key[i], next);
      }
      level = next;
    }
    const size = level.size;
    return level.set(key[key.length - 1], value).size > size;
  }
}

function derivedRecords<R>(derive: (signal: AbortSignal) => Promise<readonly R[]>): RecordSource<R> {
  const records = async (signal: AbortSignal): Promise<readonly R[]> => {
    const derived = await derive(signal);
    signal.throwIfAborted();
    return derived;
  };
  return {
    execute: async (plan, signal) => executePlan(await records(signal), plan),
    count: async (plan, signal) => countPlan(await records(signal), plan),
  };
}

/** The records of a plan, each in another shape. */
export function projectedRecords<S, R>(
  source: RecordSource<S>,
  plan: QueryPlan<S>,
  project: (record: S) => R,
): RecordSource<R> {
  return derivedRecords(async (signal) => (await source.execute(plan, signal)).map((record) => project(record)));
}

/** Pairs each left record with the right one that it refers to, and drops those that have none. */
export function joinedRecords<L, R>(
  left: RecordSource<L>,
  leftPlan: QueryPlan<L>,
  reference: { readonly fields: readonly (keyof L)[]; readonly nullable: boolean },
  right: Executor<R>,
  rightPlan: QueryPlan<R>,
): RecordSource<{ readonly left: L; readonly right: R }> {
  return derivedRecords(async (signal) => {
    let records = await left.execute(leftPlan, signal);
    if (reference.nullable) {
      records = records.filter((record) => reference.fields.some((field) => record[field] !== null));
    }
    const matches = await right.findEachByPK(rightPlan, records, reference.fields, signal);
    const pairs: { readonly left: L; readonly right: R }[] = [];
    records.forEach((record, i) => {
      const match = matches[i];
      if (match !== undefined) {
        pairs.push({ left: record, right: match });
      }
    });
    return pairs;
  });
}
