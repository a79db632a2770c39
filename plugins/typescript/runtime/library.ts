// The built-in methods. Each is named for its receiver, which is its first parameter.

export function masterbeltStringStartsWith(text: string, prefix: string): boolean {
  return text.startsWith(prefix);
}

export function masterbeltStringEndsWith(text: string, suffix: string): boolean {
  return text.endsWith(suffix);
}

export function masterbeltStringContains(text: string, part: string): boolean {
  return text.includes(part);
}

/** Keeps empty pieces. An empty separator gives the code points, where `split` gives UTF-16 units. */
export function masterbeltStringSplit(text: string, separator: string): readonly string[] {
  return separator === "" ? [...text] : text.split(separator);
}

/** Drops Unicode's White_Space from both ends. `trim` keeps U+0085 and drops U+FEFF. */
export function masterbeltStringTrim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isWhiteSpace(text.charCodeAt(start))) {
    start++;
  }
  while (start < end && isWhiteSpace(text.charCodeAt(end - 1))) {
    end--;
  }
  return text.slice(start, end);
}

function isWhiteSpace(unit: number): boolean {
  return (
    (unit >= 0x9 && unit <= 0xd) ||
    (unit >= 0x2000 && unit <= 0x200a) ||
    [0x20, 0x85, 0xa0, 0x1680, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000].includes(unit)
  );
}

/** Counts code points, and clamps both bounds to the text. */
export function masterbeltStringSlice(text: string, start: number, end: number): string {
  return [...text].slice(Math.max(start, 0), Math.max(end, 0)).join("");
}
