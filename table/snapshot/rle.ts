// The two run-length codecs, with guards around the library's traps.
import { decodeBinary, encodeBinary } from "@thi.ng/rle-pack/binary";
import { decodeSimple } from "@thi.ng/rle-pack/simple";
import { numbersOf } from "../../columns/ingest/values.ts";
import { isCount } from "../../internal/checks.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import type { NumberArray } from "../../internal/lanes.ts";

/** A count of 32 bits, a word size of 5, and four run sizes of 4. */
const HEADER_BYTES = 7;

export function packWords(words: NumberArray, wordSize: number): number[] {
  // The library drops the last value after a run of 65,536·k. Told of one value more than it
  // gets, it never takes one for the last; the true count then goes into the header.
  const bytes = encodeBinary(words, words.length + 1, wordSize);
  new DataView(bytes.buffer, bytes.byteOffset).setUint32(0, words.length);
  return Array.from(bytes);
}

/** Checks the count before the library allocates it. */
export function unpackWords(
  packed: readonly unknown[],
  count: number,
  wordSize: number | undefined,
  column: string,
): NumberArray {
  const bytes = numbersOf({ lane: Uint8Array, integers: [0, 255] }, packed, 0, packed.length);
  if (!bytes || bytes.length < HEADER_BYTES) {
    unexpected("INVALID_SNAPSHOT", "run-length coded bytes, each from 0 to 255", packed, {
      column,
    });
  }
  const claimed = new DataView(bytes.buffer).getUint32(0);
  if (claimed !== count) unexpected("INVALID_SNAPSHOT", `${count} values`, claimed, { column });
  const bits = (bytes[4] >> 3) + 1;
  if (bits !== (wordSize ?? bits)) {
    unexpected("INVALID_SNAPSHOT", `words of ${wordSize} bits`, bits, { column });
  }
  try {
    return decodeBinary(bytes as Uint8Array);
  } catch (cause) {
    fail("INVALID_SNAPSHOT", `the bytes end before ${count} values are read`, { column, cause });
  }
}

/** Checks the counts of `[value, count, …]`, and returns a function that expands the next `n` values. */
export function runReader(
  runs: readonly unknown[],
  count: number,
  column: string,
): (n: number) => unknown[] {
  let total = 0;
  for (let i = 1; i <= runs.length; i += 2) {
    const size = runs[i];
    if (!isCount(size) || size === 0) {
      unexpected("INVALID_SNAPSHOT", "a run's count, 1 or more", size, { column, row: total });
    }
    total += size;
  }
  if (total !== count) unexpected("INVALID_SNAPSHOT", `${count} values`, total, { column });

  let next = 0;
  let left = 0;
  return (n) => {
    const part: unknown[] = [];
    while (n > 0) {
      if (left === 0) left = runs[(next += 2) - 1] as number;
      const taken = Math.min(left, n);
      part.push(runs[next - 2], taken);
      left -= taken;
      n -= taken;
    }
    return decodeSimple(part);
  };
}
