// What options take off cells before they are parsed. Only their bounds move.
import type { Cells } from "./parts.ts";
import { occursAt, QUOTE, SPACE, TAB, textAt } from "./records.ts";

const APOSTROPHE = 39;
/** What the writer puts an apostrophe before. */
const ESCAPED_FORMULA = /^'(?:[\t\r]|\s*[=+\-@])/;

export const withoutEscape = (text: string): string =>
  ESCAPED_FORMULA.test(text) ? text.slice(1) : text;

const isSpace = (byte: number): boolean => byte === SPACE || byte === TAB;

/** Takes the spaces from around the cells that have no quotes. */
export function trim({ bytes, bounds, first, stride, length }: Cells): void {
  for (let row = 0, slot = first; row < length; row++, slot += stride) {
    if (bytes[bounds[slot] - 1] === QUOTE) continue;
    while (bounds[slot] < bounds[slot + 1] && isSpace(bytes[bounds[slot]])) bounds[slot]++;
    while (bounds[slot] < bounds[slot + 1] && isSpace(bytes[bounds[slot + 1] - 1])) {
      bounds[slot + 1]--;
    }
  }
}

export function emptyMatching(
  { bytes, bounds, first, stride, length }: Cells,
  text: Uint8Array,
): void {
  for (let row = 0, slot = first; row < length; row++, slot += stride) {
    const start = bounds[slot];
    if (bounds[slot + 1] - start !== text.length || !occursAt(bytes, start, text)) continue;
    // At a quote, an empty cell would be the empty string.
    bounds[slot] = bounds[slot + 1] = bytes.length - 1;
  }
}

export function unescapeFormulas({ bytes, bounds, first, stride, length }: Cells): void {
  for (let row = 0, slot = first; row < length; row++, slot += stride) {
    if (bytes[bounds[slot]] !== APOSTROPHE) continue;
    if (ESCAPED_FORMULA.test(textAt(bytes, bounds[slot], bounds[slot + 1]))) bounds[slot]++;
  }
}
