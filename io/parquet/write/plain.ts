// Values in Parquet's plain encoding.
import { viewOf } from "../../../columns/vectors/text.ts";
import type { UTF8Strings } from "../../../columns/vectors/text_utf8.ts";
import { type BigVector, type NumberVector, wordsOf } from "../../../columns/vectors/vector.ts";
import { writeNumbers, writeWords } from "../../../columns/vectors/widen.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import { LONG_COPY } from "../../../internal/limits.ts";
import type { ParquetType } from "./footer.ts";

export const wordsPerValue = (type: ParquetType): number =>
  type === "INT64" || type === "DOUBLE" ? 2 : 1;

/** Fills `words` with the bits of the numbers. */
export function writePlainNumbers(
  vector: NumberVector | BigVector,
  type: ParquetType,
  words: Int32Array,
): void {
  const { buffer, byteOffset } = words;
  const { length } = vector.items;
  if (vector.form === "big") words.set(wordsOf(vector));
  else if (type === "INT64") writeWords(vector, words);
  else if (type === "DOUBLE") writeNumbers(vector, new Float64Array(buffer, byteOffset, length));
  else if (type === "FLOAT") writeNumbers(vector, new Float32Array(buffer, byteOffset, length));
  else writeNumbers(vector, words);
}

/** Each string after its length. */
export function plainText({ bytes, starts }: UTF8Strings, scratch: Scratch): Uint8Array {
  const count = starts.length - 1;
  const total = starts[count] - starts[0] + 4 * count;
  const plain = scratch.take(Uint8Array, total + 4);
  const source = viewOf(bytes);
  const target = viewOf(plain);
  for (let i = 0, to = 0; i < count; i++) {
    const start = starts[i];
    const size = starts[i + 1] - start;
    target.setInt32(to, size, true);
    to += 4;
    // Whole words may run past the end of a string, into what the next one overwrites.
    if (size < LONG_COPY && start + size + 3 < bytes.length) {
      for (let at = 0; at < size; at += 4) {
        target.setInt32(to + at, source.getInt32(start + at, true), true);
      }
    } else {
      plain.set(bytes.subarray(start, start + size), to);
    }
    to += size;
  }
  return plain.subarray(0, total);
}
