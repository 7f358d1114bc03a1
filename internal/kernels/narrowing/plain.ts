import { type NumberArray, widen } from "../../lanes.ts";

/** Between numbers and their narrow form. Both implementations give the same results. */
export interface NarrowingKernels {
  /** The least and greatest of at least one value, if all are finite integers other than -0. */
  range(values: NumberArray): [number, number] | undefined;
  /**
   * Sets each item to `(value - base) / step`, for which they must have room. Returns the position
   * of the first value for which that is a fraction, or -1.
   */
  countSteps(values: NumberArray, base: number, step: number, items: NumberArray): number;
  /** Sets each value to `base + step * item`, for which they must have room. */
  scale(items: NumberArray, base: number, step: number, values: NumberArray): void;
}

export const PLAIN_NARROWING: NarrowingKernels = {
  range(values) {
    const doubles = widen(values);
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 0; i < doubles.length; i++) {
      const value = doubles[i];
      if (!Number.isInteger(value) || Object.is(value, -0)) return undefined;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return [least, greatest];
  },

  countSteps(values, base, step, items) {
    const counts = new Float64Array(values);
    for (let i = 0; i < counts.length; i++) {
      const distance = counts[i] - base;
      counts[i] = Math.floor(distance / step);
      if (counts[i] * step !== distance) return i;
    }
    items.set(counts);
    return -1;
  },

  scale(items, base, step, values) {
    const doubles = new Float64Array(items);
    for (let i = 0; i < doubles.length; i++) doubles[i] = base + step * doubles[i];
    values.set(doubles);
  },
};
