// Dropping the rows of a slab that sort after a given one.
import { select } from "../../columns/indexes/select.ts";
import { testOnDictionary } from "../../columns/scan/codes.ts";
import type { Field } from "../../columns/schema/field.ts";
import { FLAG_SORTED } from "../../columns/schema/spec.ts";
import { Block } from "../../columns/storage/block.ts";
import { textVector } from "../../columns/vectors/text_encode.ts";
import { orderKey, TextWords } from "../../columns/vectors/text_words.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { createBitfield, setBit } from "../../internal/bitfield.ts";
import type { Mask } from "../../internal/mask.ts";
import { type Cell, compareScalars, isListCell, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, spansTest, successor, type Test } from "../../internal/spans.ts";
import type { Ordering } from "./criteria.ts";

/** Keeps the rows of `mask` that pass. */
export type Sieve = (block: Block, mask: Mask) => void;

/** Asking about a row on its own costs as much as scanning this many values. */
const SPARSE = 16;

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
  const scalars = isListCell(edge) ? edge : [edge];
  const byRow: Sieve = (block, mask) =>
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

  if (isListCell(edge)) {
    if (edge.length === 0) return byRow;
    const byHead = sieveOf(field, { ...ordering, nullsFirst: true }, edge[0], true);
    const isText = !dictionary && !collator && typeof edge[0] === "string";
    const head = isText && new TextWords(textVector([edge[0] as string]));
    return (block, mask) => {
      // An array of strings is one that was too long for a vector.
      if (head && !block.data.array) keepByTextHead(block, head, descending, mask);
      else if (mask.count * SPARSE >= mask.length && block.data.length > 0) {
        byHead(headsOf(block), mask);
      }
      byRow(block, mask);
    };
  }
  if (!dictionary) return byRow;
  const onEntries = collator || typeof edge !== "string"
    ? { has: (entry: Scalar) => passes(compare(entry, edge)) }
    : sidesOf(edge, withTies !== descending)[Number(descending)];
  let onCodes: Test | undefined;
  let asked = 0;
  return (block, mask) => {
    // Rows are asked one by one until that has cost about as much as scanning the entries.
    asked += collator ? mask.count : mask.count * SPARSE;
    if (asked < dictionary.size) return byRow(block, mask);
    onCodes ??= testOnDictionary(onEntries, dictionary, field.kind.storage);
    select(block, onCodes, mask, false, nullsFirst);
  };
}

/** Drops the lists whose first string sorts after `head`. It compares in place, as copying is slow. */
function keepByTextHead(block: Block, head: TextWords, descending: boolean, mask: Mask): void {
  const text = new TextWords(block.data.vector() as TextVector);
  const headKey = orderKey(head, 0, 0);
  mask.keep((row) => {
    const start = block.startOf(row);
    if (start === block.startOf(row + 1) || block.isNull(row)) return true;
    const order = orderKey(text, start, 0) - headKey || text.compare(start, head, 0);
    return descending ? order >= 0 : order <= 0;
  });
}

/** The first element of each list, and null where there is none. */
function headsOf(block: Block): Block {
  const { layout, length, data } = block;
  const positions = new Uint32Array(length);
  const nulls = block.nulls?.slice() ?? createBitfield(length);
  for (let row = 0; row < length; row++) {
    const start = block.startOf(row);
    if (start < block.startOf(row + 1)) positions[row] = start;
    else setBit(nulls, row);
  }
  return new Block({ ...layout, shape: "single", width: 1 }, length, data.pick(positions), nulls);
}

/** The tests for the values below `edge` and for those above it. NaN passes neither. */
function sidesOf(edge: Scalar, tiesAreLower: boolean): [lower: Test, upper: Test] {
  const split = edge !== edge ? undefined : tiesAreLower ? successor(edge) : edge;
  return split === undefined
    ? [spansTest([-Infinity]), NOTHING]
    : [rangeTest(undefined, split), spansTest([split])];
}

/** Bounds, indexes and kernels serve a range. */
function sieveByRange(field: Field, ordering: Ordering, edge: Scalar, withTies: boolean): Sieve {
  const { nullsFirst, descending } = ordering;
  const isIndexed = (field.spec.flags & FLAG_SORTED) > 0;
  const tiesAreLower = withTies !== descending;
  const [lower, upper] = sidesOf(edge, tiesAreLower);
  const allAreLower = edge !== edge && tiesAreLower;
  return (block, mask) => {
    if (allAreLower) {
      if (descending) select(block, NOTHING, mask, false, nullsFirst);
      else if (!nullsFirst) block.dropNulls(mask);
    } else if (descending && Number.isNaN(block.bounds?.[0])) {
      // No span holds NaN, so take away the lower values.
      mask.drop((later) => select(block, lower, later, false, !nullsFirst));
    } else {
      select(block, descending ? upper : lower, mask, isIndexed, nullsFirst);
    }
  };
}
