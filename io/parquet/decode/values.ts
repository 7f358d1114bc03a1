// The values of a page, from any encoding but a dictionary's codes into one form.
import type { SchemaElement } from "hyparquet";
import { alpDecode } from "hyparquet/src/alp.js";
import { allocateText, viewOf } from "../../../columns/vectors/text.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import { LONG_COPY } from "../../../internal/limits.ts";
import { Cursor, expectSound } from "./cursor.ts";
import { readDeltas } from "./delta.ts";
import { checkBelow, readHybrid, unpack } from "./hybrid.ts";

/** Values side by side, without nulls. A boolean takes four bytes. */
export interface Stored {
  readonly count: number;
  /** Aligned for the type. */
  readonly bytes: Uint8Array;
  /** Where each value begins and the last ends, unless all have the same size. */
  readonly starts?: Uint32Array;
}

const SIZES = { BOOLEAN: 4, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 } as const;

/** The bytes of each value, or 0 if they vary. */
export function sizeOf({ type, type_length: length }: SchemaElement): number {
  if (type === "BYTE_ARRAY") return 0;
  const size = type === "FIXED_LEN_BYTE_ARRAY" ? length : type && SIZES[type];
  expectSound(size !== undefined && size > 0, "a type with a size", `${type} of ${size} bytes`);
  return size;
}

/** Value `i`, in the same memory. */
export function bytesAt({ count, bytes, starts }: Stored, i: number): Uint8Array {
  if (starts) return bytes.subarray(starts[i], starts[i + 1]);
  const size = bytes.length / count;
  return bytes.subarray(i * size, (i + 1) * size);
}

function storedOf(array: ArrayBufferView, count: number): Stored {
  return { count, bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength) };
}

function plainBooleans(cursor: Cursor, count: number, scratch: Scratch): Stored {
  cursor.expect(Math.ceil(count / 8));
  const bits = scratch.take(Int32Array, count);
  unpack(cursor, bits, 0, count, 1);
  return storedOf(bits, count);
}

function plainFixed(cursor: Cursor, count: number, size: number, scratch: Scratch): Stored {
  const found = cursor.take(count * size);
  if (found.byteOffset % 8 === 0) return { count, bytes: found };
  const bytes = scratch.take(Uint8Array, found.length);
  bytes.set(found);
  return { count, bytes };
}

function plainArrays(cursor: Cursor, count: number, scratch: Scratch): Stored {
  cursor.expect(4 * count);
  const starts = scratch.take(Uint32Array, count + 1);
  const bytes = scratch.take(Uint8Array, cursor.remaining);
  const { bytes: page, view: source } = cursor;
  const target = viewOf(bytes);
  let to = starts[0] = 0;
  for (let i = 0; i < count; i++) {
    const size = source.getUint32(cursor.skip(4), true);
    const from = cursor.skip(size);
    // Whole words may run past the end of a value, into what the next one overwrites.
    if (size < LONG_COPY && from + size + 3 < page.length) {
      for (let at = 0; at < size; at += 4) {
        target.setInt32(to + at, source.getInt32(from + at, true), true);
      }
    } else {
      bytes.set(page.subarray(from, from + size), to);
    }
    to += size;
    starts[i + 1] = to;
  }
  return { count, bytes: bytes.subarray(0, to), starts };
}

function deltaLengthArrays(cursor: Cursor, count: number, scratch: Scratch): Required<Stored> {
  const sizes = readDeltas(cursor, 1, scratch.take(Int32Array, count));
  const starts = scratch.take(Uint32Array, count + 1);
  let total = starts[0] = 0;
  for (let i = 0; i < count; i++) {
    total += sizes[i] >>> 0;
    starts[i + 1] = total;
  }
  return { count, bytes: cursor.take(total), starts };
}

