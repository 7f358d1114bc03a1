// From Arrow's buffers straight to blocks, for flat columns that keep their type.
import { DateUnit, Type } from "@uwdata/flechette";
import { encodingOf } from "../../columns/encodings/from_vector.ts";
import type { Field } from "../../columns/schema/field.ts";
import { blockOfNumbers } from "../../columns/storage/assemble.ts";
import { Block } from "../../columns/storage/block.ts";
import { narrowestOfBig } from "../../columns/vectors/narrow.ts";
import { allocateText, isContinuation } from "../../columns/vectors/text.ts";
import { textFromUTF8, type UTF8Strings } from "../../columns/vectors/text_utf8.ts";
import { type BigVector, wordsOf } from "../../columns/vectors/vector.ts";
import { type Bitfield, createBitfield, hasBit } from "../../internal/bitfield.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { tuning } from "../../internal/limits.ts";
import { withScratch } from "../../internal/scratch.ts";
import { dateOfTicks } from "../foreign.ts";
import type { ArrowArray } from "./array.ts";

const DAY = 86_400_000;
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

/** The rows of an array that make one block. */
interface Rows {
  readonly array: ArrowArray;
  readonly start: number;
  readonly length: number;
  readonly nulls: Bitfield | undefined;
}

function rowsOf(array: ArrowArray, start: number): Rows {
  const length = Math.min(tuning.slabRows, array.length - start);
  const nulls = array.nullCount > 0 ? createBitfield(length) : undefined;
  const validity = array.validity!;
  for (let i = 0, row = start; nulls && i < length; i++, row++) {
    nulls[i >> 5] |= (~validity[row >> 3] >> (row & 7) & 1) << i;
  }
  return { array, start, length, nulls };
}

function numberBlock(
  field: Field,
  { length, nulls }: Rows,
  fill: (numbers: Float64Array) => boolean | void,
): Block | undefined {
  return withScratch((scratch) => {
    const numbers = scratch.take(Float64Array, length);
    return fill(numbers) === false ? undefined : blockOfNumbers(field.layout, numbers, nulls);
  });
}

/** Says whether all are dates. `unit` counts the thousands in a second's ticks. */
function fillTimes(times: Float64Array, rows: Rows, unit: number, last: number): boolean {
  const { array, start, nulls } = rows;
  const ticks = array.values as BigInt64Array;
  const words = wordsOf({ form: "big", items: ticks });
  const perSecond = 1000n ** BigInt(unit);
  const divisor = Number(perSecond) / 1000;
  for (let i = 0, row = start; i < times.length; i++, row++) {
    const count = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
    if (nulls && hasBit(nulls, i)) times[i] = 0;
    else if (unit === 0) times[i] = count * 1000;
    else if (Math.abs(count) < 2 ** 52) times[i] = Math.floor(count / divisor);
    else times[i] = dateOfTicks(ticks[row], perSecond).getTime();
    if (!(Math.abs(times[i]) <= last)) return false;
  }
  return true;
}

function fillDays(times: Float64Array, { array, start }: Rows, last: number): boolean {
  const days = array.values as Int32Array;
  for (let i = 0; i < times.length; i++) {
    times[i] = days[start + i] * DAY;
    if (Math.abs(times[i]) > last) return false;
  }
  return true;
}

/** `ours` has our code for each entry that a row has used, and -1 for the others. */
function fillCodes(codes: Float64Array, rows: Rows, field: Field, ours: Int32Array): void {
  const { array, start, nulls } = rows;
  const theirs = array.values as NumberArray;
  for (let i = 0; i < codes.length; i++) {
    const code = Number(theirs[start + i]);
    if (nulls && hasBit(nulls, i)) codes[i] = 0;
    else if (ours[code] >= 0) codes[i] = ours[code];
    else codes[i] = ours[code] = field.dictionary!.add(array.cache![code] as string);
  }
}

