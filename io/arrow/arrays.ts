// From the buffers of a message to the library's arrays, with every size and offset checked.
import {
  Batch,
  batchType,
  Column,
  type DataType,
  IntervalUnit,
  Type,
  UnionMode,
  Version,
} from "@uwdata/flechette";
import { sumOf } from "../../internal/scalars.ts";
import type { ArrayType } from "../../internal/scratch.ts";
import type { ArrowArray } from "./array.ts";
import type { Buffers } from "./buffers.ts";
import { exactReader } from "./exact.ts";
import { checkWithin } from "./flatbuffer.ts";

export type Dictionaries = ReadonlyMap<number, Column<unknown>>;

type Integers = ArrayLike<number | bigint>;

/** What the library's types have, beyond what all of them declare. */
interface Traits {
  readonly values: ArrayType<Integers>;
  readonly offsets: ArrayType<Integers>;
  readonly children?: readonly { readonly type: DataType }[];
}

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

const traitsOf = (type: DataType) => type as unknown as Traits;

/** An array of the library's, over buffers that are right. */
export function arrayOf(type: DataType, parts: object): ArrowArray {
  // The library's decimals refuse a negative scale.
  const construct: unknown = type.typeId === Type.Decimal
    ? Batch
    : batchType(type, { useBigInt: true, useDate: true });
  return new (construct as new (parts: object) => ArrowArray)({ ...parts, type });
}

/** How many elements of its buffer a value of a fixed width takes. */
function elementsPerValue(type: DataType): number {
  if (type.typeId === Type.Bool) return 1 / 8;
  if (type.typeId === Type.FixedSizeBinary) return type.stride;
  if (type.typeId === Type.Decimal) return Math.ceil(type.bitWidth / 64);
  if (type.typeId !== Type.Interval || type.unit === IntervalUnit.YEAR_MONTH) return 1;
  return type.unit === IntervalUnit.DAY_TIME ? 2 : 16;
}

function checkOffsets(offsets: Integers, length: number, end: number): void {
  if (length === 0) return;
  checkWithin("the offsets", 0, length + 1, offsets.length);
  checkWithin("an array", Number(offsets[0]), Number(offsets[length]) - Number(offsets[0]), end);
  for (let i = 0; i < length; i++) {
    if (offsets[i] > offsets[i + 1]) throw new RangeError("the offsets of an array descend");
  }
}

function hasValidity({ typeId }: DataType, version: number): boolean {
  if (typeId === Type.Union) return version < Version.V5;
  return typeId !== Type.Null && typeId !== Type.RunEndEncoded;
}

function countNulls(validity: Uint8Array, length: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) count += ~validity[i >> 3] >> (i & 7) & 1;
  return count;
}

/** The buffers after the validity, and the children. */
function partsOf(type: DataType, length: number, from: Buffers, dictionaries: Dictionaries) {
  const traits = traitsOf(type);
  const readChildren = (least = 0) =>
    traits.children!.map((child) => {
      const array = readArray(child.type, from, dictionaries);
      checkWithin("a nested array", 0, least, array.length);
      return array;
    });
  switch (type.typeId) {
    case Type.Null:
      return {};
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary: {
      const offsets = from.take(traits.offsets);
      const values = from.take(Uint8Array);
      checkOffsets(offsets, length, values.length);
      return { offsets, values };
    }
    case Type.Utf8View:
    case Type.BinaryView: {
      const values = from.take(Uint8Array, VIEW_BYTES * length);
      const data = Array.from({ length: from.variadicCount() }, () => from.take(Uint8Array));
      return { values, data };
    }
    case Type.List:
    case Type.LargeList:
    case Type.Map: {
      const offsets = from.take(traits.offsets);
      const children = readChildren();
      checkOffsets(offsets, length, children[0].length);
      return { offsets, children };
    }
    case Type.ListView:
    case Type.LargeListView: {
      const offsets = from.take(traits.offsets, length);
      const sizes = from.take(traits.offsets, length);
      const children = readChildren();
      for (let i = 0; i < length; i++) {
        checkWithin("a list", Number(offsets[i]), Number(sizes[i]), children[0].length);
      }
      return { offsets, sizes, children };
    }
    case Type.FixedSizeList:
      return { children: readChildren(length * type.stride) };
    case Type.Struct:
      return { children: readChildren(length) };
    case Type.RunEndEncoded: {
      const [ends, values] = readChildren();
      checkWithin("a run-length array", 0, length, Number(ends.at(ends.length - 1) ?? 0));
      checkWithin("a run-length array", 0, ends.length, values.length);
      return { children: [ends, values] };
    }
    case Type.Union: {
      const typeIds = from.take(Int8Array, length);
      if (type.mode === UnionMode.Sparse) return { typeIds, children: readChildren(length) };
      const offsets = from.take(traits.offsets, length);
      const children = readChildren();
      for (let i = 0; i < length; i++) {
        checkWithin("a union", Number(offsets[i]), 1, children[type.typeMap[typeIds[i]]].length);
      }
      return { typeIds, offsets, children };
    }
    case Type.Dictionary:
      return { values: from.take(traitsOf(type.indices).values, length) };
    default:
      return { values: from.take(traits.values ?? Uint8Array, length * elementsPerValue(type)) };
  }
}