/** Each value begins with some bytes of the one before. `size` is that of all, unless it is 0. */
function prefixedArrays(cursor: Cursor, count: number, size: number, scratch: Scratch): Stored {
  const shared = readDeltas(cursor, 1, scratch.take(Int32Array, count));
  const { bytes: tails, starts: tailStarts } = deltaLengthArrays(cursor, count, scratch);
  const starts = new Uint32Array(count + 1);
  let total = 0;
  for (let i = 0, length = 0; i < count; i++) {
    expectSound(shared[i] >>> 0 <= length, "a prefix within the value before", shared[i]);
    length = shared[i] + tailStarts[i + 1] - tailStarts[i];
    expectSound(size === 0 || length === size, "values of the type's size", length);
    total += length;
    starts[i + 1] = total;
  }
  const bytes = allocateText(total);
  for (let i = 0, to = 0; i < count; i++) {
    for (let at = 0; at < shared[i]; at++) bytes[to++] = bytes[starts[i - 1] + at];
    for (let at = tailStarts[i]; at < tailStarts[i + 1]; at++) bytes[to++] = tails[at];
  }
  return size ? { count, bytes } : { count, bytes, starts };
}

/** The first bytes of all values come first, then the second ones, and so on. */
function splitStreams(cursor: Cursor, count: number, size: number, scratch: Scratch): Stored {
  cursor.expect(count * size);
  const stride = cursor.remaining / size;
  expectSound(Number.isInteger(stride), "streams of whole values", stride);
  const bytes = scratch.take(Uint8Array, count * size);
  for (let stream = 0; stream < size; stream++) {
    const source = cursor.take(stride);
    for (let i = 0; i < count; i++) bytes[i * size + stream] = source[i];
  }
  return { count, bytes };
}

/** The library decodes only whole pages, whose count follows three bytes of settings. */
function adaptiveFloats(cursor: Cursor, count: number, type: "FLOAT" | "DOUBLE"): Stored {
  const total = cursor.view.getInt32(cursor.offset + 3, true);
  expectSound(total >= count, `${count} floats`, total);
  cursor.expect(4 * Math.ceil(total / 2 ** cursor.bytes[cursor.offset + 2]));
  const floats = alpDecode(cursor, total, type) as Float32Array | Float64Array;
  return storedOf(floats.subarray(0, count), count);
}

/** The first `count` values at the cursor. They may lie in `scratch`, or in the page. */
export function readStored(
  cursor: Cursor,
  encoding: string,
  element: SchemaElement,
  count: number,
  scratch: Scratch,
): Stored {
  const { type } = element;
  const size = sizeOf(element);
  if (count === 0) {
    return { count, bytes: new Uint8Array(), starts: size ? undefined : new Uint32Array(1) };
  }
  if (encoding === "PLAIN") {
    if (type === "BOOLEAN") return plainBooleans(cursor, count, scratch);
    return size ? plainFixed(cursor, count, size, scratch) : plainArrays(cursor, count, scratch);
  }
  if (encoding === "RLE" && type === "BOOLEAN") {
    const bits = readHybrid(new Cursor(cursor.takeSized()), 1, scratch.take(Int32Array, count));
    checkBelow(bits, 2, "a boolean");
    return storedOf(bits, count);
  }
  if (encoding === "DELTA_BINARY_PACKED" && (type === "INT32" || type === "INT64")) {
    const words = type === "INT32" ? 1 : 2;
    return storedOf(readDeltas(cursor, words, scratch.take(Int32Array, words * count)), count);
  }
  if (encoding === "DELTA_LENGTH_BYTE_ARRAY" && type === "BYTE_ARRAY") {
    return deltaLengthArrays(cursor, count, scratch);
  }
  if (encoding === "DELTA_BYTE_ARRAY" && type?.endsWith("BYTE_ARRAY")) {
    return prefixedArrays(cursor, count, size, scratch);
  }
  if (encoding === "BYTE_STREAM_SPLIT" && size > 0 && type !== "BOOLEAN") {
    return splitStreams(cursor, count, size, scratch);
  }
  if (encoding === "ALP" && (type === "FLOAT" || type === "DOUBLE")) {
    return adaptiveFloats(cursor, count, type);
  }
  throw new RangeError(`expected an encoding for ${type}, found ${encoding}`);
}