function copyText({ array, start, length, nulls }: Rows): UTF8Strings {
  const starts = new Uint32Array(length + 1);
  if (array.view) {
    const parts = Array.from({ length }, (_, i) => {
      const part = nulls && hasBit(nulls, i) ? new Uint8Array() : array.view!(start + i);
      starts[i + 1] = starts[i] + part.length;
      return part;
    });
    const bytes = allocateText(parts.reduce((size, part) => size + part.length, 0));
    parts.forEach((part, i) => bytes.set(part, starts[i]));
    return { bytes, starts };
  }
  const offsets = array.offsets!;
  const first = Number(offsets[start]);
  const end = Number(offsets[start + length]);
  for (let i = 1; i <= length; i++) starts[i] = Number(offsets[start + i]) - first;
  const bytes = allocateText(end - first);
  bytes.set((array.values as Uint8Array).subarray(first, end));
  return { bytes, starts };
}

function isWellFormed({ bytes, starts }: UTF8Strings): boolean {
  try {
    STRICT_UTF8.decode(bytes);
  } catch {
    return false;
  }
  return !starts.some((start) => isContinuation(bytes[start]));
}

function plainBlock(field: Field, rows: Rows): Block | undefined {
  const { array, start, length, nulls } = rows;
  const { type } = array;
  const last = field.kind.integers?.[1] ?? 0;
  switch (type.typeId) {
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View: {
      const text = copyText(rows);
      if (!isWellFormed(text)) return undefined;
      return new Block(field.layout, length, encodingOf(textFromUTF8(text)), nulls);
    }
    case Type.Bool:
      return numberBlock(field, rows, (bits) => {
        const bytes = array.values as Uint8Array;
        for (let i = 0, row = start; i < length; i++, row++) {
          bits[i] = bytes[row >> 3] >> (row & 7) & 1;
        }
      });
    case Type.Timestamp:
      return numberBlock(field, rows, (times) => fillTimes(times, rows, type.unit, last));
    case Type.Date:
      return numberBlock(
        field,
        rows,
        (times) =>
          type.unit === DateUnit.DAY
            ? fillDays(times, rows, last)
            : fillTimes(times, rows, 1, last),
      );
    case Type.Float:
    case Type.Int: {
      if (type.typeId === Type.Float && type.precision === 0) return undefined;
      const numbers = (array.values as NumberArray).subarray(start, start + length);
      if (field.kind.sum !== "bigint") return blockOfNumbers(field.layout, numbers, nulls);
      const items = numbers.slice() as unknown as BigVector["items"];
      const vector = narrowestOfBig({ form: "big", items }, nulls);
      return new Block(field.layout, length, encodingOf(vector), nulls);
    }
  }
}

/**
 * A block for each slab of `arrays`, whose values have the type of `field`. Undefined if they need
 * converting or checking one by one.
 */
export function blocksOf(field: Field, arrays: readonly ArrowArray[]): Block[] | undefined {
  if (!field.isSingle || field.bare) return undefined;
  const blocks: Block[] = [];
  const recodings = new Map<unknown, Int32Array>();
  for (const array of arrays) {
    const { dictionary, nullCount } = array;
    if (nullCount > 0 && !field.isNullable) return undefined;
    const isCoded = dictionary?.nullCount === 0 && field.dictionary && field.kind.name === "str";
    if (!isCoded && (dictionary || field.dictionary)) return undefined;
    const ours = recodings.get(dictionary) ?? new Int32Array(dictionary?.length ?? 0).fill(-1);
    recodings.set(dictionary, ours);
    for (let start = 0; start < array.length; start += tuning.slabRows) {
      const rows = rowsOf(array, start);
      const block = isCoded
        ? numberBlock(field, rows, (codes) => fillCodes(codes, rows, field, ours))
        : plainBlock(field, rows);
      if (!block) return undefined;
      blocks.push(block);
    }
  }
  return blocks;
}
