// Runs plans over arrays: those of projections and joins, and of masters that are kept in memory.

import { matchesAll } from "./combinators.js";
import type { Ordering, QueryPlan } from "./plan.js";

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
