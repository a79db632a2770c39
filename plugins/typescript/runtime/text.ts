// The order of strings.

/** Orders strings by code point. `<` goes by UTF-16 unit, which puts U+10000 and up before U+E000. */
export function masterbeltCompareStrings(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) {
      return unitRank(left) - unitRank(right);
    }
  }
  return a.length - b.length;
}

function unitRank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}
