import { listBits, lowestBit, popcount, wordsFor } from "../../bitfield.ts";
import { widen } from "../../lanes.ts";
import { pickItems } from "../../pick.ts";
import { edgesUpTo } from "../../spans.ts";
import type { Kernels, Rows } from "./kernels.ts";

/** Replaces each word of `rows`, and counts the bits that are then set. */
function rewrite({ words, length }: Rows, next: (word: number, w: number) => number): number {
  let count = 0;
  for (let w = 0, end = wordsFor(length); w < end; w++) {
    words[w] = next(words[w], w);
    count += popcount(words[w]);
  }
  return count;
}

/** Keeps the rows that pass, asking about each selected row once, in order. Returns their number. */
export function keepPassing({ words, length }: Rows, passes: (offset: number) => unknown): number {
  let count = 0;
  for (let w = 0, end = wordsFor(length); w < end; w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      if (passes((w << 5) + lowestBit(rest))) {
        kept |= rest & -rest;
        count++;
      }
    }
    words[w] = kept;
  }
  return count;
}

function forEachRow(rows: Rows, visit: (offset: number) => void): void {
  keepPassing(rows, (offset) => {
    visit(offset);
    return true;
  });
}

/** The twins of the SIMD kernels, in JavaScript. */
export const PLAIN_KERNELS: Kernels = {
  name: "plain",

  intersect: (rows, bitfields) =>
    rewrite(rows, (word, w) => {
      let union = 0;
      for (const bitfield of bitfields) union |= bitfield[w];
      return word & union;
    }),

  unite: (rows, bitfield) => rewrite(rows, (word, w) => word | bitfield[w]),

  subtract: (rows, bitfield) => rewrite(rows, (word, w) => word & ~bitfield[w]),

  keepSpans(rows, values, edges) {
    const doubles = widen(values);
    if (edges.length > 2) return keepPassing(rows, (i) => edgesUpTo(edges, doubles[i]) & 1);
    // A missing edge becomes NaN, which no value reaches.
    const [from, until] = [Number(edges[0]), Number(edges[1])];
    return rewrite(rows, (word, w) => {
      let bits = 0;
      for (let i = w << 5, end = Math.min(i + 32, doubles.length); i < end; i++) {
        bits |= (+(doubles[i] >= from) & +!(doubles[i] >= until)) << i;
      }
      return word & bits;
    });
  },

  listRows: ({ words, length }, offsets) => listBits(words, length, offsets),

  gather: pickItems,

  sum(rows, values) {
    const doubles = widen(values);
    const sums = new Float64Array(4);
    forEachRow(rows, (i) => sums[i & 3] += doubles[i]);
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
  },

  extremes(rows, values) {
    const doubles = widen(values);
    const extremes: [number, number] = [Infinity, -Infinity];
    forEachRow(rows, (i) => {
      extremes[0] = Math.min(extremes[0], doubles[i]);
      extremes[1] = Math.max(extremes[1], doubles[i]);
    });
    return extremes;
  },
};
