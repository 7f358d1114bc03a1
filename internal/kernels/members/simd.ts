import { wordsFor } from "../../bitfield.ts";
import { wordsIn } from "../../lanes.ts";
import { MAX_SLAB_ROWS } from "../../limits.ts";
import type { WithMemory } from "../load.ts";
import type { Rows } from "../masks/kernels.ts";
import type { MemberKernels } from "./kernels.ts";
import { MASK, MAX_TABLE_BYTES, TABLE, VALUES } from "./layout.ts";
import { PLAIN_MEMBER_KERNELS as PLAIN } from "./plain.ts";
import { type HashedSet, SEED } from "./tables.ts";

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  keepFlagged(words: number, bytes: number, first: number, size: number, firstBit: number): number;
  scale(words: number, base: number, step: number): void;
  keepHashed(words: number, slots: number, seed: number, filler: bigint): number;
  keepBetween(words: number, first: bigint, last: bigint): number;
}

export function simdMemberKernels(wasm: Exports): MemberKernels {
  const { buffer } = wasm.memory;
  const mask = new Int32Array(buffer, MASK, wordsFor(MAX_SLAB_ROWS));
  const shorts = new Uint16Array(buffer, VALUES);
  const integers = new Int32Array(buffer, VALUES);
  const doubles = new Float64Array(buffer, VALUES);
  const table = new Int32Array(buffer, TABLE);
  let loaded: Int32Array | undefined;

  /** Puts `words` at TABLE if they fit, and says whether they do. */
  const loadTable = (words: Int32Array): boolean => {
    if (words.byteLength > MAX_TABLE_BYTES) return false;
    if (loaded !== words) table.set(words);
    loaded = words;
    return true;
  };

  const narrow = (rows: Rows, kernel: (words: number) => number): number => {
    mask.set(rows.words);
    const count = kernel(wordsFor(rows.length));
    rows.words.set(mask);
    return count;
  };

  const keepHashed = (rows: Rows, { slots, filler }: HashedSet): number =>
    narrow(rows, (words) => wasm.keepHashed(words, slots, SEED, filler[0]));

  return {
    keepFlagged(rows, items, base, flags) {
      if (!loadTable(flags.words)) return PLAIN.keepFlagged(rows, items, base, flags);
      const lane = items instanceof Uint16Array ? shorts : integers;
      lane.set(items);
      // The kernel counts modulo 2 ** 32, so its window must not reach beyond the items' type.
      const least = items instanceof Uint32Array ? 0 : -(2 ** 31);
      const origin = flags.origin - base;
      const first = Math.max(origin, least);
      const size = Math.max(Math.min(origin + 32 * flags.words.length, least + 2 ** 32) - first, 0);
      return narrow(
        rows,
        (words) => wasm.keepFlagged(words, lane.BYTES_PER_ELEMENT, first, size, first - origin),
      );
    },

    keepNumbers(rows, items, base, step, set) {
      if (!loadTable(set.words)) return PLAIN.keepNumbers(rows, items, base, step, set);
      doubles.set(items);
      if (base !== 0 || step !== 1) wasm.scale(wordsFor(rows.length), base, step);
      return keepHashed(rows, set);
    },

    keepBig(rows, items, set) {
      if (!loadTable(set.words)) return PLAIN.keepBig(rows, items, set);
      integers.set(wordsIn(items));
      return keepHashed(rows, set);
    },

    keepBetween(rows, items, first, last) {
      integers.set(wordsIn(items));
      return narrow(rows, (words) => wasm.keepBetween(words, first, last));
    },
  };
}
