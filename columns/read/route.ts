// The way from the rows of a frame to another order of them. Values travel in two moves: from each
// block to its stretch of a stage, and from the stage to their place. The first stays within one
// block, and the second reads each stretch from left to right, so both suit the cache.
import { everyOffset } from "../../internal/mask.ts";
import type { Scratch } from "../../internal/scratch.ts";
import type { Block } from "../storage/block.ts";
import type { Frame } from "../storage/frame.ts";

/** In place of a position: a row of nulls. No frame is long enough to have it. */
export const NO_ROW = 2 ** 32 - 1;

/** The part `[from, to)` of the stage, which comes from one slab. */
export interface Stretch {
  readonly slab: number;
  readonly from: number;
  readonly to: number;
}

export interface Route {
  readonly stretches: readonly Stretch[];
  /** For each slot of the stage, where in its block the value lies. */
  readonly offsets: Uint32Array;
  /** For each value of the result, its slot. The one slot past `offsets` stands for no row. */
  readonly slots: Uint32Array;
  /** Whether some value of the result has no row. */
  readonly hasGaps: boolean;
}

/** Rows are located through a table with an entry for every so many of them, as a power of two. */
const GRAIN_BITS = 10;

/** Writes the slab of each row to `slabs`, and counts the rows of each. No row has the last count. */
function locateRows(frame: Frame, ids: Uint32Array, slabs: Uint32Array): Uint32Array {
  const starts = Uint32Array.from(frame.starts);
  const counts = new Uint32Array(starts.length);
  const hints = new Uint32Array((frame.length >>> GRAIN_BITS) + 1);
  for (let grain = 0, slab = 0; grain < hints.length; grain++) {
    while (starts[slab + 1] <= grain * 2 ** GRAIN_BITS) slab++;
    hints[grain] = slab;
  }
  const length = frame.length;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    let slab = counts.length - 1;
    if (id < length) {
      slab = hints[id >>> GRAIN_BITS];
      while (starts[slab + 1] <= id) slab++;
    }
    slabs[i] = slab;
    counts[slab]++;
  }
  return counts;
}

export function routeOfRows(frame: Frame, ids: Uint32Array, scratch: Scratch): Route {
  const slots = scratch.take(Uint32Array, ids.length);
  const next = locateRows(frame, ids, slots);
  const stretches: Stretch[] = [];
  let size = 0;
  for (let slab = 0; slab < frame.slabs.length; slab++) {
    const from = size;
    size += next[slab];
    next[slab] = from;
    if (size > from) stretches.push({ slab, from, to: size });
  }
  const offsets = scratch.take(Uint32Array, size);
  assignSlots(ids, Uint32Array.from(frame.starts), next, offsets, slots);
  return { stretches, offsets, slots, hasGaps: size < ids.length };
}

/** Stages each row once, which is less work where rows are wanted many times over. */
export function routeOfAllRows(frame: Frame, ids: Uint32Array, scratch: Scratch): Route {
  const { starts, length } = frame;
  const offsets = scratch.take(Uint32Array, length);
  const stretches = frame.slabs.map((_, slab) => {
    offsets.set(everyOffset(starts[slab + 1] - starts[slab]), starts[slab]);
    return { slab, from: starts[slab], to: starts[slab + 1] };
  });
  const hasGaps = ids.includes(NO_ROW);
  const slots = hasGaps ? scratch.take(Uint32Array, ids.length) : ids;
  for (let i = 0; hasGaps && i < ids.length; i++) slots[i] = (ids[i] | 0) === -1 ? length : ids[i];
  return { stretches, offsets, slots, hasGaps };
}

/** `slots` comes with the slab of each row, and `next` with the first slot of each slab. */
function assignSlots(
  ids: Uint32Array,
  starts: Uint32Array,
  next: Uint32Array,
  offsets: Uint32Array,
  slots: Uint32Array,
): void {
  for (let i = 0; i < ids.length; i++) {
    const slab = slots[i];
    if (slab === starts.length - 1) {
      slots[i] = offsets.length;
    } else {
      const slot = next[slab]++;
      offsets[slot] = ids[i] - starts[slab];
      slots[i] = slot;
    }
  }
}

/**
 * The route of the scalars of tuples or vectors, given that of their rows, and where each row of
 * the result starts. No row takes up `blanks` scalars.
 */
export function routeOfElements(
  rows: Route,
  blocks: readonly Block[],
  blanks: number,
  scratch: Scratch,
): Route & { readonly starts: Uint32Array } {
  const sources = scratch.take(Uint32Array, rows.offsets.length);
  const firsts = scratch.take(Uint32Array, rows.offsets.length + 1);
  firsts[0] = 0;
  const stretches = rows.stretches.map(({ slab, from, to }) => {
    const block = blocks[slab];
    for (let slot = from; slot < to; slot++) {
      const row = rows.offsets[slot];
      sources[slot] = block.startOf(row);
      firsts[slot + 1] = firsts[slot] + block.startOf(row + 1) - sources[slot];
    }
    return { slab, from: firsts[from], to: firsts[to] };
  });
  const starts = new Uint32Array(rows.slots.length + 1);
  for (let i = 0; i < rows.slots.length; i++) {
    const slot = rows.slots[i];
    starts[i + 1] = starts[i] + (slot < sources.length ? firsts[slot + 1] - firsts[slot] : blanks);
  }
  const offsets = scratch.take(Uint32Array, firsts[sources.length]);
  const slots = scratch.take(Uint32Array, starts[rows.slots.length]).fill(offsets.length);
  for (let i = 0; i < rows.slots.length; i++) {
    const slot = rows.slots[i];
    if (slot === sources.length) continue;
    for (let j = 0, size = starts[i + 1] - starts[i]; j < size; j++) {
      offsets[firsts[slot] + j] = sources[slot] + j;
      slots[starts[i] + j] = firsts[slot] + j;
    }
  }
  const filled = stretches.filter(({ from, to }) => to > from);
  return { stretches: filled, offsets, slots, starts, hasGaps: rows.hasGaps };
}
