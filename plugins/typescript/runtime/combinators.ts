// Predicates that are made of others.

import type { Predicate } from "./plan.js";

/** Combines any number of predicates. */
export abstract class JunctionPredicate<R> implements Predicate<R> {
  readonly operands: readonly Predicate<R>[];

  constructor(operands: readonly Predicate<R>[]) {
    this.operands = operands;
  }

  abstract evaluate(record: R): boolean;
}

export class AndPredicate<R> extends JunctionPredicate<R> {
  override evaluate(record: R): boolean {
    return matchesAll(this.operands, record);
  }
}

export class OrPredicate<R> extends JunctionPredicate<R> {
  override evaluate(record: R): boolean {
    for (const operand of this.operands) {
      if (operand.evaluate(record)) {
        return true;
      }
    }
    return false;
  }
}

/** Plain negation: it holds for a null that fails its operand. */
export class NotPredicate<R> implements Predicate<R> {
  readonly operand: Predicate<R>;

  constructor(operand: Predicate<R>) {
    this.operand = operand;
  }

  evaluate(record: R): boolean {
    return !this.operand.evaluate(record);
  }
}

export function and<R>(...predicates: readonly Predicate<R>[]): Predicate<R> {
  return new AndPredicate(predicates);
}

export function or<R>(...predicates: readonly Predicate<R>[]): Predicate<R> {
  return new OrPredicate(predicates);
}

export function not<R>(predicate: Predicate<R>): Predicate<R> {
  return new NotPredicate(predicate);
}

export function matchesAll<R>(predicates: readonly Predicate<R>[], record: R): boolean {
  for (const predicate of predicates) {
    if (!predicate.evaluate(record)) {
      return false;
    }
  }
  return true;
}
