import { Mask } from "../../internal/mask.ts";
import type { Block } from "./block.ts";
import type { Patchwork } from "./patchwork.ts";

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

/** Answers questions from the base, so that a delete after a delete copies no column. */
export function patchworkWithout({ base, dead }: Omission): Patchwork {
  return { base, cells: [], isAligned: false, stitch: (hits) => withoutRows(hits, dead) };
}

/** The mask with the `dead` rows cut out, and the others moved up. It takes `hits` over. */
function withoutRows(hits: Mask, dead: Uint16Array): Mask {
  const mask = Mask.none(hits.length - dead.length);
  const { words } = mask;
  let passed = 0;
  for (let w = 0; w << 5 < hits.length; w++) {
    const row = (w << 5) - passed;
    let word = hits.words[w];
    for (let cut = 0; passed < dead.length && dead[passed] >>> 5 === w; cut++) {
      const above = -1 << (dead[passed++] - cut);
      word = word & ~above | word >>> 1 & above;
    }
    words[row >>> 5] |= word << row;
    const spilt = word >>> 1 >>> ~row;
    if (spilt !== 0) words[(row >>> 5) + 1] |= spilt;
  }
  hits.release();
  return mask;
}
