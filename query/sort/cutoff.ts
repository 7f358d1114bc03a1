// Dropping the rows of a slab that sort after a given one.
import { select } from "../../columns/indexes/select.ts";
import { testOnDictionary } from "../../columns/scan/codes.ts";
import type { Field } from "../../columns/schema/field.ts";
import { FLAG_SORTED } from "../../columns/schema/spec.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { Mask } from "../../internal/mask.ts";
import { type Cell, compareScalars, isListCell, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, spansTest, successor } from "../../internal/spans.ts";
import type { Ordering } from "./criteria.ts";

/** Keeps the rows of `mask` that pass. */
export type Sieve = (block: Block, mask: Mask) => void;

/** Up to this size, asking about each entry of a dictionary beats asking about each row. */
const FEW_ENTRIES = 2 ** 15;

/** Passes the cells that sort before `edge`, and perhaps those that tie with it. */
export function sieveOf(field: Field, ordering: Ordering, edge: Cell, withTies: boolean): Sieve {
  const { nullsFirst, descending, collator } = ordering;
  if (edge === null) {
    return (block, mask) => {
      if (nullsFirst) select(block, NOTHING, mask, false, withTies);
      else if (!withTies) block.dropNulls(mask);
    };
  }
  const { dictionary } = field;
  if (!dictionary && !collator && !isListCell(edge)) {
    return sieveByRange(field, ordering, edge, withTies);
  }

  const compare = collator?.compare as typeof compareScalars ?? compareScalars;
  const passes = (order: number) => order === 0 ? withTies : order > 0 === descending;
  const resolve = (stored: Scalar) => dictionary ? dictionary.at(stored as number) : stored;
  if (dictionary && dictionary.size <= FEW_ENTRIES && !isListCell(edge)) {
    const has = (entry: Scalar) => passes(compare(entry, edge));
    const test = testOnDictionary({ has }, dictionary, field.kind.storage);
    return (block, mask) => select(block, test, mask, false, nullsFirst);
  }
  const scalars = isListCell(edge) ? edge : [edge];
  return (block, mask) =>
    mask.keep((row) => {
      if (block.isNull(row)) return nullsFirst;
      const start = block.startOf(row);
      const size = block.startOf(row + 1) - start;
      for (let i = 0; i < size && i < scalars.length; i++) {
        const order = compare(resolve(block.data.get(start + i)), scalars[i]);
        if (order !== 0) return passes(order);
      }
      return passes(size - scalars.length);
    });
}

/** Bounds, indexes and kernels serve a range. */
function sieveByRange(field: Field, ordering: Ordering, edge: Scalar, withTies: boolean): Sieve {
  const { nullsFirst, descending } = ordering;
  const isIndexed = (field.spec.flags & FLAG_SORTED) > 0;
  // The values part into lower and upper ones at `split`. Without it, only NaN can be upper.
  const tiesAreLower = withTies !== descending;
  const split = edge !== edge ? undefined : tiesAreLower ? successor(edge) : edge;
  const lower = split === undefined ? spansTest([-Infinity]) : rangeTest(undefined, split);
  const upper = split === undefined ? NOTHING : spansTest([split]);
  const allAreLower = edge !== edge && tiesAreLower;
  return (block, mask) => {
    if (allAreLower) {
      if (descending) select(block, NOTHING, mask, false, nullsFirst);
      else if (!nullsFirst) block.dropNulls(mask);
    } else if (descending && Number.isNaN(block.bounds?.[0])) {
      // No span holds NaN, so take away the lower values.
      const later = mask.copy();
      select(block, lower, later, false, !nullsFirst);
      mask.andNot(later.words);
      later.release();
    } else {
      select(block, descending ? upper : lower, mask, isIndexed, nullsFirst);
    }
  };
}
