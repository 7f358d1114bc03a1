import type { ByteReader } from "../../internal/bytes.ts";
import { BIG_INTEGERS } from "./big_integers.ts";
import { BITS } from "./bits.ts";
import { CONSTANT } from "./constant.ts";
import { DELTAS } from "./deltas.ts";
import type { Encoding, EncodingType } from "./encoding.ts";
import { NUMBERS } from "./numbers.ts";
import { OFFSETS } from "./offsets.ts";
import { PALETTE } from "./palette.ts";
import { RUNS } from "./runs.ts";
import { STRINGS } from "./strings.ts";

/** Every encoding. On a tie in size the earlier one wins, so the faster come first. */
const ENCODINGS: readonly EncodingType[] = [
  NUMBERS,
  STRINGS,
  BIG_INTEGERS,
  BITS,
  CONSTANT,
  OFFSETS,
  RUNS,
  DELTAS,
  PALETTE,
];

/** The deepest that we nest: deltas, their constant step, its value. */
const MAX_DEPTH = 3;

/** The form of these values that takes the least memory, which may be `current` itself. */
export function smallestEncoding(current: Encoding): Encoding {
  if (current.length === 0) return current;
  const values = current.decode();
  let best = current;
  let bestBytes = current.byteLength;
  for (const type of ENCODINGS) {
    const candidate = type.encode?.(values, bestBytes);
    const bytes = candidate?.byteLength ?? Infinity;
    if (bytes < bestBytes) [best, bestBytes] = [candidate!, bytes];
  }
  return best;
}

export function readEncoding(input: ByteReader, length: number, depth = 1): Encoding {
  const tag = input.u8();
  const type = ENCODINGS.find((type) => type.tag === tag);
  input.expect(type, `a known encoding, not ${tag},`);
  input.expect(depth <= MAX_DEPTH, `encodings nested at most ${MAX_DEPTH} deep`);
  return type!.read(input, length, (partLength) => readEncoding(input, partLength, depth + 1));
}
