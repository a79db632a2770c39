// The operations of the language that JavaScript has no operator for.

/** Stands for the dataset and the signal where a scope calls something that reads neither. */
export const masterbeltUnused = undefined as never;

export function masterbeltListAdd<T>(a: readonly T[], b: readonly T[]): readonly T[] {
  return [...a, ...b];
}

export function masterbeltMapAdd<V>(
  a: Readonly<Record<string, V>>,
  b: Readonly<Record<string, V>>,
): Readonly<Record<string, V>> {
  return { ...a, ...b };
}

export function masterbeltRange(start: number, end: number): readonly number[] {
  return Array.from({ length: Math.max(end - start, 0) }, (_, offset) => start + offset);
}

// Integers have no negative zero. Adding zero turns one into the plain kind.

export function masterbeltTruncate(value: number): number {
  return Math.trunc(value) + 0;
}

export function masterbeltMultiply(a: number, b: number): number {
  return a * b + 0;
}

export function masterbeltDivide(a: number, b: number): number {
  return masterbeltTruncate(a / divisor(b));
}

export function masterbeltRemainder(a: number, b: number): number {
  return (a % divisor(b)) + 0;
}

function divisor(value: number): number {
  if (value === 0) {
    throw new RangeError("Division by zero");
  }
  return value;
}

// JavaScript's own bit operators drop all but the low 32 bits.

export function masterbeltAnd(a: number, b: number): number {
  return fit32Bits(a, b) ? a & b : Number(BigInt(a) & BigInt(b));
}

export function masterbeltOr(a: number, b: number): number {
  return fit32Bits(a, b) ? a | b : Number(BigInt(a) | BigInt(b));
}

export function masterbeltXor(a: number, b: number): number {
  return fit32Bits(a, b) ? a ^ b : Number(BigInt(a) ^ BigInt(b));
}

export function masterbeltShiftLeft(value: number, bits: number): number {
  return value * 2 ** bits;
}

export function masterbeltShiftRight(value: number, bits: number): number {
  return Math.floor(value / 2 ** bits);
}

function fit32Bits(a: number, b: number): boolean {
  return (a | 0) === a && (b | 0) === b;
}

/** Whether a value is a product, or a map with string keys. */
export function masterbeltIsObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

/** Whether a value is a product with this field. What every object inherits is no field. */
export function masterbeltHasField(value: unknown, name: string): boolean {
  if (!masterbeltIsObject(value)) {
    return false;
  }
  return name in Object.prototype ? Object.prototype.hasOwnProperty.call(value, name) : name in (value as object);
}
