// Indexes for a key that is one integer. In a large table, a `Map` waits for memory several times in each
// lookup, as it follows a chain. These wait once.

import { type Key, type KeyIndex, MapIndex } from "./keys.js";

/** Up to here, a slot for each integer takes no more memory than hashing does. */
const MOST_SLOTS_PER_RECORD = 4;

/** An empty index that suits the keys of these records, and has room for just those. */
export function indexFor<R extends object>(records: readonly R[], keyFields: readonly (keyof R)[]): KeyIndex<R> {
  const [field] = keyFields;
  if (field === undefined || keyFields.length > 1 || records.length === 0) {
    return new MapIndex();
  }
  let lowest = Infinity;
  let highest = -Infinity;
  for (const record of records) {
    const id = record[field];
    if (!isInteger(id)) {
      return new MapIndex();
    }
    lowest = Math.min(lowest, id);
    highest = Math.max(highest, id);
  }
  const span = highest - lowest + 1;
  return span <= records.length * MOST_SLOTS_PER_RECORD ? new DenseIndex(lowest, span) : new SparseIndex(records.length);
}

function isInteger(value: unknown): value is number {
  return Number.isSafeInteger(value);
}

function emptySlots<V>(count: number): (V | undefined)[] {
  const slots: (V | undefined)[] = [];
  slots.length = count;
  return slots.fill(undefined);
}

/** A slot for each integer of a range. */
class DenseIndex<V extends object> implements KeyIndex<V> {
  private readonly lowest: number;
  private readonly values: (V | undefined)[];

  constructor(lowest: number, span: number) {
    this.lowest = lowest;
    this.values = emptySlots(span);
  }

  get(key: Key): V | undefined {
    const id = key[0];
    const slot = isInteger(id) ? id - this.lowest : -1;
    return slot >= 0 && slot < this.values.length ? this.values[slot] : undefined;
  }

  add(key: Key, value: V): boolean {
    const slot = (key[0] as number) - this.lowest;
    const isNew = this.values[slot] === undefined;
    this.values[slot] ??= value;
    return isNew;
  }
}

/** A hash table that is half empty. A key stands in the first free slot from its hash on. */
class SparseIndex<V extends object> implements KeyIndex<V> {
  private readonly ids: Float64Array;
  private readonly values: (V | undefined)[];

  constructor(count: number) {
    this.ids = new Float64Array(count * 2);
    this.values = emptySlots(count * 2);
  }

  get(key: Key): V | undefined {
    const id = key[0];
    return typeof id === "number" ? this.values[this.slotOf(id)] : undefined;
  }

  add(key: Key, value: V): boolean {
    const id = key[0] as number;
    const slot = this.slotOf(id);
    const isNew = this.values[slot] === undefined;
    this.ids[slot] = id;
    this.values[slot] ??= value;
    return isNew;
  }

  /** The slot that has the id, or else the free one where it belongs. */
  private slotOf(id: number): number {
    const { ids, values } = this;
    let slot = ((hashOf(id) / 2 ** 32) * values.length) | 0;
    while (ids[slot] !== id && values[slot] !== undefined) {
      slot = slot + 1 < values.length ? slot + 1 : 0;
    }
    return slot;
  }
}

/** Mixes all bits of an integer into 32, so that ids with a pattern do not crowd together. */
function hashOf(id: number): number {
  const folded = Math.imul(id ^ Math.imul(id / 2 ** 32, 0x9e3779b1), 0x85ebca6b);
  return Math.imul(folded ^ (folded >>> 15), 0xc2b2ae35) >>> 0;
}
