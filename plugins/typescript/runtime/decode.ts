// Checks exported values against their types. Nothing is rounded, and a failure says where it is.

import { masterbeltCompareStrings } from "./text.js";

/** Reads the values of one type. */
export interface Decoder<T> {
  /** The type, for messages. */
  readonly name: string;
  /** Whether a value has the general shape of this type. */
  accepts(value: unknown): boolean;
  /** For a product: whether an object has just its fields. */
  isExactly?(value: object): boolean;
  read(value: unknown): T;
  /** What a field holds when the database has no column for it. */
  empty(): T;
}

/** Reads a product, also from a row of a database. */
export interface ProductDecoder<T> extends Decoder<T> {
  readColumns(table: string, names: readonly string[], value: (column: number) => unknown): T;
}

/** A value that its type cannot hold. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** Where the value is, as in `.items[3].price`. */
  readonly path: string;
  readonly problem: string;

  constructor(problem: string, path: string = "") {
    super(`masterbelt: at $${path}: ${problem}`);
    this.path = path;
    this.problem = problem;
  }
}

function mismatch(expected: string, found: unknown): DecodeError {
  let text = found === undefined ? "nothing" : typeof found === "string" ? JSON.stringify(found) : undefined;
  if (typeof found === "object" && found !== null) {
    text = Array.isArray(found) ? "an array" : "an object";
  }
  return new DecodeError(`expected ${expected}, found ${text ?? String(found)}`);
}

/** A path is put together only while a failure travels outward. */
function readAt<T>(decoder: Decoder<T>, value: unknown, step: string | number): T {
  try {
    return decoder.read(value);
  } catch (error) {
    throw within(step, error);
  }
}

function within(step: string | number, error: unknown): unknown {
  const place = typeof step === "number" ? `[${step}]` : `.${step}`;
  return error instanceof DecodeError ? new DecodeError(error.problem, place + error.path) : error;
}

function decoder<S, T>(
  name: string,
  accepts: (value: unknown) => value is S,
  convert: (value: S) => T,
  empty: () => T,
): Decoder<T> {
  const read = (value: unknown): T => {
    if (!accepts(value)) {
      throw mismatch(name, value);
    }
    return convert(value);
  };
  return { name, accepts, read, empty };
}

function plain<T>(name: string, accepts: (value: unknown) => boolean, empty: T): Decoder<T> {
  return decoder(name, (value): value is T => accepts(value), (value) => value, () => empty);
}

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function own(object: Readonly<Record<string, unknown>>, name: string): unknown {
  return Object.prototype.hasOwnProperty.call(object, name) ? object[name] : undefined;
}

const DIGITS = /^-?[0-9]+$/;

/** The exports quote the integers that a JSON number may not hold. */
function isNumeric(value: unknown): value is number | bigint | string {
  return typeof value === "number" || typeof value === "bigint" || (typeof value === "string" && DIGITS.test(value));
}

function integer(name: string, lowest: number, highest: number): Decoder<number> {
  const convert = (value: number | bigint | string): number => {
    const number = Number(value);
    if (!Number.isSafeInteger(number) || number < lowest || number > highest) {
      throw mismatch(Math.abs(number) >= 2 ** 53 ? `${name} that a number holds exactly` : name, value);
    }
    return number + 0;
  };
  return decoder(name, isNumeric, convert, () => 0);
}

function wideInteger(name: string, wrap: (bits: number, value: bigint) => bigint): Decoder<bigint> {
  const convert = (value: number | bigint | string): bigint => {
    // A number past 2^53 has been rounded already.
    const exact = typeof value !== "number" || Number.isSafeInteger(value) ? BigInt(value) : undefined;
    if (exact === undefined || wrap(64, exact) !== exact) {
      throw mismatch(name, value);
    }
    return exact;
  };
  return decoder(name, isNumeric, convert, () => 0n);
}

/** A missing field counts as null. */
export const nothing: Decoder<null> = decoder(
  "null",
  (value) => value === null || value === undefined,
  () => null,
  () => null,
);
export const bool: Decoder<boolean> = plain<boolean>("bool", (value) => typeof value === "boolean", false);
export const string: Decoder<string> = plain<string>("string", (value) => typeof value === "string", "");
export const float: Decoder<number> = plain<number>("float", Number.isFinite, 0);
export const int: Decoder<number> = integer("int", -Infinity, Infinity);
export const int8: Decoder<number> = integer("int8", -0x80, 0x7f);
export const int16: Decoder<number> = integer("int16", -0x8000, 0x7fff);
export const int32: Decoder<number> = integer("int32", -0x8000_0000, 0x7fff_ffff);
export const int64: Decoder<number> = integer("int64", -Infinity, Infinity);
export const uint: Decoder<number> = integer("uint", 0, Infinity);
export const uint8: Decoder<number> = integer("uint8", 0, 0xff);
export const uint16: Decoder<number> = integer("uint16", 0, 0xffff);
export const uint32: Decoder<number> = integer("uint32", 0, 0xffff_ffff);
export const uint64: Decoder<number> = integer("uint64", 0, Infinity);
export const bigInt64: Decoder<bigint> = wideInteger("int64", BigInt.asIntN);
export const bigUint64: Decoder<bigint> = wideInteger("uint64", BigInt.asUintN);

