import type { Aggregate } from "./aggregate.ts";
import { COUNT_SPEC } from "./specs.ts";
import { addToTally, ROW_COUNTS, startTally, type Tally } from "./tally.ts";

/** The number of rows. */
export const COUNT: Aggregate<Tally> = {
  spec: COUNT_SPEC,
  inputs: [],
  knows: [ROW_COUNTS],
  start: startTally,
  add(tally, batch) {
    addToTally(tally, batch, batch.workspace.doubles.subarray(0, batch.length).fill(0));
  },
  finish({ totals }, slots, counts) {
    for (let i = 0; i < slots.length; i++) counts[i] = totals[2 * slots[i] + 1];
    return { scalars: counts };
  },
};
