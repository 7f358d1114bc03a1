import type { Addends } from "../../internal/kernels/vectors/kernels.ts";
import { type GroupedBatch, stripOf } from "../batches/batch.ts";
import { nullRowsOf } from "../batches/read.ts";
import type { Input, Total } from "./aggregate.ts";
import { COUNT_SPEC } from "./specs.ts";
import { addToFirst, addToTally, ROW_COUNTS, startTally, type Tally, valueCount } from "./tally.ts";

/** With no step, any items will do. */
function zerosFor({ workspace }: GroupedBatch): Addends {
  return { items: workspace.positions, base: 0, step: 0 };
}

/** The number of rows. */
export const COUNT: Total<Tally> = {
  spec: COUNT_SPEC,
  inputs: [],
  knows: [ROW_COUNTS],
  start: startTally,
  add: (tally, batch) => addToTally(tally, batch, zerosFor(batch)),
  addAll: (tally, _, mask) => addToFirst(tally, 0, mask.count),
  merge: (tally, { totals }) => addToFirst(tally, 0, totals[1]),
  finish({ totals }, slots, counts) {
    for (let i = 0; i < slots.length; i++) counts[i] = totals[2 * slots[i] + 1];
    return { scalars: counts };
  },
};

/** The number of rows that are not null. */
export function countValues(input: Input): Total<Tally> {
  const { column } = input;
  return {
    ...COUNT,
    inputs: [input],
    knows: [`count ${column}`, ROW_COUNTS],

    add(tally, batch) {
      const nullRows = nullRowsOf(batch.workspace, stripOf(batch, column));
      addToTally(tally, batch, zerosFor(batch), nullRows);
    },

    addAll(tally, slab, mask) {
      slab.segments[column].block.dropNulls(mask);
      addToFirst(tally, 0, mask.count);
    },

    finish(tally, slots, counts) {
      for (let i = 0; i < slots.length; i++) counts[i] = valueCount(tally, slots[i]);
      return { scalars: counts };
    },
  };
}
