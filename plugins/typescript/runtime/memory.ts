// The backend of `storage: memory`.

import { matchesAll } from "./combinators.js";
import { KeyIndex, countPlan, executePlan, keyOf } from "./evaluation.js";
import type { QueryPlan } from "./plan.js";
import type { Executor, Key } from "./relation.js";

/** The records of one master, indexed by their primary key. */
export class MemoryExecutor<R> implements Executor<R> {
  private readonly records: readonly R[];
  private readonly index = new KeyIndex<R>();

  /** Throws when two records have one key. */
  constructor(name: string, records: readonly R[], keyFields: readonly (keyof R)[]) {
    this.records = [...records];
    for (const record of records) {
      const key = keyOf(record, keyFields);
      if (!this.index.set(key, record)) {
        throw new Error(`masterbelt: ${name} has two records with the key ${key.map(String).join(", ")}`);
      }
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
    return referrers.map((referrer) => this.find(plan, keyOf(referrer, fields)));
  }

  private find(plan: QueryPlan<R>, key: Key): R | undefined {
    const record = this.index.get(key);
    return record !== undefined && matchesAll(plan.predicates, record) ? record : undefined;
  }
}
