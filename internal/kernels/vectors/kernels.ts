import type { NumberArray } from "../../lanes.ts";

/** Which items to read, in which order; undefined for all. */
export type Offsets = Uint16Array | undefined;

/** A block's items that can be compared as they are. */
export type NarrowItems = Uint8Array | Uint16Array;

export function isNarrow(items: unknown): items is NarrowItems {
  return items instanceof Uint8Array || items instanceof Uint16Array;
}

/** The numbers `base + step * item`. Doubles have a base of 0 and a step of 1. */
export interface Addends {
  readonly items: NarrowItems | Float64Array;
  readonly base: number;
  readonly step: number;
}

/** A table that numbers keys 0, 1, 2… in order of first appearance, by open addressing. */
export interface Hashing {
  /** Pairs of a hash and one more than a slot, which is 0 where there is none. Never full. */
  readonly entries: Int32Array;
  /** A hash's top bits are the position of its entry, so growing walks both tables in order. */
  readonly shift: number;
  size: number;
  /** For the current batch: each row's slot, and the rows that brought a new key. */
  readonly slots: Int32Array;
  readonly fresh: Uint16Array;
}

/**
 * Loops over the values of one batch of rows. Both implementations give the same results. SIMD
 * runs where the arrays, but for a block's `items` and `offsets`, come from a workspace.
 */
export interface VectorKernels {
  /** The memory that workspaces lie in, from `RESIDENT` on. Growing it voids all their arrays. */
  reserve(bytes: number): ArrayBuffer;
  /** Fills `into` with `base + step * item`. Floats are taken as they are. */
  widen(items: NumberArray, offsets: Offsets, base: number, step: number, into: Float64Array): void;
  /** Fills `into` with `shift + scale * item`, modulo 2 ** 32. The items are integers. */
  code(items: NumberArray, offsets: Offsets, shift: number, scale: number, into: Int32Array): void;
  /** Turns each word into `word * range + code`, modulo 2 ** 32. */
  pack(words: Int32Array, range: number, codes: Int32Array): void;
  /** Gives doubles that are equal by SameValueZero the same bits. */
  unify(doubles: Float64Array): void;
  /** Sets the bit of each code in `seen`, lists the rows that did so first, and counts those. */
  firstRows(codes: Int32Array, seen: Int32Array, into: Uint16Array): number;
  /** Copies each row's `size` words, 1 or 2, to the start of its `width` words in `into`. */
  spread(words: Int32Array, size: number, into: Int32Array, width: number): void;
  /** Hashes each key of `width` words: 1, 2 or a multiple of 4. */
  hashWords(words: Int32Array, width: number, into: Int32Array): void;
  /**
   * Looks up those keys, whose hashes lie in `table.slots`. A new one is added, and copied to its
   * place in `keys`.
   */
  numberWords(table: Hashing, words: Int32Array, width: number, keys: Int32Array): void;
  /**
   * Fills `into` with a key of equal width for each row: its bytes, zeros, and one more than its
   * size in the last byte. The array of `into` needs 16 bytes to spare, and that of `bytes` 64.
   */
  pad(bytes: Uint8Array, starts: Int32Array, ends: Int32Array, into: Int32Array): void;
  /** Sets a bit for each row in which `a` has the relation to `b`. NaN equals itself. */
  compare<T extends Float64Array | Int32Array | NarrowItems>(
    relation: number,
    a: T,
    b: T,
    bits: Int32Array,
  ): void;
  /** Welford's update of each slot's record (see layout.ts), leaving out rows with a negative slot. */
  addMoments(
    slots: Int32Array,
    firsts: Float64Array,
    seconds: Float64Array,
    records: Float64Array,
  ): void;
  /** Adds each value to `totals[2 * slot]`, in row order, and 1 to `totals[2 * slot + 1]`. */
  tally(slots: Int32Array, values: Addends, totals: Float64Array): void;
  /** Lowers `least[slot]` to `sign * value` as `Math.min` would, and sets `hasValue[slot]` to 1. */
  lower(
    slots: Int32Array,
    values: Float64Array,
    sign: number,
    least: Float64Array,
    hasValue: Uint8Array,
  ): void;
}
