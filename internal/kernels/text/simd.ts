import { wordsFor } from "../../bitfield.ts";
import { MAX_SLAB_ROWS } from "../../limits.ts";
import type { WithMemory } from "../load.ts";
import type { TextKernels } from "./kernels.ts";
import * as at from "./layout.ts";
import { PLAIN_TEXT_KERNELS } from "./plain.ts";

/** Below one selected row in this many, searching those rows beats searching all the text. */
const SPARSE = 16;

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  findSized(rows: number, size: number, spareBits: number): void;
  findRows(origin: number, places: number, size: number, row: number): number;
}

export function simdTextKernels(wasm: Exports): TextKernels {
  const memory = new Uint8Array(wasm.memory.buffer);
  const scratchStarts = new Uint32Array(memory.buffer, at.STARTS);
  const hits = new Int32Array(memory.buffer, at.HITS, wordsFor(MAX_SLAB_ROWS));
  return {
    keepSized(mask, starts, size, isExact) {
      if (mask.count * SPARSE < mask.length) {
        return PLAIN_TEXT_KERNELS.keepSized(mask, starts, size, isExact);
      }
      scratchStarts.set(starts.subarray(0, mask.length + 1));
      wasm.findSized(mask.length, size, isExact ? -1 : 1 << 31);
      mask.and(hits);
    },
    keepContaining(mask, bytes, starts, needle) {
      const size = needle.bytes.length;
      if (size > at.MAX_NEEDLE || mask.count * SPARSE < mask.length) {
        return PLAIN_TEXT_KERNELS.keepContaining(mask, bytes, starts, needle);
      }
      memory.set(needle.bytes, at.NEEDLE);
      memory.set(needle.folds, at.FOLDS);
      scratchStarts.set(starts.subarray(0, mask.length + 1));
      hits.fill(0);
      const end = starts[mask.length] - size + 1;
      let row = 0;
      for (let origin = starts[0]; origin < end; origin += at.WINDOW_BYTES) {
        const places = Math.min(at.WINDOW_BYTES, end - origin);
        memory.set(bytes.subarray(origin, origin + places + size - 1), at.WINDOW);
        row = wasm.findRows(origin, places, size, row);
      }
      mask.and(hits);
    },
  };
}
