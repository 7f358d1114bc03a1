// The state behind counts, sums and means.
import type { Dictionary } from "../../columns/storage/dictionary.ts";
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { type Addends, isNarrow } from "../../internal/kernels/vectors/kernels.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { GroupedBatch, Strip } from "../batches/batch.ts";
import { doublesOf, widenInto } from "../batches/read.ts";

/** What `Aggregate.knows` calls the number of rows in each group. Every tally knows it. */
export const ROW_COUNTS = "rows";

export interface Tally {
  /** For each slot, the sum of its values in row order, and the number of its rows. */
  totals: Float64Array;
  /** For each slot, how many of those rows are null. It may end before the last slot. */
  nulls: Uint32Array;
}

const NO_NULLS = new Uint32Array(0);
let nullSlots: Int32Array | undefined;

export function startTally(): Tally {
  return { totals: new Float64Array(2), nulls: NO_NULLS };
}

export const addendsIn = (items: Float64Array): Addends => ({ items, base: 0, step: 1 });

/** The numbers of a strip. Narrow items are added as they are, which saves a pass. */
export function addendsOf(workspace: Workspace, strip: Strip, dictionary?: Dictionary): Addends {
  if (dictionary || strip.offsets) return addendsIn(doublesOf(workspace, strip, dictionary));
  const vector = strip.block.data.vector();
  if (vector.form === "numbers" && isNarrow(vector.items)) return vector as Addends;
  const doubles = workspace.doubles.subarray(0, strip.length);
  return addendsIn(widenInto(workspace, vector, undefined, doubles));
}

/** Counts each row of the batch, and adds its value unless it is one of the `nullRows`. */
export function addToTally(
  tally: Tally,
  { workspace, slots, capacity }: GroupedBatch,
  values: Addends,
  nullRows?: Uint16Array,
): void {
  // The values of null rows are arbitrary, so they go to one more slot, which is then cleared.
  const spare = capacity;
  const totals = workspace.grown(tally.totals, 2 * (spare + 1));
  tally.totals = totals;
  if (!nullRows?.length) return workspace.kernels.tally(slots, values, totals);

  const nulls = workspace.grown(tally.nulls, capacity);
  tally.nulls = nulls;
  nullSlots ??= new Int32Array(MAX_SLAB_ROWS);
  for (let i = 0; i < nullRows.length; i++) {
    nullSlots[i] = slots[nullRows[i]];
    slots[nullRows[i]] = spare;
  }
  workspace.kernels.tally(slots, values, totals);
  totals.fill(0, 2 * spare, 2 * spare + 2);
  for (let i = 0; i < nullRows.length; i++) {
    const slot = nullSlots[i];
    slots[nullRows[i]] = slot;
    totals[2 * slot + 1]++;
    nulls[slot]++;
  }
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
