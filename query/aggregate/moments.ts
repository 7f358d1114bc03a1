// Variance and correlation, by Welford's updates. Values are taken relative to the first of their
// group, so that a large offset costs no digits.
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { type GroupedBatch, stripOf } from "../batches/batch.ts";
import { nullRowsOf } from "../batches/read.ts";
import type { Aggregate, Input } from "./aggregate.ts";
import { resultsOf } from "./results.ts";
import { type Reader, shiftedReader } from "./shifted.ts";
import { doubleSpec } from "./specs.ts";

// The places in a slot's record. SQUARES is the sum of squared distances from the mean.
const COUNT = 0;
const ORIGIN = 1;
const MEAN = 2;
const SQUARES = 3;
const SINGLE_WIDTH = 4;
// A record of pairs goes on with the second column, and the sum of products of both distances.
const OTHER_ORIGIN = 4;
const OTHER_MEAN = 5;
const OTHER_SQUARES = 6;
const PRODUCTS = 7;
const PAIR_WIDTH = 8;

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
    start: () => ({ records: new Float64Array(SINGLE_WIDTH), read: shiftedReader(input) }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      state.records = workspace.grown(state.records, SINGLE_WIDTH * capacity);
      const values = state.read(batch);
      addValues(state.records, slotsOfComplete(batch, [input]), values);
    },

    finish: ({ records }, slots, into) =>
      resultsOf(slots, into, (slot) => {
        const at = SINGLE_WIDTH * slot;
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
      records: new Float64Array(PAIR_WIDTH),
      read: shiftedReader(first),
      readSecond: shiftedReader(second),
      firsts: workspace.take(Float64Array, MAX_SLAB_ROWS),
    }),

    add(state, batch) {
      const { workspace, capacity } = batch;
      state.records = workspace.grown(state.records, PAIR_WIDTH * capacity);
      state.firsts.set(state.read(batch));
      const seconds = state.readSecond(batch);
      addPairs(state.records, slotsOfComplete(batch, inputs), state.firsts, seconds);
    },

    finish: ({ records }, slots, into) =>
      resultsOf(slots, into, (slot) => {
        const at = PAIR_WIDTH * slot;
        if (records[at + COUNT] < 2) return null;
        const slope = records[at + PRODUCTS] / records[at + SQUARES];
        const scale = Math.sqrt(records[at + SQUARES] / records[at + OTHER_SQUARES]);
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

function addValues(records: Float64Array, slots: Int32Array, values: Float64Array): void {
  for (let i = 0; i < slots.length; i++) {
    if (slots[i] === SKIPPED) continue;
    const at = SINGLE_WIDTH * slots[i];
    const count = ++records[at + COUNT];
    if (count === 1) records[at + ORIGIN] = values[i];
    const distance = values[i] - records[at + ORIGIN] - records[at + MEAN];
    const step = distance * (1 / count);
    records[at + MEAN] += step;
    records[at + SQUARES] += distance * (distance - step);
  }
}

function addPairs(
  records: Float64Array,
  slots: Int32Array,
  firsts: Float64Array,
  seconds: Float64Array,
): void {
  for (let i = 0; i < slots.length; i++) {
    if (slots[i] === SKIPPED) continue;
    const at = PAIR_WIDTH * slots[i];
    const count = ++records[at + COUNT];
    if (count === 1) {
      records[at + ORIGIN] = firsts[i];
      records[at + OTHER_ORIGIN] = seconds[i];
    }
    const share = 1 / count;
    const distance = firsts[i] - records[at + ORIGIN] - records[at + MEAN];
    const otherDistance = seconds[i] - records[at + OTHER_ORIGIN] - records[at + OTHER_MEAN];
    const weighted = distance * (1 - share);
    records[at + MEAN] += distance * share;
    records[at + OTHER_MEAN] += otherDistance * share;
    records[at + SQUARES] += weighted * distance;
    records[at + OTHER_SQUARES] += otherDistance * (1 - share) * otherDistance;
    records[at + PRODUCTS] += weighted * otherDistance;
  }
}
