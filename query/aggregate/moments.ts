// Variance and correlation, by Welford's updates. Values are taken relative to the first of their
// group, so that a large offset costs no digits.
import { COUNT, MOMENTS, PRODUCTS, SQUARES } from "../../internal/kernels/vectors/layout.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { type GroupedBatch, stripOf } from "../batches/batch.ts";
import { nullRowsOf } from "../batches/read.ts";
import type { Aggregate, Input } from "./aggregate.ts";
import { resultsOf } from "./results.ts";
import { type Reader, shiftedReader } from "./shifted.ts";
import { doubleSpec } from "./specs.ts";

/** The slot of a row that is left out. */
const SKIPPED = -1;

interface Moments {
  records: Float64Array;
  readonly read: Reader;
}

interface PairMoments extends Moments {
  readonly readSecond: Reader;
  /** Room for a batch of the first column, while the second is read. */
  readonly firsts: Float64Array;
}

/** The variance of a sample, or its root. */
export function spread(input: Input, operation: "variance" | "stddev"): Aggregate<Moments> {
  return {
    spec: doubleSpec(true),
    inputs: [input],
    knows: [`moments ${input.column}`],
    start: () => ({ records: new Float64Array(MOMENTS), read: shiftedReader(input) }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      state.records = workspace.grown(state.records, MOMENTS * capacity);
      const values = state.read(batch);
      workspace.kernels.addMoments(slotsOfComplete(batch, [input]), values, values, state.records);
    },

    finish: ({ records }, slots, into) =>
      resultsOf(slots, into, (slot) => {
        const at = MOMENTS * slot;
        if (records[at + COUNT] < 2) return null;
        const variance = records[at + SQUARES] / (records[at + COUNT] - 1);
        return operation === "stddev" ? Math.sqrt(variance) : variance;
      }),
  };
}

/** Pearson's coefficient, over the rows that have both values. */
export function correlation(first: Input, second: Input): Aggregate<PairMoments> {
  const inputs = [first, second];
  return {
    spec: doubleSpec(true),
    inputs,
    knows: [`moments ${first.column} ${second.column}`],

    start: ({ workspace }) => ({
      records: new Float64Array(MOMENTS),
      read: shiftedReader(first),
      readSecond: shiftedReader(second),
      firsts: workspace.take(Float64Array, MAX_SLAB_ROWS),
    }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      state.records = workspace.grown(state.records, MOMENTS * capacity);
      state.firsts.set(state.read(batch));
      const seconds = state.readSecond(batch);
      workspace.kernels.addMoments(
        slotsOfComplete(batch, inputs),
        state.firsts,
        seconds,
        state.records,
      );
    },

    finish: ({ records }, slots, into) =>
      resultsOf(slots, into, (slot) => {
        const at = MOMENTS * slot;
        if (records[at + COUNT] < 2) return null;
        const slope = records[at + PRODUCTS] / records[at + SQUARES];
        const scale = Math.sqrt(records[at + SQUARES] / records[at + SQUARES + 1]);
        // Rounding may carry a perfect correlation past 1.
        return Math.max(-1, Math.min(slope * scale, 1));
      }),
  };
}

/** The slots, with `SKIPPED` for the rows in which an input is null. */
function slotsOfComplete(batch: GroupedBatch, inputs: readonly Input[]): Int32Array {
  const slots = batch.workspace.words.subarray(0, batch.length);
  slots.set(batch.slots);
  for (const { column } of inputs) {
    const nullRows = nullRowsOf(batch.workspace, stripOf(batch, column));
    for (let i = 0; i < nullRows.length; i++) slots[nullRows[i]] = SKIPPED;
  }
  return slots;
}
