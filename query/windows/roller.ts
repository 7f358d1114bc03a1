import type { Rows } from "./function.ts";
import { startsOf } from "./partition.ts";

/**
 * Sums the last `width` values of each group. It never subtracts, so a NaN or a huge value leaves no
 * trace. A group's values are cut into laps of `width`: a window is the current lap so far, plus a
 * tail of the lap before, whose tails were all summed when it ended.
 */
export class Roller {
  readonly #width: number;
  /** Where each slot's ring begins. A group that never outgrows the window has none. */
  readonly #starts: Uint32Array;
  /** The values of the current lap, and after them the sums of the tails of the one before. */
  readonly #rings: Float64Array;
  readonly #lapSums: Float64Array;
  readonly #lapSizes: Uint32Array;

  constructor({ sizes, scratch }: Rows, width: number) {
    this.#width = width;
    this.#starts = startsOf(sizes.map((size) => size > width ? width : 0));
    this.#rings = scratch.take(Float64Array, this.#starts[sizes.length]).fill(0);
    this.#lapSums = new Float64Array(sizes.length);
    this.#lapSizes = new Uint32Array(sizes.length);
  }

  /** Replaces the values of the next rows with the sums of their windows. */
  roll(slots: Int32Array, values: Float64Array): void {
    const width = this.#width;
    const starts = this.#starts;
    const rings = this.#rings;
    const lapSums = this.#lapSums;
    const lapSizes = this.#lapSizes;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      const start = starts[slot];
      const sum = lapSums[slot] + values[i];
      lapSums[slot] = sum;
      if (start === starts[slot + 1]) {
        values[i] = sum;
        continue;
      }
      const size = ++lapSizes[slot];
      rings[start + size - 1] = values[i];
      if (size < width) {
        values[i] = sum + rings[start + size];
        continue;
      }
      values[i] = sum;
      for (let at = start + size - 2; at > start; at--) rings[at] += rings[at + 1];
      lapSums[slot] = 0;
      lapSizes[slot] = 0;
    }
  }
}
