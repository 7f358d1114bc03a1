import { FIRST_FLOAT_LANE, laneOf, type NumberArray } from "../../lanes.ts";
import type { WithMemory } from "../load.ts";
import { BATCH, DOUBLES, EXTREMES, WORDS } from "./layout.ts";
import { type NarrowingKernels, PLAIN_NARROWING } from "./plain.ts";

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  survey(count: number): number;
  countSteps(count: number, base: number, step: number): number;
  scale(count: number, base: number, step: number): void;
  scaleWords(count: number, base: number, step: number): void;
}

const holdsIntegers = (values: NumberArray): boolean => laneOf(values) < FIRST_FLOAT_LANE;

export function simdNarrowing(wasm: Exports): NarrowingKernels {
  const doubles = new Float64Array(wasm.memory.buffer, DOUBLES, BATCH);
  const words = new Int32Array(wasm.memory.buffer, WORDS, BATCH);
  const extremes = new Float64Array(wasm.memory.buffer, EXTREMES, 4);

  /** Copies in the batch that begins at `start`, and returns its length. */
  const load = (values: NumberArray, start: number): number => {
    const count = Math.min(BATCH, values.length - start);
    doubles.set(count === values.length ? values : values.subarray(start, start + count));
    for (let i = count; i % 4 > 0; i++) doubles[i] = doubles[0];
    return count;
  };

  /** From integers to integers, which is several times faster than by way of doubles. */
  const scaleWords = (from: NumberArray, base: number, step: number, to: NumberArray): void => {
    for (let start = 0; start < from.length; start += BATCH) {
      const count = Math.min(BATCH, from.length - start);
      words.set(from.subarray(start, start + count));
      wasm.scaleWords(count, base, step);
      to.set(count === BATCH ? words : words.subarray(0, count), start);
    }
  };

  return {
    range(values) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let start = 0; start < values.length; start += BATCH) {
        if (!wasm.survey(load(values, start))) return undefined;
        least = Math.min(least, extremes[0], extremes[1]);
        greatest = Math.max(greatest, extremes[2], extremes[3]);
      }
      return [least, greatest];
    },

    countSteps(values, base, step, items) {
      if (step === 1 && holdsIntegers(values)) {
        scaleWords(values, -base, 1, items);
        return -1;
      }
      for (let start = 0; start < values.length; start += BATCH) {
        const count = load(values, start);
        if (!wasm.countSteps(count, base, step)) {
          return start + PLAIN_NARROWING.countSteps(doubles.subarray(0, count), base, step, words);
        }
        items.set(count === BATCH ? words : words.subarray(0, count), start);
      }
      return -1;
    },

    scale(items, base, step, values) {
      if (holdsIntegers(values)) return scaleWords(items, base, step, values);
      for (let start = 0; start < items.length; start += BATCH) {
        const count = load(items, start);
        wasm.scale(count, base, step);
        values.set(count === BATCH ? doubles : doubles.subarray(0, count), start);
      }
    },
  };
}
