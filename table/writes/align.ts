// Which rows of one frame became which of another. A poor guess costs a longer commit, no more.
import type { FramePair, Overlap } from "../../columns/read/differences.ts";
import type { Frame } from "../../columns/storage/frame.ts";

/** Rows are compared this many at a time, so that no column is read far past another's difference. */
const STRIDE = 256;
/** How far to look for the row at which the frames agree again. */
const REACH = 2 ** 16;

/** The stretches that are best told as updates, in order. Other rows were deleted or inserted. */
export function alignRows(pair: FramePair): Overlap[] {
  const { keys, all } = pair.left.header;
  const columns = keys.length > 0 ? keys : all;
  const overlaps: Overlap[] = [];
  let left = 0;
  let right = 0;
  while (left < pair.left.length && right < pair.right.length) {
    const alike = alikeRows(pair, columns, left, right);
    const [leftRows, rightRows] = alike ? [alike, alike] : nextMeeting(pair, columns, left, right);
    overlaps.push({ left, right, count: Math.min(leftRows, rightRows) });
    left += leftRows;
    right += rightRows;
  }
  return overlaps;
}

/** Some rows from these on that share a column's memory, or agree in `columns`. */
function alikeRows(pair: FramePair, columns: readonly number[], left: number, right: number) {
  for (const column of pair.left.header.all) {
    const shared = pair.sharedRows(column, left, right);
    if (shared) return shared;
  }
  return columns.reduce(
    (count, column) => pair.differences(column, { left, right, count }).next().value ?? count,
    Math.min(STRIDE, pair.left.length - left, pair.right.length - right),
  );
}

/** How many rows each side has before the nearest that both have. */
function nextMeeting(pair: FramePair, columns: readonly number[], left: number, right: number) {
  const textOf = (frame: Frame, row: number) =>
    columns.map((column) => frame.header.fields[column].resolve(frame.get(column, row))).join("\0");
  const rests = [pair.left.length - left, pair.right.length - right];
  const lefts = new Map<string | undefined, number>();
  const rights = new Map<string | undefined, number>();
  for (let i = 0; i < Math.max(...rests); i++) {
    if (i === REACH) {
      const surplus = rests[0] - rests[1];
      return surplus ? [Math.max(surplus, 0), Math.max(-surplus, 0)] : [i, i];
    }
    const a = i < rests[0] ? textOf(pair.left, left + i) : undefined;
    const b = i < rests[1] ? textOf(pair.right, right + i) : undefined;
    // The first rows differ, even where their texts do not.
    if (a === b) return [i || 1, i || 1];
    if (rights.has(a)) return [i, rights.get(a)!];
    if (lefts.has(b)) return [lefts.get(b)!, i];
    if (!lefts.has(a)) lefts.set(a, i);
    if (!rights.has(b)) rights.set(b, i);
  }
  return rests;
}
