import type { ByteReader } from "../../internal/bytes.ts";
import { readBigIntegers } from "./big_integers.ts";
import { readBits } from "./bits.ts";
import { encodeConstant, readConstant } from "./constant.ts";
import { encodeDeltas, readDeltas } from "./deltas.ts";
import type { Encoder, Encoding, EncodingReader } from "./encoding.ts";
import { readNumbers } from "./numbers.ts";
import { encodeDirectly, encodeOffsets, readOffsets, readSteps } from "./offsets.ts";
import { encodePalette, readPalette, seemsToRepeat } from "./palette.ts";
import { encodeRuns, readRuns } from "./runs.ts";
import { readStrings } from "./strings.ts";
import { readText, Text } from "./text.ts";

/** Every encoding, at the position of its tag in binary snapshots. */
const READERS: readonly EncodingReader[] = [
  readNumbers,
  readStrings,
  readBigIntegers,
  readBits,
  readOffsets,
  readConstant,
  readRuns,
  readDeltas,
  readPalette,
  readSteps,
  readText,
];

/** Those that compress. On a tie in size the earlier one wins, so the faster come first. */
const ENCODERS: readonly Encoder[] = [
  encodeConstant,
  encodeDirectly,
  encodeOffsets,
  encodeRuns,
  encodeDeltas,
  encodePalette,
];

/** The deepest that we nest: deltas, their constant step, its value. */
const MAX_DEPTH = 3;

/** Whether this is text that neither runs nor a palette would shrink, which shows without decoding. */
export function isVariedText(data: Encoding): boolean {
  // A run ends at a 16-bit position, and empty strings save too little for a palette.
  return data instanceof Text && data.repeatedBytes() < data.length &&
    !seemsToRepeat(data.length, (i) => data.get(i) || i);
}

/** The form of these values that takes the least memory, which may be `best` itself. */
export function smallestEncoding(best: Encoding): Encoding {
  if (best.length === 0 || isVariedText(best)) return best;
  const values = best.decode();
  for (const encode of ENCODERS) {
    const candidate = encode(values, best.byteLength);
    if (candidate && candidate.byteLength < best.byteLength) best = candidate;
  }
  return best;
}

export function readEncoding(input: ByteReader, length: number, depth = 1): Encoding {
  const tag = input.u8();
  const encoding = depth <= MAX_DEPTH &&
    READERS[tag]?.(input, length, (length) => readEncoding(input, length, depth + 1));
  input.expect(encoding, `${length} values in a valid encoding`);
  return encoding as Encoding;
}
