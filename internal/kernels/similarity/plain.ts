import type { NumberArray } from "../../lanes.ts";
import { GAPS, PRODUCTS } from "./layout.ts";

/** A kind of term, and where its sum for each row goes. */
export type Sum = readonly [kind: number, results: Float64Array];

/**
 * Adds up terms, in doubles, over each row of `width` components in `left`. `right` has as many
 * rows, or one for all.
 */
export type SumTerms = (
  left: NumberArray,
  right: NumberArray,
  width: number,
  sums: readonly Sum[],
) => void;

/** SIMD keeps this many running sums, and the order of additions decides the last bit. */
const STRANDS = 8;

function term(kind: number, a: number, b: number): number {
  if (kind === PRODUCTS) return a * b;
  return kind === GAPS ? (a - b) * (a - b) : a * a;
}

export const plainSumTerms: SumTerms = (left, right, width, sums) => {
  const strands = new Float64Array(STRANDS);
  const whole = width - width % STRANDS;
  for (const [kind, results] of sums) {
    for (let start = 0, row = 0; start < left.length; start += width, row++) {
      const other = right.length === width ? 0 : start;
      strands.fill(0);
      for (let i = 0; i < whole; i++) {
        strands[i % STRANDS] += term(kind, left[start + i], right[other + i]);
      }
      let sum = (strands[0] + strands[2] + (strands[4] + strands[6])) +
        (strands[1] + strands[3] + (strands[5] + strands[7]));
      for (let i = whole; i < width; i++) sum += term(kind, left[start + i], right[other + i]);
      results[row] = sum;
    }
  }
};
