import type { Bitfield } from "../../bitfield.ts";
import type { NumberArray } from "../../lanes.ts";
import type { Scalar } from "../../scalars.ts";

/** The selected rows of a slab, as kernels see them. `words` has room for a full slab. */
export interface Rows {
  readonly words: Bitfield;
  readonly length: number;
}

/** The hot loops. Both implementations give the same results, to the last bit. */
export interface Kernels {
  readonly name: "simd" | "plain";
  /** Keeps the rows that are set in at least one of `bitfields`, and returns their number. */
  intersect(rows: Rows, bitfields: readonly Bitfield[]): number;
  /** Adds the rows of `bitfield`, and returns how many are then selected. */
  unite(rows: Rows, bitfield: Bitfield): number;
  /** Drops the rows of `bitfield`, and returns how many stay. */
  subtract(rows: Rows, bitfield: Bitfield): number;
  /** Keeps the rows whose value lies in a span (see `Test.edges`), and returns their number. */
  keepSpans(rows: Rows, values: NumberArray, edges: readonly Scalar[]): number;
  /** Writes the selected offsets into `offsets`, ascending, and counts them. */
  listRows(rows: Rows, offsets: Uint16Array): number;
  /**
   * `entries[code]` for each code; neither list is longer than `MAX_GATHERED`. The result is valid until
   * the next kernel has run, and may be that kernel's `values`.
   */
  gather(entries: NumberArray, codes: Uint8Array | Uint16Array): NumberArray;
  /** Integers add up exactly. Floats go into four running sums, by row offset modulo 4. */
  sum(rows: Rows, values: NumberArray): number;

  /** `Math.min` and `Math.max` of the selected values; at least one must be selected. */
  extremes(rows: Rows, values: NumberArray): [number, number];
}
