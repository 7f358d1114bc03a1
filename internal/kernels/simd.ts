import { wordsFor } from "../bitfield.ts";
import { laneOf, LANES, type NumberArray } from "../lanes.ts";
import { MAX_SLAB_ROWS } from "../limits.ts";
import { bytesFromText } from "../text.ts";
import type { Kernels, Rows } from "./kernels.ts";
import * as at from "./layout.ts";
import { WASM } from "./wasm.generated.ts";

/** What assembly.ts exports. */
interface Exports {
  memory: WebAssembly.Memory;
  prepare(): void;
  listRows(words: number): number;
  gather(count: number, codeBytes: number, valueBytes: number): void;
  combine(operation: number, target: number, operand: number, words: number): void;
  count(words: number): number;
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
  const operand = bitfieldAt(at.OPERAND);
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

  /** Folds a bitfield into the loaded mask, and hands the mask back. */
  const finish = (rows: Rows, operation: number, address: number): number => {
    const words = wordsFor(rows.length);
    wasm.combine(operation, at.MASK, address, words);
    rows.words.set(mask);
    return wasm.count(words);
  };

  return {
    name: "simd",

    combine(rows, operation, bitfield) {
      mask.set(rows.words);
      operand.set(bitfield);
      return finish(rows, operation, at.OPERAND);
    },

    keepUnion(rows, bitfields) {
      if (bitfields.length === 0) hits.fill(0);
      else hits.set(bitfields[0]);
      for (let i = 1; i < bitfields.length; i++) {
        operand.set(bitfields[i]);
        wasm.combine(at.OR, at.HITS, at.OPERAND, wordsFor(rows.length));
      }
      mask.set(rows.words);
      return finish(rows, at.AND, at.HITS);
    },

    keepSpans(rows, values, edges) {
      for (let i = 0; i < edges.length; i++) scratchEdges[i] = Number(edges[i]);
      wasm.markSpans(load(rows, values), wordsFor(rows.length), edges.length);
      return finish(rows, at.AND, at.HITS);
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
