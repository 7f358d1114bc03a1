import { laneOf, LANES, type NumberArray } from "../../lanes.ts";
import type { WithMemory } from "../load.ts";
import { BATCH, LEFT, MAX_WIDTH, RAW, RIGHT, SUMS } from "./layout.ts";
import { plainSumTerms, type SumTerms } from "./plain.ts";

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  sum(kind: number, rows: number, width: number, rightStep: number, isDouble: boolean): void;
  widen(lane: number, count: number, to: number): void;
}

export function simdSumTerms(wasm: Exports): SumTerms {
  const { buffer } = wasm.memory;
  const floats = new Float32Array(buffer, LEFT, MAX_WIDTH);
  const doubles = new Float64Array(buffer);
  const raw = LANES.map((type) => new type(buffer, RAW));
  const found = new Float64Array(buffer, SUMS, BATCH);

  const loadDoubles = (components: NumberArray, address: number): void => {
    if (components.BYTES_PER_ELEMENT > 2) return doubles.set(components, address / 8);
    const lane = laneOf(components);
    raw[lane].set(components);
    wasm.widen(lane, components.length, address);
  };

  return (left, right, width, sums) => {
    if (width > MAX_WIDTH) return plainSumTerms(left, right, width, sums);
    const isDouble = !(left instanceof Float32Array);
    const rightStep = right.length === width ? 0 : width;
    if (rightStep === 0) loadDoubles(right, RIGHT);
    const length = left.length / width;
    const batchRows = Math.ceil(BATCH / width);
    for (let first = 0; first < length; first += batchRows) {
      const rows = Math.min(batchRows, length - first);
      const start = first * width;
      const end = start + rows * width;
      if (isDouble) loadDoubles(left.subarray(start, end), LEFT);
      else floats.set(left.subarray(start, end));
      if (rightStep > 0) loadDoubles(right.subarray(start, end), RIGHT);
      for (const [kind, results] of sums) {
        wasm.sum(kind, rows, width, rightStep, isDouble);
        for (let row = 0; row < rows; row++) results[first + row] = found[row];
      }
    }
  };
}
