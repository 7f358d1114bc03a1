import { rankValues } from "../../columns/encodings/ranks.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import { copyNumbers, integerBounds, mapColumn } from "../../columns/extract.ts";
import type { Frame } from "../../columns/frame.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import type { Comparator } from "../request.ts";
import { checkOrdered } from "../terms/range.ts";
import { keysFor, type Order, sortDoubles, sortIntegers } from "./radix.ts";

/** Below this many rows, comparing is faster than counting digits. */
const FEW_ROWS = 64;
/** What a `Map` can hold on V8, and so what can be ranked. */
const MAX_RANKED = 2 ** 24;

export function sortByComparing(
  order: Order,
  keys: readonly unknown[],
  compare: Comparator,
): Order {
  return new Uint32Array(
    Array.from(order ?? keys.keys()).sort((a, b) => compare(keys[a], keys[b])),
  );
}

/** Sorts stably by the one column of `frame`. */
export function sortByColumn(order: Order, frame: Frame, ascending: boolean): Order {
  const { length, header: { fields: [field] } } = frame;
  checkOrdered(field, "sortBy without a comparator");
  if (field.isSingle && length >= FEW_ROWS) {
    const nulls = nullRows(frame);
    const bounds = integerBounds(frame, 0);
    const keys = bounds && keysFor(length, ...bounds);
    if (keys) return sortIntegers(order, copyNumbers(frame, 0, keys), bounds, nulls, ascending);
    if (
      !field.dictionary &&
      frame.slabs.every(({ segments }) => isNumeric(segments[0].block.data.peek()))
    ) {
      return sortDoubles(order, copyNumbers(frame, 0, new Float64Array(length)), nulls, ascending);
    }
    if (field.dictionary || length < MAX_RANKED) {
      return sortIntegers(order, ...ranksOf(frame), nulls, ascending);
    }
  }
  const compare = compareCells as Comparator;
  const cells = mapColumn(frame, 0, (stored) => field.resolve(stored));
  return sortByComparing(order, cells, ascending ? compare : (a, b) => compare(b, a));
}

/** Each row's place among the distinct values, and the bounds of those places. */
function ranksOf(frame: Frame): [Uint32Array, [number, number]] {
  const [field] = frame.header.fields;
  const { dictionary, kind: { storage: { blank } } } = field;
  if (!dictionary || dictionary.size > frame.length) {
    const { ranks, distinct } = rankValues(
      mapColumn(frame, 0, (stored) => (field.resolve(stored) ?? blank) as Scalar),
    );
    return [new Uint32Array(ranks.buffer), [0, distinct.length]];
  }
  const { ranks, distinct } = rankValues(dictionary.values.slice(0, dictionary.size));
  const keys = copyNumbers(frame, 0, new Uint32Array(frame.length));
  for (let i = 0; i < keys.length; i++) keys[i] = ranks[keys[i]];
  return [keys, [0, distinct.length]];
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
