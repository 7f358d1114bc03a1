// What operators take and give: the scalars of one block, in typed arrays. Vectors are read-only.
import { type NumberArray, wordsIn } from "../../internal/lanes.ts";

/**
 * Scalar `i` is `base + step * items[i]`. Unless `base` is 0 and `step` is 1, the items are
 * unsigned, `step` is positive, and it, `base` and all scalars are safe integers.
 */
export interface NumberVector {
  readonly form: "numbers";
  readonly items: NumberArray;
  readonly base: number;
  readonly step: number;
}

/** 64-bit integers, of which some may be too large for a double. */
export interface BigVector {
  readonly form: "big";
  readonly items: BigInt64Array | BigUint64Array;
}

/**
 * String `i` is `bytes[starts[i]..starts[i + 1])`. Each UTF-16 code unit is coded on its own, as
 * UTF-8 would code it (CESU-8). So bytes compare as the strings do, and lone surrogates survive.
 * Only a slice has bytes before its first string or after its last.
 */
export interface TextVector {
  readonly form: "text";
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
}

/** Blocks of one column may differ in lane, base and step; those of 64-bit integers, in form too. */
export type Vector = NumberVector | BigVector | TextVector;

export function numberVector(items: NumberArray, base = 0, step = 1): NumberVector {
  return { form: "numbers", items, base, step };
}

export function lengthOf(vector: Vector): number {
  return vector.form === "text" ? vector.starts.length - 1 : vector.items.length;
}

/** The two halves of each integer, low first. */
export function wordsOf({ items }: BigVector): Int32Array {
  return wordsIn(items);
}

/** Integer `i` of some that lie in `words` as halves, rounded if it is beyond 2 ** 53. */
export function doubleAt(words: Int32Array, i: number, isSigned: boolean): number {
  const high = isSigned ? words[2 * i + 1] : words[2 * i + 1] >>> 0;
  return high * 2 ** 32 + (words[2 * i] >>> 0);
}
