import { everyOffset } from "../../internal/mask.ts";
import { equalScalars } from "../../internal/scalars.ts";
import type { Piece } from "../storage/assemble.ts";
import type { Segment } from "../storage/segment.ts";

/**
 * How one single-value segment became another: the offsets that left the old one, and those that
 * are new. It is the least difference after only updates, only deletions or only insertions.
 */
export function differenceOf(
  old: Segment,
  now: Segment,
): [removed: number[], added: number[] | Uint16Array] {
  if (old.length === 0) return [[], everyOffset(now.length)];
  const head = sharedRows(old.pieces, now.pieces, 0);
  const tail = Math.min(
    sharedRows(old.pieces, now.pieces, -1),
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
  return [removed, added];
}

/** Rows at one end (0 or -1) that come from the same place, and so need no comparing. */
function sharedRows(a: readonly Piece[], b: readonly Piece[], end: 0 | -1): number {
  const edgeOf = (piece: Piece) => end ? piece.start + piece.count : piece.start;
  let rows = 0;
  for (let i: number = end;; i += end || 1) {
    const left = a.at(i);
    const right = b.at(i);
    if (!left || left.source !== right?.source || edgeOf(left) !== edgeOf(right)) return rows;
    rows += Math.min(left.count, right.count);
    if (left.count !== right.count) return rows;
  }
}
