import { type Bitfield, setBit, wordsFor } from "../../internal/bitfield.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import { Mask } from "../../internal/mask.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import { bisect, listOf, type Scalar, sumOf } from "../../internal/scalars.ts";
import { edgeInSteps } from "../../internal/spans.ts";
import type { Block } from "../storage/block.ts";
import { rankValues } from "../encodings/ranks.ts";
import { isNumeric, type Values } from "../encodings/values.ts";
import { isBelow } from "../vectors/text_decode.ts";
import { textVector } from "../vectors/text_encode.ts";
import { lengthOf, type TextVector } from "../vectors/vector.ts";

/** A value in at least one row of this many gets a bitfield. */
const DENSE = 48;

// Costs, in units of setting one bit from a list.
const BITFIELD_COST = 64;
const SEARCH_COST = 32;

/**
 * The rows of each value in one block, in value order: the bitmap index and the sorted index alike.
 * A frequent value has a bitfield and a rare one a list, so memory is linear in rows.
 */
export interface ValueIndex {
  readonly byteLength: number;
  /** Strings are kept as bytes, or the index would take more memory than its block. */
  readonly keys: Values | TextVector;
  /** Numbers are kept as the items of the block's vector, which has this base and step. */
  readonly base: number;
  readonly step: number;
  /** Key `k` is in the rows `rows[starts[k]..starts[k + 1])`, or else in `dense[denseBelow[k]]`. */
  readonly starts: Uint32Array;
  readonly rows: Uint16Array;
  readonly dense: readonly Bitfield[];
  readonly denseBelow: NumberArray;
  /** Where keys are bytes, as most codes are, this spares a search that branches unpredictably. */
  readonly keysBelowByte: Uint16Array | undefined;
}

/** What is indexed, for each scalar of the block or each of its vectors. */
function itemsOf(block: Block): { items: Values; base?: number; step?: number } {
  const { data, layout, length } = block;
  // The text of two vectors is equal where they are equal by SameValueZero.
  if (layout.shape === "vector") return { items: listOf(length, (row) => `${block.get(row)}`) };
  const vector = layout.storage.blank === 0 ? data.vector() : undefined;
  return vector?.form === "numbers" ? vector : { items: data.decode() };
}

export function valueIndexOf(block: Block): ValueIndex {
  const { length, starts: tupleStarts } = block;
  const { items, base = 0, step = 1 } = itemsOf(block);
  const { distinct: keys, ranks } = rankValues(items);
  const sizes = new Uint32Array(keys.length);
  for (let i = 0; i < ranks.length; i++) sizes[ranks[i]]++;

  const starts = new Uint32Array(keys.length + 1);
  const denseBelow = new (unsignedType(ranks.length * DENSE / length))(keys.length + 1);
  sizes.forEach((size, key) => {
    const isDense = size * DENSE >= length && size > 2;
    starts[key + 1] = starts[key] + (isDense ? 0 : size);
    denseBelow[key + 1] = denseBelow[key] + Number(isDense);
  });
  const words = wordsFor(length);
  // In one buffer, they take less memory and fewer cache misses.
  const allWords = new Int32Array(words * denseBelow[keys.length]);
  const dense = listOf(
    denseBelow[keys.length],
    (i) => allWords.subarray(i * words, (i + 1) * words),
  );

  // Null rows are listed under the value that stands in for them; masks have no null rows.
  const rows = new Uint16Array(starts[keys.length]);
  for (let i = 0, row = 0; i < ranks.length; i++) {
    if (!tupleStarts) row = i;
    else while (tupleStarts[row + 1] <= i) row++;
    const key = ranks[i];
    if (starts[key] === starts[key + 1]) setBit(dense[denseBelow[key]], row);
    else rows[starts[key + 1] - sizes[key]--] = row;
  }

  const keysBelowByte = keys instanceof Uint8Array && length > 256
    ? new Uint16Array(257).map((_, byte) => search(keys, byte))
    : undefined;
  const text = typeof keys[0] === "string" ? textVector(keys as string[]) : undefined;
  const keyBytes = isNumeric(keys) ? typedArrayBytes(keys) : 8 * keys.length;
  const byteLength = (text ? sumOf([text.bytes, text.starts], typedArrayBytes) : keyBytes) +
    sumOf([starts, rows, denseBelow, keysBelowByte, ...dense], typedArrayBytes);
  return {
    byteLength,
    keys: text ?? keys,
    base,
    step,
    starts,
    rows,
    dense,
    denseBelow,
    keysBelowByte,
  };
}

/** How many keys lie below `edge`. Without one, that is all but NaN, which no span holds. */
function search(keys: ValueIndex["keys"], edge: Scalar | undefined): number {
  if ("form" in keys) {
    return bisect(lengthOf(keys), (i) => edge === undefined || isBelow(keys, i, edge as string));
  }
  return bisect(keys.length, (i) => edge === undefined ? keys[i] === keys[i] : keys[i] < edge);
}

function keysBelow(index: ValueIndex, edge: Scalar | undefined): number {
  const { keys, base, step, keysBelowByte } = index;
  if (edge !== undefined && (base !== 0 || step !== 1)) edge = edgeInSteps(edge, base, step);
  const isByte = keysBelowByte && typeof edge === "number" && edge >= 0 && edge <= 256;
  return isByte ? keysBelowByte[Math.ceil(edge as number) | 0] : search(keys, edge);
}

/** Keeps the rows with a value in a span, unless that costs over `budget`; says if it did. */
export function keepIndexed(
  index: ValueIndex,
  edges: readonly Scalar[],
  mask: Mask,
  budget: number,
): boolean {
  const { starts, rows, denseBelow } = index;
  const bitfields: Bitfield[] = [];
  let listed: Mask | undefined;
  if (!index.keysBelowByte) budget -= edges.length * SEARCH_COST;
  for (let e = 0; e < edges.length; e += 2) {
    const from = keysBelow(index, edges[e]);
    const until = keysBelow(index, edges[e + 1]);
    budget -= starts[until] - starts[from] + (denseBelow[until] - denseBelow[from]) * BITFIELD_COST;
    if (budget < 0) break;
    for (let i = denseBelow[from]; i < denseBelow[until]; i++) bitfields.push(index.dense[i]);
    if (starts[from] === starts[until]) continue;
    const words = (listed ??= Mask.none(mask.length)).words;
    for (let i = starts[from], end = starts[until]; i < end; i++) setBit(words, rows[i]);
  }
  if (listed) bitfields.push(listed.words);
  if (budget >= 0) mask.andAny(bitfields);
  listed?.release();
  return budget >= 0;
}
