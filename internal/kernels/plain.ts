import { lowestBit, popcount, wordsFor } from "../bitfield.ts";
import { laneOf, LANES, readLane, widen, writeLane } from "../lanes.ts";
import { edgesUpTo } from "../tests.ts";
import type { Kernels, Rows } from "./kernels.ts";

/** Replaces each word of `rows`, and counts the bits that are then set. */
function rewrite({ words, length }: Rows, next: (word: number, w: number) => number): number {
  let count = 0;
  for (let w = 0, end = wordsFor(length); w < end; w++) {
    count += popcount(words[w] = next(words[w], w));
  }
  return count;
}

function forEachRow({ words, length }: Rows, visit: (offset: number) => void): void {
  for (let w = 0, end = wordsFor(length); w < end; w++) {
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) visit((w << 5) + lowestBit(rest));
  }
}

/** One bit for each of the 32 values from `start` that lies in `[from, until)`. */
function spanBits(values: Float64Array, start: number, from: number, until: number): number {
  let bits = 0;
  for (let i = start, end = Math.min(start + 32, values.length); i < end; i++) {
    bits |= (+(values[i] >= from) & +!(values[i] >= until)) << i;
  }
  return bits;
}

/** The twins of the SIMD kernels, in JavaScript. */
export const PLAIN_KERNELS: Kernels = {
  name: "plain",

  assign: (rows, bitfield, bit) =>
    rewrite(rows, (word, w) => bit ? word | bitfield[w] : word & ~bitfield[w]),

  keepUnion: (rows, bitfields) =>
    rewrite(rows, (word, w) => {
      let union = 0;
      for (const bitfield of bitfields) union |= bitfield[w];
      return word & union;
    }),

  keepSpans(rows, values, edges) {
    const doubles = widen(values);
    if (edges.length <= 2) {
      // A missing edge becomes NaN, which no value reaches.
      const [from, until] = [Number(edges[0]), Number(edges[1])];
      return rewrite(rows, (word, w) => word && word & spanBits(doubles, w << 5, from, until));
    }
    return rewrite(rows, (word, w) => {
      let kept = 0;
      for (; word !== 0; word &= word - 1) {
        const bit = lowestBit(word);
        kept |= (edgesUpTo(edges, doubles[(w << 5) + bit]) & 1) << bit;
      }
      return kept;
    });
  },

  listRows({ words }, count, offsets) {
    for (let w = 0, found = 0; found < count; w++) {
      for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
        offsets[found++] = (w << 5) + lowestBit(rest);
      }
    }
  },

  gather(entries, codes) {
    const lane = laneOf(entries);
    const gathered = new LANES[lane](codes.length);
    for (let i = 0; i < codes.length; i++) {
      writeLane(gathered, lane, i, readLane(entries, lane, codes[i]));
    }
    return gathered;
  },

  sum(rows, values) {
    const doubles = widen(values);
    const sums = new Float64Array(4);
    forEachRow(rows, (i) => sums[i & 3] += doubles[i]);
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
  },

  add(values, offsets, amount, [least, greatest]) {
    const sums = values.slice();
    for (const offset of offsets) {
      const sum = values[offset] + amount;
      if (sum < least || sum > greatest) return undefined;
      sums[offset] = sum;
    }
    return offsets.every((offset) => Object.is(sums[offset], values[offset])) ? values : sums;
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

  tally(rows, codes, values, totals) {
    const doubles = widen(values);
    const lane = laneOf(codes);
    forEachRow(rows, (i) => {
      const slot = 2 * readLane(codes, lane, i);
      totals[slot] += doubles[i];
      totals[slot + 1]++;
    });
  },
};
