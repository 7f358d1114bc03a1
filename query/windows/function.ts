// The one form of a window function.
import type { Field } from "../../columns/schema/field.ts";
import { blockOfNumbers } from "../../columns/storage/assemble.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { Segment } from "../../columns/storage/segment.ts";
import type { Scratch } from "../../internal/scratch.ts";
import type { Partition } from "./partition.ts";

/** The rows that window functions pass over, in the query's order. */
export interface Rows extends Partition {
  readonly frame: Frame;
  readonly scratch: Scratch;
  /** The number of rows in each slot. */
  readonly sizes: Uint32Array;
  /** A 1 for each row that the query's order does not tell from the one before it. */
  ties(): Uint8Array;
}

export interface WindowFunction {
  /** The result's column. */
  readonly field: Field;
  /** The names of the columns that it reads. */
  readonly inputs: readonly string[];
  /** A segment for each slab of the rows. */
  run(rows: Rows): Segment[];
}

/** Cuts a number for each row into segments. */
export function segmentsOf({ layout }: Field, numbers: Uint32Array, frame: Frame): Segment[] {
  return frame.slabs.map((_, slab) => {
    const part = numbers.subarray(frame.starts[slab], frame.starts[slab + 1]);
    return Segment.of(blockOfNumbers(layout, part));
  });
}
