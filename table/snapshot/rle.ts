// The two run-length codecs, with guards around the library's traps.
import { decodeBinary, encodeBinary } from "@thi.ng/rle-pack/binary";
import { numbersOf } from "../../columns/ingest/scalars.ts";
import { checkLimit, expectSnapshot, fail } from "../../internal/errors.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { isCount } from "../../internal/shapes.ts";
import { plainList } from "./limits.ts";
import { withScratch } from "../../internal/scratch.ts";

const BYTE = { lane: Uint8Array, integers: [0, 255] } as const;

/** A count of 32 bits, a word size of 5, and four run sizes of 4. */
const HEADER_BYTES = 7;
const MAX_WORDS = 2 ** 32 - 1;

export function packWords(words: NumberArray, wordSize: number): number[] {
  checkLimit(words.length, MAX_WORDS, "values in a column of binary runs");
  // The library drops the last value after a run of 65,536·k. Told of one value more than it
  // gets, it never takes one for the last; the true count then goes into the header.
  const bytes = encodeBinary(words, words.length + 1, wordSize);
  new DataView(bytes.buffer).setUint32(0, words.length);
  return plainList(bytes);
}

/** Checks the count before the library allocates it. */
export function unpackWords(
  packed: readonly unknown[],
  count: number,
  wordSize: number | undefined,
  column: string,
): NumberArray {
  const bytes = withScratch((scratch) => {
    const numbers = numbersOf(BYTE, packed, 0, packed.length, scratch);
    return numbers && new Uint8Array(numbers);
  });
  expectSnapshot(bytes && bytes.length >= HEADER_BYTES, "a list of bytes", packed, column);
  const claimed = new DataView(bytes.buffer).getUint32(0);
  expectSnapshot(claimed === count, `${count} values`, claimed, column);
  // The five bits after the count hold the word size, less one.
  const bits = (bytes[4] >> 3) + 1;
  expectSnapshot(bits === (wordSize ?? bits), `words of ${wordSize} bits`, bits, column);
  try {
    return decodeBinary(bytes);
  } catch {
    fail("INVALID_SNAPSHOT", `expected ${count} values, found fewer`, column);
  }
}

/** Fills a list with the next values, each converted once for its run. */
type RunReader = (
  target: NumberArray | unknown[],
  convert: (value: unknown, i: number) => unknown,
) => void;

/** Checks the counts of `[value, count, …]`. The library would expand all runs into one array. */
export function runReader(runs: readonly unknown[], count: number, column: string): RunReader {
  let total = 0;
  for (let i = 1; i <= runs.length; i += 2) {
    const size = runs[i];
    expectSnapshot(isCount(size) && size > 0, "a count of 1 or more", size, column, total);
    total += size;
  }
  expectSnapshot(total === count, `${count} values`, total, column);

  let run = -1;
  let leftInRun = 0;
  return (target, convert) => {
    let filled = 0;
    while (filled < target.length) {
      if (leftInRun === 0) {
        run++;
        leftInRun = runs[2 * run + 1] as number;
      }
      const taken = Math.min(leftInRun, target.length - filled);
      target.fill(convert(runs[2 * run], filled) as number, filled, filled + taken);
      filled += taken;
      leftInRun -= taken;
    }
  };
}
