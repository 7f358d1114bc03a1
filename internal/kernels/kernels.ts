import type { Bitfield } from "../bitfield.ts";
import type { NumberArray } from "../lanes.ts";
import type { Scalar } from "../scalars.ts";

/** The selected rows of a slab, as kernels see them. `words` has room for a full slab. */
export interface Rows {
  readonly words: Bitfield;
  readonly length: number;
}

/** The hot loops. Both implementations give the same results, to the last bit. */
export interface Kernels {
  readonly name: "simd" | "plain";
  /** Sets the rows of `bitfield` to `bit`, and returns how many are then selected. */
  assign(rows: Rows, bitfield: Bitfield, bit: 0 | 1): number;
  /** Keeps the rows that are set in any of `bitfields`, and returns their number. */
  keepUnion(rows: Rows, bitfields: readonly Bitfield[]): number;
  /** Keeps the rows whose value lies in a span (see `Test.edges`), and returns their number. */
  keepSpans(rows: Rows, values: NumberArray, edges: readonly Scalar[]): number;
  /** Writes the `count` selected offsets into `offsets`, ascending. */
  listRows(rows: Rows, count: number, offsets: Uint16Array): void;
  /**
   * `entries[code]` for each code; neither list is longer than a slab. The result is valid until
   * the next kernel has run, and may be that kernel's `values`.
   */
  gather(entries: NumberArray, codes: Uint8Array | Uint16Array): NumberArray;
  /** Integers add up exactly. Floats go into four running sums, by row offset modulo 4. */
  sum(rows: Rows, values: NumberArray): number;
  /**
   * A copy of `values` with `amount` added at `offsets`: `values` itself if that changes nothing,
   * and undefined if a sum leaves `range`, the array type's own. For integers, `amount` is one too.
   */
  add(
    values: NumberArray,
    offsets: Uint16Array,
    amount: number,
    range: readonly [number, number],
  ): NumberArray | undefined;
  /** `Math.min` and `Math.max` of the selected values; at least one must be selected. */
  extremes(rows: Rows, values: NumberArray): [number, number];
  /**
   * Adds each value to `totals[2 * code]` and 1 to `totals[2 * code + 1]`: in row order, unless the
   * values have 16 bits or fewer. Codes have 8 or 16 bits and are below `MAX_TALLY_CODES`.
   */
  tally(rows: Rows, codes: NumberArray, values: NumberArray, totals: Float64Array): void;
}
