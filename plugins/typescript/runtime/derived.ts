// The records of projections and joins.

import { countPlan, executePlan } from "./evaluation.js";
import type { QueryPlan } from "./plan.js";
import type { Executor, RecordSource } from "./relation.js";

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
