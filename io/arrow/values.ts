// Arrow's columns as values, for those that cannot go straight into blocks.
import { type DataType, Type } from "@uwdata/flechette";
import type { Field } from "../../columns/schema/field.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { type Chunk, valuesOf } from "../builder.ts";
import { dateOfTicks, type ForeignColumn, WHOLE_DECIMAL } from "../foreign.ts";
import { parseExactly } from "../integers.ts";
import type { ArrowArray } from "./array.ts";

const TYPES: ReadonlyMap<number, string> = new Map([
  [Type.Bool, "bool"],
  [Type.Utf8, "str"],
  [Type.LargeUtf8, "str"],
  [Type.Utf8View, "str"],
  [Type.Binary, "bytes"],
  [Type.LargeBinary, "bytes"],
  [Type.BinaryView, "bytes"],
  [Type.FixedSizeBinary, "bytes"],
  [Type.Date, "date"],
  [Type.Timestamp, "date"],
  [Type.Decimal, "f64"],
  [Type.Duration, "i64"],
  [Type.Time, "i64"],
]);

/** Our type for a flat one. */
export function typeOf(type: DataType): string | undefined {
  if (type.typeId === Type.Dictionary) return typeOf(type.dictionary);
  if (type.typeId === Type.Int) return `${type.signed ? "i" : "u"}${type.bitWidth}`;
  if (type.typeId === Type.Decimal && type.scale === 0) return WHOLE_DECIMAL;
  if (type.typeId === Type.Float) return type.precision === 2 ? "f64" : "f32";
  return TYPES.get(type.typeId);
}

export function hasNulls(arrays: readonly ArrowArray[]): boolean {
  return arrays.some(({ nullCount, dictionary }) => nullCount > 0 || dictionary?.nullCount);
}

/** Timestamps go into an integer column as they are stored, so that no digit need be lost. */
function chunkOf(array: ArrowArray, wantsIntegers: boolean): Chunk {
  const { length, nullCount, type, dictionary } = array;
  const stored = array.values as NumberArray;
  const isRaw = type.typeId === Type.Int || (type.typeId === Type.Float && type.precision > 0);
  const isCoded = dictionary && dictionary.nullCount === 0 && stored.BYTES_PER_ELEMENT <= 4;
  if (nullCount === 0 && (isRaw || isCoded)) {
    const values = stored.subarray(0, length);
    return dictionary ? { codes: values, entries: array.cache! } : values;
  }
  if (type.typeId !== Type.Timestamp) return Array.from({ length }, (_, i) => array.at(i));
  const ticks = array.values as BigInt64Array;
  return Array.from({ length }, (_, i) => {
    if (nullCount > 0 && !array.isValid(i)) return null;
    return wantsIntegers ? ticks[i] : dateOfTicks(ticks[i], 1000n ** BigInt(type.unit));
  });
}

export function jsonColumnOf(
  name: string,
  arrays: readonly ArrowArray[],
): ForeignColumn {
  const chunks = arrays.map((array) =>
    Array.from(
      valuesOf(chunkOf(array, false)),
      (text) => text === null ? null : parseExactly(text as string),
    )
  );
  return { name, chunks, type: "json", hasNulls: chunks.some((chunk) => chunk.includes(null)) };
}

export function columnOf(
  name: string,
  type: DataType,
  arrays: readonly ArrowArray[],
  field?: Field,
): ForeignColumn {
  const chunks = arrays.map((array) => chunkOf(array, field?.kind.sum === "bigint"));
  const column = { name, chunks, hasNulls: hasNulls(arrays) };
  if (type.typeId === Type.FixedSizeList && !column.hasNulls) {
    const element = typeOf(type.children[0].type);
    const isVector = /^[uif](8|16|32)$|^f64$/.test(element ?? "") && type.stride > 0 &&
      arrays.every((array) => array.children![0].nullCount === 0);
    if (isVector) return { ...column, type: `${element}vec`, width: type.stride };
  }
  return { ...column, type: typeOf(type) };
}
