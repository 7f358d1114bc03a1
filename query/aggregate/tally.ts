// The state behind counts, sums and means.
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import type { GroupedBatch } from "../batches/batch.ts";

/** What `Aggregate.knows` calls the number of rows in each group. Every tally knows it. */
export const ROW_COUNTS = "rows";

export interface Tally {
  /** For each slot, the sum of its values in row order, and the number of its rows. */
  totals: Float64Array;
  /** For each slot, how many of those rows are null. It may end before the last slot. */
  nulls: Uint32Array;
}

const NO_NULLS = new Uint32Array(0);

export function startTally(): Tally {
  return { totals: new Float64Array(2), nulls: NO_NULLS };
}

/** Adds a value for each row of the batch, but for the `nullRows`, whose values it overwrites. */
export function addToTally(
  tally: Tally,
  { workspace, slots, capacity }: GroupedBatch,
  values: Float64Array,
  nullRows?: Uint16Array,
): void {
  if (nullRows && nullRows.length > 0) {
    const nulls = workspace.grown(tally.nulls, capacity);
    for (let i = 0; i < nullRows.length; i++) {
      values[nullRows[i]] = 0;
      nulls[slots[nullRows[i]]]++;
    }
    tally.nulls = nulls;
  }
  // The first array is not in the workspace, so even one slot must leave it.
  tally.totals = workspace.grown(tally.totals, Math.max(2 * capacity, 4));
  workspace.kernels.tally(slots, values, tally.totals);
}

/** Adds `count` values, none of them null, to slot 0. */
export function addToFirst({ totals }: Tally, sum: number, count: number): void {
  totals[0] += sum;
  totals[1] += count;
}

export function valueCount({ totals, nulls }: Tally, slot: number): number {
  return totals[2 * slot + 1] - (slot < nulls.length ? nulls[slot] : 0);
}

/** Turns the sums of these slots into means. Returns the rows that are null, for lack of values. */
export function divideByCounts(tally: Tally, slots: Int32Array, sums: Float64Array): Bitfield {
  const nulls = createBitfield(slots.length);
  for (let i = 0; i < slots.length; i++) {
    const count = valueCount(tally, slots[i]);
    if (count > 0) sums[i] /= count;
    else setBit(nulls, i);
  }
  return nulls;
}
