import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { clearBit, hasBit } from "../../internal/bitfield.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import type { Mask } from "../../internal/mask.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { stripOf } from "../batches/batch.ts";
import { doublesOf, nullRowsOf } from "../batches/read.ts";
import type { Input, Total } from "./aggregate.ts";
import { doubleSpec } from "./specs.ts";
import {
  addendsOf,
  addToFirst,
  addToTally,
  divideByCounts,
  ROW_COUNTS,
  startTally,
  type Tally,
} from "./tally.ts";

/** The sum or the mean of a column of numbers. */
export function sumOfNumbers(input: Input, isMean: boolean): Total<Tally> {
  const { field, column } = input;
  return {
    spec: doubleSpec(isMean && field.isNullable),
    inputs: [input],
    knows: [`sum ${column}`, `count ${column}`, ROW_COUNTS],
    start: startTally,

    add(tally, batch) {
      const strip = stripOf(batch, column);
      const values = addendsOf(batch.workspace, strip, field.dictionary);
      addToTally(tally, batch, values, nullRowsOf(batch.workspace, strip));
    },

    addAll(tally, slab, mask) {
      const block = addEdits(tally, field, slab.segments[column], mask);
      const sum = field.dictionary ? sumOfEntries(field, block, mask) : block.sum(mask);
      addToFirst(tally, sum, mask.count);
    },

    merge: (tally, { totals }) => addToFirst(tally, totals[0], totals[1]),

    finish(tally, slots, sums) {
      const { totals } = tally;
      for (let i = 0; i < slots.length; i++) sums[i] = totals[2 * slots[i]];
      return { scalars: sums, nulls: isMean ? divideByCounts(tally, slots, sums) : undefined };
    },
  };
}

/**
 * The order of adding integers does not show, so an edited segment need not be copied first. This
 * adds its edited rows, takes them out of the mask, and gives the block that has the others.
 */
function addEdits(tally: Tally, field: Field, segment: Segment, mask: Mask): Block {
  const patchwork = field.kind.integers && segment.scanAsPatchwork();
  if (!patchwork?.isAligned) return segment.block;
  for (const [row, cell] of patchwork.cells) {
    if (!hasBit(mask.words, row)) continue;
    clearBit(mask.words, row);
    mask.count--;
    if (cell !== null) addToFirst(tally, cell as number, 1);
  }
  return patchwork.base;
}

/** Drops the null rows from `mask`. */
function sumOfEntries({ dictionary }: Field, block: Block, mask: Mask): number {
  block.dropNulls(mask);
  const strip = { block, offsets: undefined, length: block.length };
  return withWorkspace(
    0,
    (workspace) => kernels().sum(mask, doublesOf(workspace, strip, dictionary)),
  );
}
