import { type GroupedBatch, keyStripOf } from "../batches/batch.ts";
import { unnest } from "../batches/unnest.ts";
import { numberingWithin } from "../keys/choose.ts";
import type { Numbering } from "../keys/numbering.ts";
import type { Aggregate, Input } from "./aggregate.ts";
import { COUNT_SPEC } from "./specs.ts";

interface DistinctCounts {
  /** Numbers the pairs of a group and a value. */
  readonly pairs: Numbering;
  counts: Uint32Array;
}

/** The number of distinct values (elements, for a tuple) that are not null. */
export function countDistinct(input: Input): Aggregate<DistinctCounts> {
  const { field, column } = input;
  const countFresh = ({ pairs, counts }: DistinctCounts, batch: GroupedBatch) => {
    const { fresh } = pairs.number(batch);
    const { block, offsets } = keyStripOf(batch, column);
    for (let i = 0; i < fresh.length; i++) {
      const row = fresh[i];
      if (!block.isNull(offsets ? offsets[row] : row)) counts[batch.slots[row]]++;
    }
  };
  return {
    spec: COUNT_SPEC,
    inputs: [input],
    knows: [`distinct ${column}`],

    start: ({ workspace, frame, keys, groups }) => ({
      pairs: numberingWithin(workspace, frame, column, groups, keys),
      counts: new Uint32Array(1),
    }),

    add(state, batch) {
      state.counts = batch.workspace.grown(state.counts, batch.capacity);
      for (const part of field.isTuple ? unnest(batch, column) : [batch]) countFresh(state, part);
    },

    finish({ counts }, slots, results) {
      for (let i = 0; i < slots.length; i++) results[i] = counts[slots[i]];
      return { scalars: results };
    },
  };
}
