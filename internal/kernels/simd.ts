import { wordsFor } from "../bitfield.ts";
import { laneOf, LANES, type NumberArray } from "../lanes.ts";
import { MAX_SLAB_ROWS } from "../limits.ts";
import { bytesFromText } from "../text.ts";
import type { Kernels, Rows } from "./kernels.ts";
import * as at from "./layout.ts";
import { PLAIN_KERNELS } from "./plain.ts";
import { WASM } from "./wasm.generated.ts";

/** What assembly.ts exports. */
interface Exports {
  memory: WebAssembly.Memory;
  prepare(): void;
  listRows(words: number): number;
  gather(count: number, codeBytes: number, valueBytes: number): void;
  keepUnion(words: number, first: number, bitfields: number): number;
  assign(words: number, bit: number): number;
  add(lane: number, rows: number, amount: number, least: number, greatest: number): number;
  markSpans(lane: number, words: number, edges: number): void;
  sum(lane: number, words: number): number;
  extremes(lane: number, words: number): void;
  tally(lane: number, length: number, codeBytes: number, codes: number): void;
}

type ViewType = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => NumberArray;

function instantiate(): Exports | undefined {
  try {
    const module = new WebAssembly.Module(bytesFromText(WASM));
    return new WebAssembly.Instance(module).exports as unknown as Exports;
  } catch {
    return undefined;
  }
}

/** Each kernel copies its input into scratch memory, runs there, and copies the result out. */
export function loadSimdKernels(): Kernels | undefined {
  const wasm = instantiate();
  if (!wasm) return undefined;
  wasm.prepare();
  const { buffer } = wasm.memory;
  const lanesAt = (address: number, count: number) =>
    LANES.slice(0, count).map((type) =>
      new (type as unknown as ViewType)(buffer, address, MAX_SLAB_ROWS)
    );
  const bitfieldAt = (address: number) => new Int32Array(buffer, address, wordsFor(MAX_SLAB_ROWS));
  const scratchValues = lanesAt(at.VALUES, LANES.length);
  const scratchCodes = lanesAt(at.CODES, 3);
  const scratchEntries = lanesAt(at.LOOKUP, LANES.length);
  const scratchRows = new Uint16Array(buffer, at.ROWS, MAX_SLAB_ROWS);
  const mask = bitfieldAt(at.MASK);
  const hits = bitfieldAt(at.HITS);
  const united = Array.from(
    { length: at.MAX_UNION },
    (_, i) => bitfieldAt(at.VALUES + i * mask.byteLength),
  );
  const result = new Float64Array(buffer, at.RESULT, 2);
  const scratchEdges = new Float64Array(buffer, at.EDGES, at.MAX_EDGES);
  const scratchTotals = new Float64Array(buffer, at.TOTALS, 2 * at.MAX_TALLY_CODES);

  /** Returns the lane. */
  const load = (rows: Rows, values: NumberArray): number => {
    const lane = laneOf(values);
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

    assign(rows, bitfield, bit) {
      mask.set(rows.words);
      hits.set(bitfield);
      return finish(rows, wasm.assign(wordsFor(rows.length), bit));
    },

    keepUnion(rows, bitfields) {
      if (bitfields.length > at.MAX_UNION) return PLAIN_KERNELS.keepUnion(rows, bitfields);
      for (let i = 0; i < bitfields.length; i++) united[i].set(bitfields[i]);
      mask.set(rows.words);
      return finish(rows, wasm.keepUnion(wordsFor(rows.length), at.VALUES, bitfields.length));
    },

    keepSpans(rows, values, edges) {
      for (let i = 0; i < edges.length; i++) scratchEdges[i] = Number(edges[i]);
      wasm.markSpans(load(rows, values), wordsFor(rows.length), edges.length);
      return finish(rows, wasm.keepUnion(wordsFor(rows.length), at.HITS, 1));
    },

    listRows(rows, count, offsets) {
      mask.set(rows.words);
      wasm.listRows(wordsFor(rows.length));
      offsets.set(scratchRows.subarray(0, count));
    },

    gather(entries, codes) {
      const lane = laneOf(entries);
      const { length } = codes;
      scratchEntries[lane].set(entries);
      scratchCodes[laneOf(codes)].fill(0, length, length + 3).set(codes);
      wasm.gather(length, codes.BYTES_PER_ELEMENT, entries.BYTES_PER_ELEMENT);
      return scratchValues[lane].subarray(0, length);
    },

    sum: (rows, values) => wasm.sum(load(rows, values), wordsFor(rows.length)),

    add(values, offsets, amount, [least, greatest]) {
      const lane = laneOf(values);
      scratchValues[lane].set(values);
      scratchRows.set(offsets);
      const outcome = wasm.add(lane, offsets.length, amount, least, greatest);
      if (outcome === at.OVERFLOW) return undefined;
      return outcome === at.CHANGED ? scratchValues[lane].slice(0, values.length) : values;
    },

    extremes(rows, values) {
      wasm.extremes(load(rows, values), wordsFor(rows.length));
      return [result[0], result[1]];
    },

    tally(rows, codes, values, totals) {
      scratchCodes[laneOf(codes)].set(codes);
      scratchTotals.set(totals);
      wasm.tally(load(rows, values), rows.length, codes.BYTES_PER_ELEMENT, totals.length / 2);
      totals.set(scratchTotals.subarray(0, totals.length));
    },
  };
}
