import { avalanche } from "./checksum.ts";
import { MIXER } from "./kernels/vectors/layout.ts";
import type { Scalar } from "./scalars.ts";

/** Keeps values that were chosen to collide from making a table slow. */
export const HASH_SEED: number = (Math.random() * 2 ** 32) | 0;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** Takes one more word into a hash, reversibly. */
export function mix(hash: number, word: number): number {
  const spread = Math.imul(hash ^ word, MIXER);
  return spread ^ (spread >>> 15);
}

/** Makes the top bits of a hash depend on all the others. */
export function finishHash(hash: number): number {
  return Math.imul(hash, MIXER);
}

function hashNumber(value: number): number {
  if (value !== value) return HASH_SEED;
  // Adding 0 turns -0 into 0.
  double[0] = value + 0;
  return avalanche(mix(HASH_SEED, doubleWords[0]) ^ doubleWords[1]);
}

/** The same for scalars that are equal by SameValueZero. */
export function hashScalar(value: Scalar): number {
  if (typeof value === "number") return hashNumber(value);
  const text = String(value);
  let hash = HASH_SEED;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return avalanche(hash);
}
