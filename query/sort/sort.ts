import { isNumeric } from "../../columns/encodings/values.ts";
import { rankValues } from "../../columns/encodings/ranks.ts";
import { copyNumbers, mapColumn, rowAt } from "../../columns/extract.ts";
import type { Frame } from "../../columns/frame.ts";
import { choose, idsOf, keepRows, type Selection } from "../../columns/selection.ts";
import { Mask } from "../../internal/mask.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import type { Comparator, Criterion } from "../request.ts";
import type { Scan } from "../scan.ts";
import { checkOrdered } from "../terms/range.ts";

import { radixSort } from "./radix.ts";
import { type Candidates, keepContenders } from "./top.ts";

/** Below this many rows, comparing is faster than counting digits. */
const FEW_ROWS = 64;
/** What a `Map` can hold on V8, and so what can be ranked. */
const MAX_RANKED = 2 ** 24;
/** A top-k pays while it keeps less than one match in this many. */
const TOP_SHARE = 16;

/** The positions of the matches, sorted. Those after the first `needed` may be left out. */
export function sortMatches(
  scan: Scan,
  criteria: readonly Criterion[],
  needed: number,
): Uint32Array {
  const { frame } = scan;
  const selection = contenders(scan, criteria[0], needed);
  const ids = idsOf(frame, selection);
  let order: Uint32Array = new Uint32Array(ids.length);
  for (let i = 0; i < order.length; i++) order[i] = i;

  // Each pass is stable, so the first criterion goes last.
  for (const { name, compare, ascending } of criteria.toReversed()) {
    if (name === undefined) {
      const rows = Array.from(ids, (id) => rowAt(frame, id, frame.header.all, true));
      order = sortByComparing(order, rows, compare!);
      continue;
    }
    const keys = keepRows(frame, selection, [frame.header.position(name)]);
    const [field] = keys.header.fields;
    order = compare
      ? sortByComparing(order, mapColumn(keys, 0, (stored) => field.read(stored)), compare)
      : sortByColumn(order, keys, ascending);
  }
  if (ids.length < frame.length) {
    for (let i = 0; i < order.length; i++) {
      order[i] = ids[order[i]];
    }
  }
  return order;
}

function contenders(
  scan: Scan,
  { name, compare, ascending }: Criterion,
  needed: number,
): Selection {
  const { header, length } = scan.frame;
  const column = compare || needed * TOP_SHARE > length ? undefined : header.position(name!);
  if (column === undefined) return scan.toSelection();
  const field = header.fields[column];
  if (!field.isSingle || field.dictionary) return scan.toSelection();

  const slabs: (Candidates & { index: number })[] = [];
  while (scan.next()) {
    const { index, slab, mask } = scan;
    slabs.push({
      index,
      block: slab.segments[column].block,
      mask: mask.isFull ? undefined : mask.copy(),
    });
  }
  return keepContenders(field, slabs, Math.max(needed, 1), ascending).map(
    ({ index, block, mask }) => {
      mask ??= Mask.all(block.length);
      const chosen = choose(index, mask);
      mask.release();
      return chosen;
    },
  );
}

function sortByComparing(
  order: Uint32Array,
  keys: readonly unknown[],
  compare: Comparator,
): Uint32Array {
  return new Uint32Array(Array.from(order).sort((a, b) => compare(keys[a], keys[b])));
}

/** Sorts by the one column of `keys`. */
function sortByColumn(order: Uint32Array, keys: Frame, ascending: boolean): Uint32Array {
  const [field] = keys.header.fields;
  checkOrdered(field, "sortBy without a comparator");
  const numbers = field.isSingle && order.length >= FEW_ROWS && numbersInOrder(keys);
  if (numbers) return radixSort(order, numbers, nullRows(keys), ascending);
  const compare = compareCells as Comparator;
  const cells = mapColumn(keys, 0, (stored) => field.resolve(stored));
  return sortByComparing(order, cells, ascending ? compare : (a, b) => compare(b, a));
}

/** A number for each row that sorts as its value does. */
function numbersInOrder(keys: Frame): Float64Array | undefined {
  const [field] = keys.header.fields;
  const { dictionary } = field;
  const areNumbers = keys.slabs.every(({ segments: [{ block }] }) =>
    isNumeric(block.data.decode())
  );
  if (areNumbers && (!dictionary || dictionary.size <= keys.length)) {
    const numbers = copyNumbers(keys, 0, new Float64Array(keys.length));
    if (!dictionary) return numbers;
    const { ranks } = rankValues(dictionary.values.slice(0, dictionary.size));
    for (let i = 0; i < numbers.length; i++) numbers[i] = ranks[numbers[i]];
    return numbers;
  }
  if (keys.length >= MAX_RANKED) return undefined;
  const { blank } = field.kind.storage;
  const scalars = mapColumn(keys, 0, (stored) => (field.resolve(stored) ?? blank) as Scalar);
  return new Float64Array(rankValues(scalars).ranks);
}

function nullRows({ slabs, starts }: Frame): number[] {
  const rows: number[] = [];
  slabs.forEach(({ segments: [{ block }] }, slab) => {
    for (let i = 0; block.nulls && i < block.length; i++) {
      if (block.isNull(i)) rows.push(starts[slab] + i);
    }
  });
  return rows;
}
