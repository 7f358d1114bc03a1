import { equalScalars } from "../../internal/scalars.ts";
import type { Piece } from "../storage/assemble.ts";
import type { Segment } from "../storage/segment.ts";

export interface Difference {
  /** Offsets in the old segment. */
  readonly removed: readonly number[];
  /** Offsets in the new one. */
  readonly added: readonly number[];
}

/**
 * How one single-value segment became another. It is the least difference after only updates, only
 * deletions or only insertions.
 */
export function differenceOf(old: Segment, now: Segment): Difference {
  const head = sharedRows(old.pieces, now.pieces, "head");
  const tail = Math.min(
    sharedRows(old.pieces, now.pieces, "tail"),
    old.length - head,
    now.length - head,
  );
  const removed: number[] = [];
  const added: number[] = [];
  const oldEnd = old.length - tail;
  const end = now.length - tail;
  for (let i = head, j = head; i < oldEnd || j < end;) {
    const surplus = (oldEnd - i) - (end - j);
    if (i < oldEnd && j < end && equalScalars(old.get(i), now.get(j))) {
      i++;
      j++;
    } else {
      if (surplus >= 0) removed.push(i++);
      if (surplus <= 0) added.push(j++);
    }
  }
  return { removed, added };
}

/** Rows at one end that come from the same place, and so need no comparing. */
function sharedRows(a: readonly Piece[], b: readonly Piece[], end: "head" | "tail"): number {
  const isHead = end === "head";
  const edgeOf = (piece: Piece) => isHead ? piece.start : piece.start + piece.count;
  let rows = 0;
  for (let i = 0; i < a.length && i < b.length; i++) {
    const left = a[isHead ? i : a.length - 1 - i];
    const right = b[isHead ? i : b.length - 1 - i];
    if (left.source !== right.source || edgeOf(left) !== edgeOf(right)) break;
    rows += Math.min(left.count, right.count);
    if (left.count !== right.count) break;
  }
  return rows;
}
