import { rankValues } from "../../columns/encodings/ranks.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import { copyNumbers, integerBounds, mapColumn, scalarsOf } from "../../columns/read/extract.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { concat, unsignedType } from "../../internal/lanes.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import type { Comparator } from "./criteria.ts";
import { checkOrdered } from "../../columns/schema/supports.ts";
import { type Order, sortDoubles, sortIntegers } from "./radix.ts";

/** Below this many rows, comparing is faster than counting digits. */
const FEW_ROWS = 64;
/** What a `Map` can hold on V8, and so what can be ranked. */
const MAX_RANKED = 2 ** 24;

export function sortByComparing(
  order: Order,
  keys: readonly unknown[],
  compare: Comparator,
): Order {
  return new Uint32Array([...order ?? keys.keys()].sort((a, b) => compare(keys[a], keys[b])));
}

/** Sorts stably by the one column of `frame`. */
export function sortByColumn(order: Order, frame: Frame, ascending: boolean): Order {
  const [field] = frame.header.fields;
  checkOrdered(field, "sortBy without a comparator");
  if (field.isSingle && frame.length >= FEW_ROWS) {
    const nulls = nullRows(frame);
    const [least, greatest] = integerBounds(frame, 0) ?? [0, Infinity];
    // One more key is for null.
    const span = greatest - least + 1;
    if (span < 2 ** 32) {
      return sortIntegers(
        order,
        copyNumbers(frame, 0, unsignedType(span)),
        least,
        span,
        nulls,
        ascending,
      );
    }
    const scalars = scalarsOf(frame, 0);
    if (!field.dictionary && scalars.every(isNumeric)) {
      return sortDoubles(order, concat(Float64Array, scalars), nulls, ascending);
    }
    const ranksEntries = field.dictionary && field.dictionary.size <= frame.length;
    if (ranksEntries || frame.length < MAX_RANKED) {
      const { ranks, distinct } = rankValues(
        ranksEntries ? field.dictionary.entries() : mapColumn(
          frame,
          0,
          (stored) => (field.resolve(stored) ?? field.kind.storage.blank) as Scalar,
        ),
      );
      const keys = ranksEntries ? concat(Int32Array, scalars) : ranks;
      for (let i = 0; ranksEntries && i < keys.length; i++) keys[i] = ranks[keys[i]];
      return sortIntegers(order, keys, 0, distinct.length, nulls, ascending);
    }
  }
  const compare = compareCells as Comparator;
  return sortByComparing(
    order,
    mapColumn(frame, 0, field.resolve),
    ascending ? compare : (a, b) => compare(b, a),
  );
}

function nullRows(frame: Frame): number[] {
  const rows: number[] = [];
  frame.blocks(0).forEach((block, slab) => {
    for (let i = 0; block.nulls && i < block.length; i++) {
      if (block.isNull(i)) rows.push(frame.starts[slab] + i);
    }
  });
  return rows;
}
