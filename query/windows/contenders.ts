// Ruling out rows that cannot be among the first of their group, so that few need sorting.
import type { Frame } from "../../columns/storage/frame.ts";
import { type Chosen, keepRows, type Selection } from "../../columns/storage/selection.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { type Criterion, isByColumn } from "../sort/criteria.ts";
import { columnKeys, packKeys } from "../sort/keys.ts";
import type { Key } from "../sort/radix.ts";
import { partitionOf } from "./partition.ts";

/** The two most significant words of each row's place in the order. */
type Score = readonly [high: Int32Array, low: Int32Array];

const MAX_WORD = 2 ** 31 - 1;

/** The selected rows, less most that have `count` rows of their group before them. */
export function contenders(
  frame: Frame,
  selection: Selection,
  keys: readonly number[],
  criteria: readonly Criterion[],
  count: number,
): Selection {
  if (count === 0 || selection.length === 0) return [];
  return withScratch((scratch) => {
    const { slots, capacity } = partitionOf(keepRows(frame, selection, keys), scratch);
    const pays = capacity * count <= slots.length;
    const score = pays && scoreOf(frame, selection, criteria, scratch);
    if (!score) return selection;
    const heaps = scratch.take(Float64Array, capacity * count).fill(Infinity);
    const passed = scratch.take(Uint32Array, slots.length);
    const cutoffs = scratch.take(Int32Array, capacity).fill(MAX_WORD);
    const found = keepLeast(score, slots, heaps, cutoffs, passed);
    const isLate = (row: number) => scoreAt(score[0], score[1], row) > heaps[slots[row] * count];
    return narrowed(selection, passed.subarray(0, found), isLate);
  });
}

/** Undefined if the order begins with plain text or a comparator. */
function scoreOf(
  frame: Frame,
  selection: Selection,
  criteria: readonly Criterion[],
  scratch: Scratch,
): Score | undefined {
  let keys: Key[] = [];
  for (const criterion of criteria) {
    if (!isByColumn(criterion) || keys.length >= 2) break;
    const column = keepRows(frame, selection, [frame.header.position(criterion.name)]);
    keys = packKeys([...keys, ...columnKeys(column, criterion.ordering, scratch)]);
  }
  const [high, low] = keys;
  if (high?.form !== "words") return undefined;
  return [high.words, (low?.form === "words" ? low : high).words];
}

/** Rounding may make scores tie, but never puts them in the wrong order. */
function scoreAt(high: Int32Array, low: Int32Array, row: number): number {
  return high[row] * 2 ** 32 + low[row];
}

/**
 * Leaves the least `size` scores of each slot in its heap, the greatest on top. Lists the rows that
 * were no worse than the top when they came, and counts those.
 */
function keepLeast(
  [high, low]: Score,
  slots: Int32Array,
  heaps: Float64Array,
  cutoffs: Int32Array,
  passed: Uint32Array,
): number {
  const size = heaps.length / cutoffs.length;
  let found = 0;
  for (let row = 0; row < slots.length; row++) {
    // Most rows lose on their high word alone, which is several times as cheap to compare.
    if (high[row] > cutoffs[slots[row]]) continue;
    const score = scoreAt(high, low, row);
    const top = slots[row] * size;
    if (score > heaps[top]) continue;
    passed[found++] = row;
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && heaps[top + child + 1] > heaps[top + child]) child++;
      if (heaps[top + child] <= score) break;
      heaps[top + hole] = heaps[top + child];
      hole = child;
    }
    heaps[top + hole] = score;
    cutoffs[slots[row]] = Math.min(Math.ceil(heaps[top] / 2 ** 32) + 1, MAX_WORD);
  }
  return found;
}

/** The `rows` of a selection, which count from its first, but for the late ones. */
function narrowed(
  selection: Selection,
  rows: Uint32Array,
  isLate: (row: number) => boolean,
): Selection {
  const narrow: Chosen[] = [];
  const kept = new Uint16Array(MAX_SLAB_ROWS);
  let start = 0;
  let i = 0;
  for (const [slab, offsets] of selection) {
    let found = 0;
    for (; i < rows.length && rows[i] < start + offsets.length; i++) {
      if (!isLate(rows[i])) kept[found++] = offsets[rows[i] - start];
    }
    if (found > 0) narrow.push([slab, kept.slice(0, found)]);
    start += offsets.length;
  }
  return narrow;
}