function checkViews(array: ArrowArray, data: readonly Uint8Array[]): void {
  const bytes = array.values as Uint8Array;
  const views = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = 0, at = 0; row < array.length; row++, at += VIEW_BYTES) {
    const size = views.getUint32(at, true);
    if (size <= MAX_INLINE_BYTES || (array.nullCount > 0 && !array.isValid(row))) continue;
    const buffer = data[views.getInt32(at + 8, true)];
    checkWithin("a view", views.getInt32(at + 12, true), size, buffer?.length ?? 0);
  }
}

function checkCodes(array: ArrowArray, size: number): void {
  const codes = array.values as Integers;
  for (let row = 0; row < array.length; row++) {
    if ((codes[row] >= 0 && codes[row] < size) || (array.nullCount > 0 && !array.isValid(row))) {
      continue;
    }
    throw new RangeError(`a dictionary of ${size} entries has no entry ${codes[row]}`);
  }
}

/** The next array of a message, cut to `limit` rows. */
export function readArray(
  type: DataType,
  from: Buffers,
  dictionaries: Dictionaries,
  limit = Infinity,
): ArrowArray {
  const node = from.node();
  const length = Math.min(node.length, limit);
  const validity = hasValidity(type, from.message.version)
    ? from.take(Uint8Array, node.nullCount > 0 ? length / 8 : 0)
    : undefined;
  const marked = validity && node.nullCount > 0 ? countNulls(validity, length) : 0;
  const nullCount = type.typeId === Type.Null ? length : marked;
  const parts = partsOf(type, length, from, dictionaries);
  const array = arrayOf(type, { length, nullCount, validity, ...parts });
  if (parts.data) checkViews(array, parts.data);
  if (type.typeId === Type.Dictionary) {
    const entries = dictionaries.get(type.id) ?? new Column([], type.dictionary);
    checkCodes(array, entries.length);
    array.setDictionary!(entries);
  }
  const read = exactReader(array);
  if (read) array.value = read;
  return array;
}

function bufferCountOf(type: DataType, from: Buffers): number {
  const { typeId } = type;
  const { offsets, children } = traitsOf(type);
  if (typeId === Type.Null) return 0;
  if (typeId === Type.Utf8View || typeId === Type.BinaryView) return 1 + from.variadicCount();
  if (typeId === Type.ListView || typeId === Type.LargeListView) return 2;
  if (typeId === Type.Union) return type.mode === UnionMode.Sparse ? 1 : 2;
  return (offsets ? 1 : 0) + (children ? 0 : 1);
}

/** Passes over the next array, with nothing decompressed. */
export function skipArray(type: DataType, from: Buffers): void {
  from.node();
  from.skip(Number(hasValidity(type, from.message.version)) + bufferCountOf(type, from));
  for (const child of traitsOf(type).children ?? []) skipArray(child.type, from);
}

/** The innermost values of an array, which is what reading it allocates. */
export function cellsOf({ length, children, sizes }: ArrowArray): number {
  let viewed = 0;
  for (let i = 0; sizes && i < length; i++) viewed += Number(sizes[i]);
  return Math.max(length, viewed, sumOf(children ?? [], cellsOf));
}

/** Notes the type of the entries of each dictionary within `type`. */
export function findDictionaries(type: DataType, found: Map<number, DataType>): void {
  if (type.typeId === Type.Dictionary) {
    found.set(type.id, type.dictionary);
    findDictionaries(type.dictionary, found);
  }
  for (const child of traitsOf(type).children ?? []) findDictionaries(child.type, found);
}
