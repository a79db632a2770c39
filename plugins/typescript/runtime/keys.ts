// Primary keys, and an index for keys of any kind.

import type { Scalar } from "./nodes.js";

/** The values of a primary key, in the order of its fields. */
export type Key = readonly (Scalar | null)[];

/** The values of some fields of a record, which are those of a key or of a reference. */
export function keyOf<R>(record: R, fields: readonly (keyof R)[]): Key {
  return fields.map((field) => record[field]) as Key;
}

/** Finds values by key. It does not hold on to a key's array. */
export interface KeyIndex<V extends object> {
  get(key: Key): V | undefined;
  /** Returns whether the key is new. If it is not, its first value stays. */
  add(key: Key, value: V): boolean;
}

/** One `Map` for each part of the key, so that parts cannot run together. */
export class MapIndex<V extends object> implements KeyIndex<V> {
  private readonly root = new Map<unknown, unknown>();

  get(key: Key): V | undefined {
    let found: unknown = this.root;
    for (const part of key) {
      found = (found as Map<unknown, unknown> | undefined)?.get(part);
    }
    return found as V | undefined;
  }

  add(key: Key, value: V): boolean {
    let level = this.root;
    for (let i = 0; i < key.length - 1; i++) {
      let next = level.get(key[i]) as Map<unknown, unknown> | undefined;
      if (next === undefined) {
        next = new Map();
        level.set(key[i], next);
      }
      level = next;
    }
    const last = key[key.length - 1];
    if (level.has(last)) {
      return false;
    }
    level.set(last, value);
    return true;
  }
}
