import { type GroupedBatch, stripOf } from "../batches/batch.ts";
import { doublesOf, halvesOf } from "../batches/read.ts";
import type { Input } from "./aggregate.ts";

/** The numbers of a batch; arbitrary in null rows, and valid until the workspace is next read into. */
export type Reader = (batch: GroupedBatch) => Float64Array;

/**
 * Reads a column for a measure that a shift of a whole group does not change. A 64-bit integer is
 * given as its distance from the first of its group, which a double holds when it cannot hold either.
 */
export function shiftedReader({ field, column }: Input): Reader {
  if (field.kind.sum !== "bigint") {
    return (batch) => doublesOf(batch.workspace, stripOf(batch, column), field.dictionary);
  }
  const isSigned = field.kind.array === BigInt64Array;
  /** For each slot, the low and the high half of its first value; NaN until there is one. */
  let origins: Float64Array = new Float64Array(0);
  return (batch) => {
    const { workspace, slots, capacity } = batch;
    const strip = stripOf(batch, column);
    const halves = halvesOf(workspace, strip);
    const distances = workspace.doubles.subarray(0, slots.length);
    origins = workspace.grown(origins, 2 * capacity, NaN);
    for (let i = 0; i < slots.length; i++) {
      const at = 2 * slots[i];
      const low = halves[2 * i] >>> 0;
      const high = isSigned ? halves[2 * i + 1] : halves[2 * i + 1] >>> 0;
      if (Number.isNaN(origins[at]) && !strip.block.isNull(strip.offsets?.[i] ?? i)) {
        origins[at] = low;
        origins[at + 1] = high;
      }
      distances[i] = (high - origins[at + 1]) * 2 ** 32 + (low - origins[at]);
    }
    return distances;
  };
}
