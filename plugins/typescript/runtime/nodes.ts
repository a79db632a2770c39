// The nodes of a plan.

import type { FieldRef, Ordering, Predicate } from "./plan.js";
import { masterbeltCompareStrings } from "./text.js";

/** A value that has an order. An enum is a number. */
export type Ordered = number | bigint | string;

/** A value that a query can test. */
export type Scalar = Ordered | boolean;

/** Reads a field of a record. */
export type Accessor<R, V> = (record: R) => V | null;

function compareValues<V extends Ordered>(a: V | null, b: V | null): number {
  if (a === b) {
    return 0;
  }
  if (a === null || b === null) {
    return a === null ? -1 : 1;
  }
  if (typeof a === "string" && typeof b === "string") {
    return masterbeltCompareStrings(a, b);
  }
  return a < b ? -1 : 1;
}

/** Refuses what memory and SQL would not compare alike. */
function checkedOperand<V>(value: V): V {
  if (value === null || value === undefined || Number.isNaN(value)) {
    throw new RangeError(`masterbelt: a field cannot be compared with ${String(value)}`);
  }
  return value;
}

/** Whatever is about one field of a record. */
export abstract class FieldNode<R, V> {
  readonly field: FieldRef;
  protected readonly read: Accessor<R, V>;

  constructor(field: FieldRef, read: Accessor<R, V>) {
    this.field = field;
    this.read = read;
  }
}

/** Compares a field with one value. Null fails every comparison but `NePredicate`. */
export abstract class ComparisonPredicate<R, V> extends FieldNode<R, V> implements Predicate<R> {
  readonly value: V;

  constructor(field: FieldRef, read: Accessor<R, V>, value: V) {
    super(field, read);
    this.value = checkedOperand(value);
  }

  abstract evaluate(record: R): boolean;
}

export class EqPredicate<R, V extends Scalar> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    return this.read(record) === this.value;
  }
}

export class NePredicate<R, V extends Scalar> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    return this.read(record) !== this.value;
  }
}

export class LtPredicate<R, V extends Ordered> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    const value = this.read(record);
    return value !== null && compareValues(value, this.value) < 0;
  }
}

export class LePredicate<R, V extends Ordered> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    const value = this.read(record);
    return value !== null && compareValues(value, this.value) <= 0;
  }
}

export class GtPredicate<R, V extends Ordered> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    const value = this.read(record);
    return value !== null && compareValues(value, this.value) > 0;
  }
}

export class GePredicate<R, V extends Ordered> extends ComparisonPredicate<R, V> {
  override evaluate(record: R): boolean {
    const value = this.read(record);
    return value !== null && compareValues(value, this.value) >= 0;
  }
}

export class InPredicate<R, V extends Scalar> extends FieldNode<R, V> implements Predicate<R> {
  readonly values: readonly V[];
  private readonly members: ReadonlySet<V | null>;

  constructor(field: FieldRef, read: Accessor<R, V>, values: readonly V[]) {
    super(field, read);
    this.values = values.map(checkedOperand);
    this.members = new Set(values);
  }

  evaluate(record: R): boolean {
    return this.members.has(this.read(record));
  }
}

/** Both ends belong to the range. */
export class BetweenPredicate<R, V extends Ordered> extends FieldNode<R, V> implements Predicate<R> {
  readonly low: V;
  readonly high: V;

  constructor(field: FieldRef, read: Accessor<R, V>, low: V, high: V) {
    super(field, read);
    this.low = checkedOperand(low);
    this.high = checkedOperand(high);
  }

  evaluate(record: R): boolean {
    const value = this.read(record);
    return value !== null && compareValues(value, this.low) >= 0 && compareValues(value, this.high) <= 0;
  }
}

export class BoolEqPredicate<R> extends EqPredicate<R, boolean> {}

export class BoolNePredicate<R> extends NePredicate<R, boolean> {}

export class BoolInPredicate<R> extends InPredicate<R, boolean> {}

export class IsNullPredicate<R> extends FieldNode<R, Scalar> implements Predicate<R> {
  evaluate(record: R): boolean {
    return this.read(record) === null;
  }
}

export class IsNotNullPredicate<R> extends FieldNode<R, Scalar> implements Predicate<R> {
  evaluate(record: R): boolean {
    return this.read(record) !== null;
  }
}

/** Null sorts first. */
export class AscOrdering<R, V extends Ordered> extends FieldNode<R, V> implements Ordering<R> {
  compare(a: R, b: R): number {
    return compareValues(this.read(a), this.read(b));
  }
}

/** Null sorts last. */
export class DescOrdering<R, V extends Ordered> extends FieldNode<R, V> implements Ordering<R> {
  compare(a: R, b: R): number {
    return compareValues(this.read(b), this.read(a));
  }
}
