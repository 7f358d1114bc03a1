import { sumOf } from "./scalars.ts";

const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> -bits);

const mix = (hash: number, word: number, before: number, bits: number, after: number): number =>
  Math.imul(rotate(hash + Math.imul(word, before) | 0, bits), after);

/** Spreads every bit of `word` over the result. Different words never give the same one. */
export function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 15), PRIME_2);
  word = Math.imul(word ^ (word >>> 13), PRIME_3);
  return word ^ (word >>> 16);
}

/** XXH32 with seed 0. Every step is reversible, so a change within one word always shows. */
export function checksum(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length;
  const lanes = Int32Array.of(PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1);
  let i = 0;
  for (const end = length - length % 16; i < end; i += 4) {
    const lane = i >> 2 & 3;
    lanes[lane] = mix(lanes[lane], view.getInt32(i, true), PRIME_2, 13, PRIME_1);
  }
  let hash = length +
    (i > 0 ? sumOf([1, 7, 12, 18], (bits, lane) => rotate(lanes[lane], bits)) : PRIME_5);
  for (; i + 4 <= length; i += 4) hash = mix(hash, view.getInt32(i, true), PRIME_3, 17, PRIME_4);
  for (; i < length; i++) hash = mix(hash, bytes[i], PRIME_5, 11, PRIME_1);
  return avalanche(hash) >>> 0;
}
