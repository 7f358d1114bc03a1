// Keys of a fixed size: integers that sort as the values do.
import { bigWordsOf } from "../../columns/vectors/widen.ts";
import { greatestCommonDivisor, safeRange } from "../../columns/vectors/narrow.ts";
import type { BigVector, NumberVector } from "../../columns/vectors/vector.ts";
import { FIRST_FLOAT_LANE, laneOf, type NumberArray, wordsIn } from "../../internal/lanes.ts";
import { sumOf } from "../../internal/scalars.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { specialised } from "../../internal/specialise.ts";

/** A word for each row. With 32 bits they are signed; with fewer, none is negative. */
export interface WordKey {
  readonly form: "words";
  readonly words: Int32Array;
  readonly bits: number;
}

export const SIGN_BIT = 1 << 31;

export function wordKey(words: Int32Array, bits = 32): WordKey {
  return { form: "words", words, bits };
}

export function bitsFor(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

export function reverseWords({ words, bits }: WordKey): void {
  const ones = 2 ** bits - 1 | 0;
  for (let i = 0; i < words.length; i++) words[i] ^= ones;
}

/** One key for both, in the memory of `major`. Together they must have under 32 bits. */
export function packed(major: WordKey, { words: minor, bits }: WordKey): WordKey {
  const { words } = major;
  for (let i = 0; i < words.length; i++) words[i] = words[i] << bits | minor[i];
  return wordKey(words, major.bits + bits);
}

/** The keys of numbers or 64-bit integers, most significant first. */
export function numberKeys(
  vectors: readonly (NumberVector | BigVector)[],
  scratch: Scratch,
): WordKey[] {
  const length = sumOf(vectors, ({ items }) => items.length);
  const high = scratch.take(Int32Array, length);
  const isBig = vectors.some(({ form }) => form === "big");
  const key = isBig ? undefined : integerKey(vectors as NumberVector[], high);
  if (key) return [key];

  const low = scratch.take(Int32Array, length);
  const isUnsigned = vectors.some(({ items }) => items instanceof BigUint64Array) &&
    !vectors.some(hasNegatives);
  let at = 0;
  for (const vector of vectors) {
    const halves = [high.subarray(at), low.subarray(at)] as const;
    if (isBig) splitIntegers(bigWordsOf(vector), isUnsigned ? SIGN_BIT : 0, ...halves);
    else withScratch((own) => splitDoubles(doublesIn(vector as NumberVector, own), ...halves));
    at += vector.items.length;
  }
  return [wordKey(high), wordKey(low)];
}

function hasNegatives(vector: NumberVector | BigVector): boolean {
  if (vector.items instanceof BigUint64Array) return false;
  const words = bigWordsOf(vector);
  for (let i = 1; i < words.length; i += 2) if (words[i] < 0) return true;
  return false;
}

function splitIntegers(words: Int32Array, flip: number, high: Int32Array, low: Int32Array): void {
  const signBit = SIGN_BIT;
  for (let i = 0; 2 * i < words.length; i++) {
    low[i] = words[2 * i] ^ signBit;
    high[i] = words[2 * i + 1] ^ flip;
  }
}

function doublesIn({ items, base, step }: NumberVector, scratch: Scratch): Float64Array {
  if (items instanceof Float64Array) return items;
  const doubles = scratch.take(Float64Array, items.length);
  doubles.set(items);
  for (let i = 0; i < doubles.length; i++) doubles[i] = base + step * doubles[i];
  return doubles;
}

/** The bits of a double sort as it does, once those of a negative one are inverted. NaN is last. */
function splitDoubles(doubles: Float64Array, high: Int32Array, low: Int32Array): void {
  const words = wordsIn(doubles);
  const signBit = SIGN_BIT;
  for (let i = 0; i < doubles.length; i++) {
    const value = doubles[i];
    const upper = value === 0 ? 0 : words[2 * i + 1];
    const sign = upper >> 31;
    low[i] = value !== value ? 0 : words[2 * i] ^ sign ^ signBit;
    high[i] = value !== value ? ~signBit : upper ^ sign >>> 1;
  }
}

function rescale(items: NumberArray, factor: number, shift: number, words: Int32Array, at: number) {
  for (let i = 0; i < items.length; i++) words[at + i] = Math.imul(items[i], factor) + shift | 0;
}

/** How many steps each integer lies above the least, if all are integers and a word holds that. */
function integerKey(vectors: readonly NumberVector[], words: Int32Array): WordKey | undefined {
  if (vectors.some(({ items }) => laneOf(items) >= FIRST_FLOAT_LANE)) return undefined;
  const parts = vectors.filter(({ items }) => items.length > 0).map(({ items, base, step }) => {
    const [first, last] = safeRange(items)!;
    const low = base + step * first;
    return { items, first, low, high: base + step * last, step: first < last ? step : 0 };
  });
  const least = parts.reduce((least, { low }) => Math.min(least, low), Infinity);
  const span = parts.reduce((span, { high }) => Math.max(span, high - least), 0);
  if (!Number.isSafeInteger(span)) return undefined;
  const unit = parts.reduce(
    (unit, { low, step }) => greatestCommonDivisor(greatestCommonDivisor(unit, step), low - least),
    0,
  ) || 1;
  if (span / unit >= 2 ** 32) return undefined;

  const bits = bitsFor(span / unit);
  let at = 0;
  for (const { items, first, low, step } of parts) {
    // Words wrap around, and end up right.
    const factor = step / unit | 0;
    const shift = (low - least) / unit - Math.imul(first, factor) + (bits === 32 ? SIGN_BIT : 0);
    specialised(rescale, items)(items, factor, shift | 0, words, at);
    at += items.length;
  }
  return wordKey(words, bits);
}
