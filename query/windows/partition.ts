// The group of every row, for verbs that pass over the rows more than once.
import type { Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Scratch } from "../../internal/scratch.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { WORKSPACE_BYTES_PER_ROW } from "../aggregate/states.ts";
import { Grouper } from "../keys/grouper.ts";
import { ALL_ROWS } from "../plan/logic.ts";
import { Scan } from "../plan/scan.ts";

export interface Partition {
  /** For each row, a number that it shares with exactly the rows of its group. */
  readonly slots: Int32Array;
  /** All slots are below this. */
  readonly capacity: number;
}

/** The positions of the keys. A tuple would put a row into several groups, or none. */
export function keyColumns(header: Header, names: readonly string[], verb: string): number[] {
  for (const name of names) {
    const field = header.field(name);
    checkSupported(!field.isTuple, field, `grouping for ${verb}`);
  }
  return header.positions(names);
}

/** Groups the rows by all columns of `keys`. The slots lie in the scratch memory. */
export function partitionOf(keys: Frame, scratch: Scratch): Partition {
  const slots = scratch.take(Int32Array, keys.length);
  return withWorkspace(keys.length * WORKSPACE_BYTES_PER_ROW, (workspace) => {
    const grouper = new Grouper(workspace, keys, keys.header.all);
    grouper.run(new Scan(keys, ALL_ROWS), (batch) => slots.set(batch.slots, batch.start));
    return { slots, capacity: grouper.numbering.capacity };
  });
}

/** The number of rows in each slot. */
export function sizesOf({ slots, capacity }: Partition): Uint32Array {
  const sizes = new Uint32Array(capacity);
  for (let row = 0; row < slots.length; row++) sizes[slots[row]]++;
  return sizes;
}

/** Where each of some stretches begins if they lie end to end, and where the last ends. */
export function startsOf(sizes: Uint32Array): Uint32Array {
  const starts = new Uint32Array(sizes.length + 1);
  for (let i = 0; i < sizes.length; i++) starts[i + 1] = starts[i] + sizes[i];
  return starts;
}

/** The first `count` rows of each group, ascending. They lie in the scratch memory. */
export function firstRows(
  { slots, capacity }: Partition,
  count: number,
  scratch: Scratch,
): Uint32Array {
  const seen = new Uint32Array(capacity);
  const rows = scratch.take(Uint32Array, slots.length);
  let found = 0;
  for (let row = 0; row < slots.length; row++) {
    if (seen[slots[row]]++ < count) rows[found++] = row;
  }
  return rows.subarray(0, found);
}
