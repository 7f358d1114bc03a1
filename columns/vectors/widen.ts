// Copying narrow vectors into arrays of a column's own type.
import { narrowing } from "../../internal/kernels/narrowing/active.ts";
import { type NumberArray, wordsIn } from "../../internal/lanes.ts";
import { withScratch } from "../../internal/scratch.ts";
import { type BigVector, type NumberVector, wordsOf } from "./vector.ts";

/** Writes the scalars of `vector` to the start of `values`. */
export function writeNumbers({ items, base, step }: NumberVector, values: NumberArray): void {
  if (base === 0 && step === 1) values.set(items);
  else narrowing().scale(items, base, step, values);
}

/** Writes safe integers as the two halves of 64-bit ones, with no bigint. They may share memory. */
export function writeHalves(doubles: Float64Array, words: Int32Array): void {
  for (let i = 0; i < doubles.length; i++) {
    const value = doubles[i];
    const high = Math.floor(value / 2 ** 32);
    words[2 * i] = value - high * 2 ** 32;
    words[2 * i + 1] = high;
  }
}

/** {@linkcode writeHalves} for the scalars of `vector`. */
export function writeWords(vector: NumberVector, words: Int32Array): void {
  withScratch((scratch) => {
    const doubles = scratch.take(Float64Array, vector.items.length);
    writeNumbers(vector, doubles);
    writeHalves(doubles, words);
  });
}

/** Writes the integers of `vector` to the start of `items`. */
export function writeBig(vector: NumberVector | BigVector, items: BigVector["items"]): void {
  if (vector.form === "big") items.set(vector.items);
  else writeWords(vector, wordsIn(items));
}

/** The two halves of each 64-bit integer, low first, in whichever form its block holds it. */
export function bigWordsOf(vector: NumberVector | BigVector): Int32Array {
  if (vector.form === "big") return wordsOf(vector);
  const words = new Int32Array(2 * vector.items.length);
  writeWords(vector, words);
  return words;
}
