import { sumOf } from "./scalars.ts";
import { typedArrayName } from "./shapes.ts";

/** The typed arrays that kernels scan. A type's position in {@linkcode LANES} is its lane. */
export type NumberArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

export interface NumberArrayType {
  new (source: number | ArrayLike<number>): NumberArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): NumberArray;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

export const LANES: readonly NumberArrayType[] = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

export const U16_LANE = 2;
export const F64_LANE = 7;
/** Lanes below this one hold integers. */
export const FIRST_FLOAT_LANE = 6;

/** The lane of `values`, or -1 if it is not one of the eight typed arrays. */
export function laneOf(values: ArrayLike<unknown>): number {
  const lane = LANES.indexOf(values.constructor as NumberArrayType);
  if (lane >= 0 || Array.isArray(values)) return lane;
  // A subclass, or an array from another realm.
  return LANES.findIndex((type) => type.name === typedArrayName(values));
}

/** The least and greatest number that an array of integers can hold. */
export function laneRange(items: NumberArray): [min: number, max: number] {
  const size = 256 ** items.BYTES_PER_ELEMENT;
  const min = laneOf(items) % 2 === 0 ? 0 : -size / 2;
  return [min, min + size - 1];
}

/** The narrowest array type for the integers from 0 to `max`. */
export function unsignedType(max: number): NumberArrayType {
  return max < 2 ** 8 ? Uint8Array : max < 2 ** 16 ? Uint16Array : Uint32Array;
}

/**
 * `values[i]`. An access that has met more than four array types turns many times slower, so each
 * lane gets an access of its own. The conversions change nothing, but keep minifiers from merging
 * the cases.
 */
export function readLane(values: NumberArray, lane: number, i: number): number {
  // deno-fmt-ignore
  switch (lane) {
    case 0: return values[i] & 0xff;
    case 1: return values[i] << 0;
    case 2: return values[i] & 0xffff;
    case 3: return values[i] >> 0;
    case 4: return values[i] >>> 0;
    case 5: return values[i] | 0;
    case 6: return Math.fround(values[i]);
    default: return values[i];
  }
}

/** The two halves of each 64-bit value, low first, in the same memory. */
export function wordsIn(values: BigInt64Array | BigUint64Array | Float64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}

/** An empty array that can hold what `like` holds. */
export function allocateLike<T>(
  like: NumberArray | readonly T[],
  length: number,
): NumberArray | T[] {
  return new (like.constructor as NumberArrayType)(length);
}

/** `parts`, one after the other. */
export function concat(type: NumberArrayType, parts: readonly ArrayLike<unknown>[]): NumberArray {
  const joined = new type(sumOf(parts, (part) => part.length));
  let position = 0;
  for (const part of parts) {
    joined.set(part as ArrayLike<number>, position);
    position += part.length;
  }
  return joined;
}

// Fresh memory costs far more than filling it, so this array is used again and again.
const MAX_SCRATCH = 2 ** 16;
let scratch = new Float64Array(0);

/** `values` as doubles, so that one loop serves all lanes. Read-only, and valid until the next call. */
export function widen(values: NumberArray): Float64Array {
  if (values instanceof Float64Array) return values;
  if (values.length > MAX_SCRATCH) return new Float64Array(values);
  if (scratch.length < values.length) scratch = new Float64Array(values.length);
  scratch.set(values);
  return scratch.subarray(0, values.length);
}