export function enumeration<T extends number>(name: string, values: readonly [T, ...T[]]): Decoder<T> {
  const known = new Set<number>(values);
  const convert = (value: number | bigint | string): T => {
    const number = int.read(value);
    if (!known.has(number)) {
      throw mismatch(`a number of ${name}`, value);
    }
    return number as T;
  };
  return decoder(name, isNumeric, convert, () => values[0]);
}

export function list<T>(item: Decoder<T>): Decoder<readonly T[]> {
  const convert = (items: readonly unknown[]): readonly T[] => Array.from(items, (value, i) => readAt(item, value, i));
  return decoder(`list<${item.name}>`, Array.isArray, convert, () => []);
}

/** The records of a master. A document that lacks the master has none. */
export function table<T>(record: Decoder<T>): Decoder<readonly T[]> {
  const records = list(record);
  return { ...records, read: (value) => records.read(value ?? []) };
}

export function stringMap<V>(entry: Decoder<V>): Decoder<Readonly<Record<string, V>>> {
  const convert = (object: object): Readonly<Record<string, V>> => {
    return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, readAt(entry, value, key)]));
  };
  return decoder(`map<string, ${entry.name}>`, isObject, convert, () => ({}));
}

export function map<K, V>(key: Decoder<K>, entry: Decoder<V>): Decoder<ReadonlyMap<K, V>> {
  const convert = (object: object): ReadonlyMap<K, V> => {
    const entries = new Map<K, V>();
    // JavaScript lists integer-like names by value. The exports have them in the order of their text.
    for (const [text, value] of Object.entries(object).sort(([a], [b]) => masterbeltCompareStrings(a, b))) {
      const spelled: unknown = DIGITS.test(text) ? BigInt(text) : WORDS.has(text) ? WORDS.get(text) : text;
      const found = readAt(key, key.accepts(spelled) ? spelled : text, text);
      if (entries.has(found)) {
        throw within(text, new DecodeError("the key is repeated"));
      }
      entries.set(found, readAt(entry, value, text));
    }
    return entries;
  };
  return decoder(`map<${key.name}, ${entry.name}>`, isObject, convert, () => new Map<K, V>());
}

const WORDS = new Map([["null", null], ["true", true], ["false", false]]);

/** Unknown fields are passed over. */
export function product<T>(name: string, fields: { readonly [K in keyof T]: Decoder<T[K]> }): ProductDecoder<T> {
  const decoders = new Map(Object.entries<Decoder<unknown>>(fields));
  // Copies of this have one shape, and an own `__proto__` that assignment treats as data.
  const blank: Readonly<Record<string, unknown>> = Object.fromEntries(
    Array.from(decoders, ([field, type]) => [field, type.empty()]),
  );
  const convert = (object: Readonly<Record<string, unknown>>): T => {
    const result = { ...blank };
    decoders.forEach((type, field) => {
      result[field] = readAt(type, own(object, field), field);
    });
    return result as T;
  };
  return {
    ...decoder(name, isObject, convert, () => ({ ...blank }) as T),
    isExactly(value) {
      const names = Object.keys(value);
      return names.length === decoders.size && names.every((field) => decoders.has(field));
    },
    readColumns(tableName, names, value) {
      const result = { ...blank };
      try {
        names.forEach((field, column) => {
          result[field] = readAt(decoders.get(field) ?? nothing, value(column), field);
        });
      } catch (error) {
        throw within(tableName, error);
      }
      return result as T;
    },
  };
}

/** The first member that accepts a value reads it. Several products are told apart by their fields. */
export function union<T>(...members: readonly [Decoder<T>, ...Decoder<T>[]]): Decoder<T> {
  const name = members.map((member) => member.name).join(" | ");
  const hasSeveralProducts = members.filter((member) => member.isExactly !== undefined).length > 1;
  const memberFor = (value: unknown): Decoder<T> | undefined => {
    return members.find((member) => {
      return hasSeveralProducts && isObject(value) ? member.isExactly?.(value) : member.accepts(value);
    });
  };
  const read = (value: unknown): T => {
    const member = memberFor(value);
    if (member === undefined) {
      throw mismatch(name, value);
    }
    return member.read(value);
  };
  return { name, accepts: (value) => memberFor(value) !== undefined, read, empty: () => members[0].empty() };
}

export function nullable<T>(member: Decoder<T>): Decoder<T | null> {
  return union<T | null>(nothing, member);
}

/** Parses a document, unless that has been done. A byte-order mark is passed over. */
export function parse(document: string | object): unknown {
  if (ArrayBuffer.isView(document) || document instanceof ArrayBuffer) {
    throw new TypeError("masterbelt: decode the bytes of the document as UTF-8 text first");
  }
  return typeof document === "string" ? JSON.parse(document.replace(/^\ufeff/, "")) : document;
}
