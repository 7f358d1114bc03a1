import { equalScalars } from "../../internal/scalars.ts";
import type { Piece } from "../assemble.ts";
import type { Segment } from "../segment.ts";

/** How one single-value segment became another. */
export interface Difference {
  /** Offsets in the old segment. */
  readonly removed: number[];
  /** Offsets in the new one. */
  readonly added: number[];
  /** Whether a row that stayed has another offset now. */
  readonly shifted: boolean;
}

/** Finds the least difference after only updates, only deletions or only insertions; else a larger one. */
export function differenceOf(old: Segment, now: Segment): Difference {
  const head = sharedRows(old.pieces, now.pieces, 0, (piece) => piece.start);
  const tail = Math.min(
    sharedRows(old.pieces, now.pieces, -1, (piece) => piece.start + piece.count),
    Math.min(old.length, now.length) - head,
  );
  const removed: number[] = [];
  const added: number[] = [];
  const oldEnd = old.length - tail;
  const end = now.length - tail;
  for (let i = head, j = head; i < oldEnd || j < end;) {
    if (i < oldEnd && j < end && equalScalars(old.get(i), now.get(j))) {
      i++;
      j++;
      continue;
    }
    const surplus = (oldEnd - i) - (end - j);
    if (surplus >= 0) removed.push(i++);
    if (surplus <= 0) added.push(j++);
  }
  // A change that is all at the end moves nothing.
  const firstChange = Math.min(removed[0] ?? Infinity, added[0] ?? Infinity);
  const shifted = old.length !== now.length && firstChange < Math.min(old.length, now.length);
  return { removed, added, shifted };
}

/** Rows at one end (0 or -1) that come from the same place, and so need no comparing. */
function sharedRows(
  a: readonly Piece[],
  b: readonly Piece[],
  end: 0 | -1,
  edgeOf: (piece: Piece) => number,
): number {
  let rows = 0;
  for (let i: number = end;; i += end || 1) {
    const [left, right] = [a.at(i), b.at(i)];
    if (!left || !right || left.source !== right.source || edgeOf(left) !== edgeOf(right)) break;
    rows += Math.min(left.count, right.count);
    if (left.count !== right.count) break;
  }
  return rows;
}
