// The backend of `storage: memory`.

import { matchesAll } from "./combinators.js";
import { countPlan, executePlan } from "./evaluation.js";
import { indexFor } from "./indexes.js";
import { type Key, type KeyIndex, keyOf } from "./keys.js";
import type { QueryPlan } from "./plan.js";
import type { Executor } from "./relation.js";

/** The records of one master, indexed by their primary key. Of those with one key, lookups see the first. */
export class MemoryExecutor<R extends object> implements Executor<R> {
  private readonly records: readonly R[];
  private readonly index: KeyIndex<R>;
  private readonly repeatedKey: Key | undefined;

  constructor(records: readonly R[], keyFields: readonly (keyof R)[]) {
    this.records = [...records];
    this.index = indexFor(records, keyFields);
    for (const record of records) {
      const key = keyOf(record, keyFields);
      if (!this.index.add(key, record)) {
        this.repeatedKey ??= key;
      }
    }
  }

  refuseRepeatedKeys(table: string): void {
    if (this.repeatedKey !== undefined) {
      throw new Error(`masterbelt: ${table} has two records with the key ${this.repeatedKey.map(String).join(", ")}`);
    }
  }

  async execute(plan: QueryPlan<R>, signal: AbortSignal): Promise<R[]> {
    signal.throwIfAborted();
    return executePlan(this.records, plan);
  }

  async count(plan: QueryPlan<R>, signal: AbortSignal): Promise<number> {
    signal.throwIfAborted();
    return countPlan(this.records, plan);
  }

  async findByPK(plan: QueryPlan<R>, key: Key, signal: AbortSignal): Promise<R | undefined> {
    signal.throwIfAborted();
    return this.find(plan, key);
  }

  async findEachByPK<L>(
    plan: QueryPlan<R>,
    referrers: readonly L[],
    fields: readonly (keyof L)[],
    signal: AbortSignal,
  ): Promise<(R | undefined)[]> {
    signal.throwIfAborted();
    // One array holds each key in turn.
    const key: unknown[] = fields.map(() => null);
    return referrers.map((referrer) => {
      for (let i = 0; i < fields.length; i++) {
        key[i] = referrer[fields[i] as keyof L];
      }
      return this.find(plan, key as Key);
    });
  }

  private find(plan: QueryPlan<R>, key: Key): R | undefined {
    const record = this.index.get(key);
    return record !== undefined && matchesAll(plan.predicates, record) ? record : undefined;
  }
}
