import { withScratch } from "../../internal/scratch.ts";
import { writeDoubles } from "./narrow.ts";
import { type BigVector, type NumberVector, wordsOf } from "./vector.ts";

/** Writes safe integers as the two halves of 64-bit ones, which makes no bigint. */
export function writeWords(vector: NumberVector, words: Int32Array): void {
  withScratch((scratch) => {
    const doubles = scratch.take(Float64Array, vector.items.length);
    writeDoubles(vector, doubles);
    for (let i = 0; i < doubles.length; i++) {
      words[2 * i] = doubles[i];
      words[2 * i + 1] = Math.floor(doubles[i] / 2 ** 32);
    }
  });
}

/** The two halves of each 64-bit integer, low first, in whichever form its block holds it. */
export function bigWordsOf(vector: NumberVector | BigVector): Int32Array {
  if (vector.form === "big") return wordsOf(vector);
  const words = new Int32Array(2 * vector.items.length);
  writeWords(vector, words);
  return words;
}
