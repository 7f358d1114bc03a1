import { wordsFor } from "../../bitfield.ts";
import { F64_LANE, laneOf, LANES, type NumberArray, U16_LANE } from "../../lanes.ts";
import { MAX_SLAB_ROWS } from "../../limits.ts";
import type { WithMemory } from "../load.ts";
import type { Kernels, Rows } from "./kernels.ts";
import * as at from "./layout.ts";
import { PLAIN_KERNELS } from "./plain.ts";

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  listRows(words: number): number;
  gather(count: number, codeBytes: number, valueBytes: number): void;
  intersect(words: number, first: number, bitfields: number): number;
  unite(words: number): number;
  subtract(words: number): number;
  keepSpans(lane: number, words: number, edges: number): number;
  sum(lane: number, words: number): number;
  extremes(lane: number, words: number): void;
}

type ViewType = new (buffer: ArrayBufferLike, byteOffset: number) => NumberArray;

/** Each kernel copies its input into scratch memory, runs there, and copies the result out. */
export function simdKernels(wasm: Exports): Kernels {
  const lanesAt = (address: number) =>
    LANES.map((type) => new (type as unknown as ViewType)(wasm.memory.buffer, address));
  const bitfieldAt = (address: number) =>
    new Int32Array(wasm.memory.buffer, address, wordsFor(MAX_SLAB_ROWS));
  const scratchValues = lanesAt(at.VALUES);
  const scratchCodes = lanesAt(at.CODES);
  const scratchEntries = lanesAt(at.LOOKUP);
  const scratchRows = lanesAt(at.ROWS)[U16_LANE];
  const scratchEdges = lanesAt(at.EDGES)[F64_LANE];
  const mask = bitfieldAt(at.MASK);
  const hits = bitfieldAt(at.HITS);
  const united = Array.from(
    { length: at.MAX_UNION },
    (_, i) => bitfieldAt(at.VALUES + i * mask.byteLength),
  );

  /** Returns the lane. */
  const load = (rows: Rows, values: NumberArray, lane = laneOf(values)): number => {
    mask.set(rows.words);
    scratchValues[lane].set(values);
    return lane;
  };

  /** Hands the mask back. */
  const finish = (rows: Rows, count: number): number => {
    rows.words.set(mask);
    return count;
  };

  return {
    name: "simd",

    intersect(rows, bitfields) {
      if (bitfields.length > at.MAX_UNION) return PLAIN_KERNELS.intersect(rows, bitfields);
      for (let i = 0; i < bitfields.length; i++) united[i].set(bitfields[i]);
      mask.set(rows.words);
      return finish(rows, wasm.intersect(wordsFor(rows.length), at.VALUES, bitfields.length));
    },

    unite(rows, bitfield) {
      mask.set(rows.words);
      hits.set(bitfield);
      return finish(rows, wasm.unite(wordsFor(rows.length)));
    },

    subtract(rows, bitfield) {
      mask.set(rows.words);
      hits.set(bitfield);
      return finish(rows, wasm.subtract(wordsFor(rows.length)));
    },

    keepSpans(rows, values, edges) {
      // An open span ends at NaN.
      for (let i = 0; i <= edges.length; i++) scratchEdges[i] = Number(edges[i]);
      return finish(rows, wasm.keepSpans(load(rows, values), wordsFor(rows.length), edges.length));
    },

    listRows(rows, offsets) {
      mask.set(rows.words);
      const count = wasm.listRows(wordsFor(rows.length));
      offsets.set(scratchRows.subarray(0, count));
      return count;
    },

    gather(entries, codes) {
      const lane = laneOf(entries);
      scratchEntries[lane].set(entries);
      scratchCodes[laneOf(codes)].set(codes);
      wasm.gather(codes.length, codes.BYTES_PER_ELEMENT, entries.BYTES_PER_ELEMENT);
      return scratchValues[lane].subarray(0, codes.length);
    },

    sum: (rows, values) => wasm.sum(load(rows, values), wordsFor(rows.length)),

    extremes(rows, values) {
      wasm.extremes(load(rows, values), wordsFor(rows.length));
      // Two vectors of 16 bytes: the least of each lane, and the greatest.
      const lanes = scratchValues[laneOf(values)].subarray(0, 32 / values.BYTES_PER_ELEMENT);
      return [Math.min(...lanes), Math.max(...lanes)];
    },
  };
}
