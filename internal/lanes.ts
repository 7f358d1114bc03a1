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
  new (buffer: ArrayBufferLike): NumberArray;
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

/** Lanes below this one hold integers. */
export const FIRST_FLOAT_LANE = 6;

/** The lane of `values`, or -1 if it is not one of the eight typed arrays. */
export function laneOf(values: ArrayLike<unknown>): number {
  return LANES.indexOf(values.constructor as NumberArrayType);
}

/** The narrowest array type for the integers from 0 to `max`. */
export function unsignedType(max: number): NumberArrayType {
  return max < 2 ** 8 ? Uint8Array : max < 2 ** 16 ? Uint16Array : Uint32Array;
}

/**
 * `values[i]`. An access that has met more than four array types turns many times slower, so each
 * lane gets an access of its own.
 */
export function readLane(values: NumberArray, lane: number, i: number): number {
  // deno-fmt-ignore
  switch (lane) {
    case 0: return values[i];
    case 1: return values[i];
    case 2: return values[i];
    case 3: return values[i];
    case 4: return values[i];
    case 5: return values[i];
    case 6: return values[i];
    default: return values[i];
  }
}

/** `values[i] = value`, for the reason given at {@linkcode readLane}. */
export function writeLane(values: NumberArray, lane: number, i: number, value: number): number {
  // deno-fmt-ignore
  switch (lane) {
    case 0: return values[i] = value;
    case 1: return values[i] = value;
    case 2: return values[i] = value;
    case 3: return values[i] = value;
    case 4: return values[i] = value;
    case 5: return values[i] = value;
    case 6: return values[i] = value;
    default: return values[i] = value;
  }
}

/** Hands out one array again and again, since fresh memory costs far more than filling it. */
export class Scratch<T extends NumberArray> {
  readonly #type: new (length: number) => T;
  #idle: T | undefined;

  constructor(type: new (length: number) => T) {
    this.#type = type;
  }

  /** Runs `work` on `length` arbitrary values. Its result must not share their memory. */
  use<Result>(length: number, work: (array: T) => Result): Result {
    const array = this.#idle && this.#idle.length >= length ? this.#idle : new this.#type(length);
    // A getter in users' data could get here again meanwhile.
    this.#idle = undefined;
    const result = work(array.subarray(0, length) as T);
    if (array.length <= MAX_SCRATCH) this.#idle = array;
    return result;
  }
}

const MAX_SCRATCH = 2 ** 16;
export const WORDS: Scratch<Int32Array> = new Scratch(Int32Array);

let scratch = new Float64Array(0);

/** `values` as doubles, so that one loop serves all lanes. Read-only, and valid until the next call. */
export function widen(values: NumberArray): Float64Array {
  if (values instanceof Float64Array) return values;
  if (values.length > MAX_SCRATCH) return new Float64Array(values);
  if (scratch.length < values.length) scratch = new Float64Array(values.length);
  scratch.set(values);
  return scratch.subarray(0, values.length);
}
