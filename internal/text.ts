/** A search within strings, as data. */
export interface TextSearch {
  readonly kind: "startsWith" | "endsWith" | "contains";
  readonly text: string;
  /** Whether both sides go through `toLowerCase` first. */
  readonly ignoreCase: boolean;
}

const CHUNK = 8192;

/** The string with these UTF-16 code units; lone surrogates are kept. */
export function textFromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += CHUNK) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(i, i + CHUNK));
  }
  return text;
}

/** The inverse of {@linkcode textFromUnits}: bytes, unless some character needs two. */
export function unitsFromText(text: string): Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> {
  const units = isWide(text) ? new Uint16Array(text.length) : new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

export function cutShort(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Whether some character needs two bytes. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/** Longer names are compared by their beginnings. */
const COMPARED_LETTERS = 64;

/** The candidate that takes the fewest edits to reach from `name`, ignoring case. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const lettersOf = (text: string) => [...text.slice(0, COMPARED_LETTERS).toLowerCase()];
  const letters = lettersOf(name);
  let best: string | undefined;
  let leastEdits = Infinity;
  for (const candidate of candidates) {
    const edits = editDistance(letters, lettersOf(candidate));
    if (edits >= leastEdits) continue;
    best = candidate;
    leastEdits = edits;
  }
  return best;
}

function editDistance(a: readonly string[], b: readonly string[]): number {
  let above = [...b.keys(), b.length];
  for (const letter of a) {
    const row = [above[0] + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(letter !== b[j])));
    }
    above = row;
  }
  return above[b.length];
}

/** Whether the text has no half of a surrogate pair on its own, and so can be UTF-8. */
export function isWellFormed(text: string): boolean {
  return !/\p{Surrogate}/u.test(text);
}
