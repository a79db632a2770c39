// The handles that make predicates and orderings of a field.

import type { Accessor, Ordered } from "./nodes.js";
import { AscOrdering, BetweenPredicate, BoolEqPredicate, BoolInPredicate } from "./nodes.js";
import { BoolNePredicate, DescOrdering, EqPredicate, FieldNode } from "./nodes.js";
import { GePredicate, GtPredicate, InPredicate, IsNotNullPredicate } from "./nodes.js";
import { IsNullPredicate, LePredicate, LtPredicate, NePredicate } from "./nodes.js";
import { FieldRef } from "./plan.js";

/** The handle of a number, a string or an enum. */
export class OrderedField<R, V extends Ordered> extends FieldNode<R, V> {
  constructor(name: string, accessor: Accessor<R, V>) {
    super(new FieldRef(name), accessor);
  }

  eq(value: V): EqPredicate<R, V> {
    return new EqPredicate(this.field, this.read, value);
  }

  ne(value: V): NePredicate<R, V> {
    return new NePredicate(this.field, this.read, value);
  }

  lt(value: V): LtPredicate<R, V> {
    return new LtPredicate(this.field, this.read, value);
  }

  le(value: V): LePredicate<R, V> {
    return new LePredicate(this.field, this.read, value);
  }

  gt(value: V): GtPredicate<R, V> {
    return new GtPredicate(this.field, this.read, value);
  }

  ge(value: V): GePredicate<R, V> {
    return new GePredicate(this.field, this.read, value);
  }

  in(...values: readonly V[]): InPredicate<R, V> {
    return new InPredicate(this.field, this.read, values);
  }

  between(low: V, high: V): BetweenPredicate<R, V> {
    return new BetweenPredicate(this.field, this.read, low, high);
  }

  asc(): AscOrdering<R, V> {
    return new AscOrdering(this.field, this.read);
  }

  desc(): DescOrdering<R, V> {
    return new DescOrdering(this.field, this.read);
  }
}

/** The handle of a bool, which has no order. */
export class BoolField<R> extends FieldNode<R, boolean> {
  constructor(name: string, accessor: Accessor<R, boolean>) {
    super(new FieldRef(name), accessor);
  }

  eq(value: boolean): BoolEqPredicate<R> {
    return new BoolEqPredicate(this.field, this.read, value);
  }

  ne(value: boolean): BoolNePredicate<R> {
    return new BoolNePredicate(this.field, this.read, value);
  }

  in(...values: readonly boolean[]): BoolInPredicate<R> {
    return new BoolInPredicate(this.field, this.read, values);
  }
}

export class NullableOrderedField<R, V extends Ordered> extends OrderedField<R, V> {
  isNull(): IsNullPredicate<R> {
    return new IsNullPredicate(this.field, this.read);
  }

  isNotNull(): IsNotNullPredicate<R> {
    return new IsNotNullPredicate(this.field, this.read);
  }
}

export class NullableBoolField<R> extends BoolField<R> {
  isNull(): IsNullPredicate<R> {
    return new IsNullPredicate(this.field, this.read);
  }

  isNotNull(): IsNotNullPredicate<R> {
    return new IsNotNullPredicate(this.field, this.read);
  }
}
