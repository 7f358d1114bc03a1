import { hasBit } from "../../bitfield.ts";
import { widen, wordsIn } from "../../lanes.ts";
import type { Rows } from "../masks/kernels.ts";
import { keepPassing } from "../masks/plain.ts";
import type { MemberKernels } from "./kernels.ts";
import { type BigArray, type HashedSet, hashOf, probe } from "./tables.ts";

function keepHashed(rows: Rows, keys: BigArray | Float64Array, set: HashedSet): number {
  const { words, slots } = set;
  const halves = wordsIn(keys);
  const filler = wordsIn(set.filler);
  return keepPassing(rows, (i) => {
    const low = halves[2 * i];
    const high = halves[2 * i + 1];
    if (!hasBit(words, hashOf(low, high, slots))) return false;
    const at = probe(set, filler, low, high);
    return words[at] === low && words[at + 1] === high;
  });
}

/** The twins of the SIMD kernels, in JavaScript. */
export const PLAIN_MEMBER_KERNELS: MemberKernels = {
  keepFlagged(rows, items, base, { words, origin }) {
    const doubles = widen(items);
    return keepPassing(rows, (i) => {
      const bit = base + doubles[i] - origin;
      return bit > 0 && bit < 32 * words.length && hasBit(words, bit);
    });
  },

  keepNumbers(rows, items, base, step, set) {
    const scalars = new Float64Array(items);
    for (let i = 0; i < scalars.length; i++) scalars[i] = base + step * scalars[i];
    return keepHashed(rows, scalars, set);
  },

  keepBig: keepHashed,

  keepBetween(rows, items, first, last) {
    const halves = wordsIn(items);
    const [firstLow, firstHigh, widthLow, widthHigh] = new Uint32Array(
      BigUint64Array.of(first, last - first).buffer,
    );
    // The distance from `first`, modulo 2 ** 64, is compared with the width of the span.
    return keepPassing(rows, (i) => {
      const low = (halves[2 * i] >>> 0) - firstLow;
      const high = (halves[2 * i + 1] - firstHigh - Number(low < 0)) >>> 0;
      return high < widthHigh || (high === widthHigh && low >>> 0 <= widthLow);
    });
  },
};
