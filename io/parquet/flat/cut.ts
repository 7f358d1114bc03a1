// Cuts the pages of a flat column where slabs end.
import { type Bitfield, createBitfield } from "../../../internal/bitfield.ts";
import { tuning } from "../../../internal/limits.ts";
import type { Page } from "../decode/pages.ts";

/** The values `[from, to)` among those that are present in a page. */
export interface Part {
  readonly page: Page;
  readonly from: number;
  readonly to: number;
}

/** The rows of one slab. */
export interface Cut {
  readonly length: number;
  readonly nulls: Bitfield | undefined;
  /** How many rows are not null. */
  readonly present: number;
  readonly parts: readonly Part[];
}

/** Sets a bit from `row` on for each level of 0, and counts the others. */
function markNulls(levels: Int32Array, nulls: Bitfield, row: number): number {
  let present = 0;
  for (let i = 0; i < levels.length; i++, row++) {
    nulls[row >>> 5] |= (levels[i] ^ 1) << row;
    present += levels[i];
  }
  return present;
}

export function cutsOf(pages: readonly Page[], rows: number): Cut[] {
  const cuts: Cut[] = [];
  let next = 0;
  let rowInPage = 0;
  let from = 0;
  for (let start = 0; start < rows; start += tuning.slabRows) {
    const length = Math.min(tuning.slabRows, rows - start);
    const parts: Part[] = [];
    let nulls: Bitfield | undefined;
    let present = 0;
    for (let row = 0; row < length;) {
      const page = pages[next];
      const taken = Math.min(length - row, page.length - rowInPage);
      const levels = page.definitions?.subarray(rowInPage, rowInPage + taken);
      const found = levels ? markNulls(levels, nulls ??= createBitfield(length), row) : taken;
      parts.push({ page, from, to: from + found });
      present += found;
      from += found;
      row += taken;
      rowInPage += taken;
      if (rowInPage < page.length) continue;
      next++;
      rowInPage = 0;
      from = 0;
    }
    cuts.push({ length, nulls: present < length ? nulls : undefined, present, parts });
  }
  return cuts;
}

/** Moves the values, which lie side by side, to their rows. Null rows get a neighbour's value. */
export function spread(values: Float64Array, { length, nulls, present }: Cut): void {
  if (!nulls) return;
  if (present === 0) return void values.fill(0, 0, length);
  for (let row = length - 1, last = present - 1; last < row && row >= 0; row--) {
    values[row] = values[Math.max(last, 0)];
    last -= ~nulls[row >>> 5] >>> row & 1;
  }
}

/** Writes the entries that a part's codes stand for, from `at` on. */
export function lookUp(entries: Float64Array, part: Part, out: Float64Array, at: number): void {
  const codes = part.page.codes!;
  for (let i = part.from; i < part.to; i++) out[at++] = entries[codes[i]];
}
