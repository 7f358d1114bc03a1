// From blocks straight to Arrow's buffers, for columns of single values.
import { isWellFormed } from "../../internal/text.ts";
import { Column, columnFromArray, type DataType, Type } from "@uwdata/flechette";
import type { Block } from "../../columns/storage/block.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { joinText } from "../../columns/vectors/text.ts";
import type { BigVector, NumberVector, TextVector } from "../../columns/vectors/vector.ts";
import { writeBig, writeNumbers } from "../../columns/vectors/widen.ts";
import {
  type Bitfield,
  copyBits,
  createBitfield,
  hasBit,
  packBits,
  popcount,
} from "../../internal/bitfield.ts";
import type { NumberArray, NumberArrayType } from "../../internal/lanes.ts";
import { exportedValues } from "../export.ts";
import { fileText, withoutNulls } from "../file_text.ts";
import { arrayOf } from "./arrays.ts";

function nullsOf({ length, starts }: Frame, blocks: readonly Block[]): Bitfield | undefined {
  let nulls: Bitfield | undefined;
  blocks.forEach((block, i) => {
    if (!block.nulls) return;
    copyBits(block.nulls, 0, nulls ??= createBitfield(length), starts[i], block.length);
  });
  return nulls;
}

/** Null rows become 0, since what a block has there may be a value that was overwritten. */
function numbersOf(frame: Frame, blocks: readonly Block[], type: NumberArrayType): NumberArray {
  const numbers = new type(frame.length);
  const isBig = numbers instanceof BigInt64Array || numbers instanceof BigUint64Array;
  const zero = (isBig ? 0n : 0) as number;
  blocks.forEach(({ data, nulls, length }, i) => {
    const part = numbers.subarray(frame.starts[i], frame.starts[i + 1]);
    const vector = data.vector() as NumberVector;
    if (isBig) writeBig(vector, part as unknown as BigVector["items"]);
    else writeNumbers(vector, part);
    for (let row = 0; nulls && row < length; row++) if (hasBit(nulls, row)) part[row] = zero;
  });
  return numbers;
}

/** Null rows are empty. */
function textOf(frame: Frame, column: number, block: Block): TextVector {
  const { bytes, starts } = fileText(withoutNulls(block), frame, column);
  if (!block.nulls) return { form: "text", bytes, starts };
  const spread = new Uint32Array(block.length + 1).fill(starts[0]);
  for (let row = 0, taken = 0; row < block.length; row++) {
    if (!hasBit(block.nulls, row)) taken++;
    spread[row + 1] = starts[taken];
  }
  return { form: "text", bytes, starts: spread };
}

/** Renumbers `codes` in order of first use, and gives the entries that they use. */
function usedEntries(frame: Frame, column: number, codes: NumberArray, nulls?: Bitfield): string[] {
  const dictionary = frame.header.fields[column].dictionary!;
  const renumbered = new Int32Array(dictionary.size).fill(-1);
  const used: string[] = [];
  for (let row = 0; row < codes.length; row++) {
    if (nulls && hasBit(nulls, row)) continue;
    const code = codes[row];
    if (renumbered[code] < 0) renumbered[code] = used.push(dictionary.at(code) as string) - 1;
    codes[row] = renumbered[code];
  }
  // The slow way refuses a lone surrogate with its row.
  if (!used.every(isWellFormed)) exportedValues(frame, column);
  return used;
}

/** Undefined for a column that must be written from its values. */
export function flatColumn(
  frame: Frame,
  column: number,
  type: DataType,
): Column<unknown> | undefined {
  const { isSingle, dictionary } = frame.header.fields[column];
  const { length } = frame;
  if (!isSingle || length === 0 || (dictionary && type.typeId !== Type.Dictionary)) {
    return undefined;
  }
  const blocks = frame.blocks(column);
  const nulls = nullsOf(frame, blocks);
  const arrayWith = (buffers: object) =>
    arrayOf(type, {
      length,
      nullCount: nulls?.reduce((count, word) => count + popcount(word), 0) ?? 0,
      validity: new Uint8Array(nulls?.map((word) => ~word).buffer ?? new ArrayBuffer(0)),
      ...buffers,
    });
  if (type.typeId === Type.Utf8 || type.typeId === Type.Binary) {
    const { bytes, starts } = joinText(blocks.map((block) => textOf(frame, column, block)));
    return new Column([arrayWith({ values: bytes, offsets: starts })]);
  }
  if (type.typeId === Type.Bool) {
    const bits = packBits(numbersOf(frame, blocks, Uint8Array) as Uint8Array);
    return new Column([arrayWith({ values: new Uint8Array(bits.buffer) })]);
  }
  if (type.typeId === Type.Dictionary) {
    const values = numbersOf(frame, blocks, Int32Array);
    const entries = usedEntries(frame, column, values, nulls);
    if (entries.length === 0) return undefined;
    const array = arrayWith({ values });
    array.setDictionary!(columnFromArray(entries, type.dictionary));
    return new Column([array]);
  }
  const lane = (type as unknown as { values: NumberArrayType }).values;
  return new Column([arrayWith({ values: numbersOf(frame, blocks, lane) })]);
}
