const CHUNK = 8192;

/** The string with these UTF-16 code units; lone surrogates are kept. */
export function textFromUnits(units: Uint8Array | Uint16Array): string {
  const chunks: string[] = [];
  for (let i = 0; i < units.length; i += CHUNK) {
    chunks.push(Reflect.apply(String.fromCharCode, null, units.subarray(i, i + CHUNK)));
  }
  return chunks.join("");
}

/** The inverse of {@linkcode textFromUnits}, into `units`. */
export function unitsFromText<T extends Uint8Array | Uint16Array>(text: string, units: T): T {
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

/** The bytes of a string that has one character for each. */
export function bytesFromText(text: string): Uint8Array<ArrayBuffer> {
  return unitsFromText(text, new Uint8Array(text.length));
}

/** Whether some character needs two bytes. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/** The candidate that takes the fewest edits to reach from `name`, ignoring case. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string) => text.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
    }
    above = row;
  }
  return above[b.length];
}
