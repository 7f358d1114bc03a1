import type { Block } from "./block.ts";

/** A block without some rows, whose copy waits for a read: so deletes in a row pay for one copy. */
export interface Omission {
  readonly base: Block;
  /** Offsets in the base, ascending. */
  readonly dead: Uint16Array;
}

/** The columns of a slab lose the same rows, so they share the list of those. */
let lastMerge: { dead: Uint16Array; offsets: Uint16Array; merged: Uint16Array } | undefined;

/** Also without the rows at `offsets`, which ascend and count only the rows that are left. */
export function omitMore({ base, dead }: Omission, offsets: Uint16Array): Omission {
  if (lastMerge?.dead === dead && lastMerge.offsets === offsets) {
    return { base, dead: lastMerge.merged };
  }
  const merged = new Uint16Array(dead.length + offsets.length);
  let before = 0;
  for (let i = 0; i < offsets.length; i++) {
    for (; before < dead.length && dead[before] <= offsets[i] + before; before++) {
      merged[i + before] = dead[before];
    }
    merged[i + before] = offsets[i] + before;
  }
  merged.set(dead.subarray(before), offsets.length + before);
  lastMerge = { dead, offsets, merged };
  return { base, dead: merged };
}
