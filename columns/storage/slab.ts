import { tuning } from "../../internal/limits.ts";
import type { Segment } from "./segment.ts";

/** Consecutive rows, never empty, with one segment for each column. */
export interface Slab {
  readonly length: number;
  readonly segments: readonly Segment[];
}

/** Neighbours merge only when this much of a slab holds both, so one write cannot undo a split. */
const MERGE_FILL = 0.75;

export function spliceSlab(slab: Slab, offset: number, deleteCount: number, inserted?: Slab): Slab {
  if (deleteCount <= 0 && !inserted) return slab;
  return {
    length: slab.length - deleteCount + (inserted?.length ?? 0),
    segments: slab.segments.map((segment, column) =>
      segment.splice(offset, deleteCount, inserted?.segments[column])
    ),
  };
}

/** Joins neighbours as long as the result has at most `maxRows` rows. */
export function joinSlabs(slabs: readonly Slab[], maxRows: number): Slab[] {
  const joined: Slab[] = [];
  for (const slab of slabs) {
    const last = joined.at(-1);
    if (last && last.length + slab.length <= maxRows) {
      joined[joined.length - 1] = spliceSlab(last, last.length, 0, slab);
    } else {
      joined.push(slab);
    }
  }
  return joined;
}

export function mergeThinSlabs(slabs: readonly Slab[]): Slab[] {
  return joinSlabs(slabs, tuning.slabRows * MERGE_FILL);
}

/** Cuts `length` new rows into full slabs. `segmentsOf` builds the rows `[start, end)`. */
export function buildSlabs(
  length: number,
  segmentsOf: (start: number, end: number) => Segment[],
): Slab[] {
  const slabs: Slab[] = [];
  for (let start = 0; start < length; start += tuning.slabRows) {
    const end = Math.min(start + tuning.slabRows, length);
    slabs.push({ length: end - start, segments: segmentsOf(start, end) });
  }
  return slabs;
}
