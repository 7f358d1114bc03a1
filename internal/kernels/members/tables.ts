// The two forms in which kernels look values up.
import { type Bitfield, createBitfield, setBit, setBits } from "../../bitfield.ts";
import { wordsIn } from "../../lanes.ts";
import { HASH_FACTOR, SIEVE_BITS } from "./layout.ts";

export type BigArray = BigInt64Array | BigUint64Array;

/** A set of integers that lie close together: bit `i` stands for `origin + i`. Bit 0 is never set. */
export interface Flags {
  readonly words: Bitfield;
  readonly origin: number;
}

/** The integers in the spans, whose edges are integers and even in number. */
export function flagsOf(edges: readonly number[]): Flags {
  const origin = edges[0] - 1;
  const words = createBitfield(edges[edges.length - 1] - origin);
  for (let e = 0; e < edges.length; e += 2) {
    if (edges[e + 1] - edges[e] === 1) setBit(words, edges[e] - origin);
    else setBits(words, edges[e] - origin, edges[e + 1] - origin);
  }
  return { words, origin };
}

/**
 * A set of 64-bit keys. `words` begins with a sieve, a word for each slot, in which the hash of each
 * key is set: it turns most other values away with no branch. The slots follow, probed in order.
 */
export interface HashedSet {
  readonly words: Int32Array;
  readonly slots: number;
  /** The key that empty slots hold. It is one of the set, so every 64-bit value can be a key. */
  readonly filler: BigInt64Array;
}

/** Keeps values that were chosen to collide from making a set slow. */
export const SEED = (Math.random() * 2 ** 32) | 1;

/** The key's bit in the sieve. */
export function hashOf(low: number, high: number, slots: number): number {
  const both = Math.imul(high + SEED, SEED) ^ low;
  return Math.imul(both ^ both >>> 15, HASH_FACTOR) >>> Math.clz32(slots) + 1 - SIEVE_BITS;
}

/** The position in `words` of the key, or else of the empty slot where it would go. */
export function probe(set: HashedSet, filler: Int32Array, low: number, high: number): number {
  const { words, slots } = set;
  for (let slot = hashOf(low, high, slots) >>> SIEVE_BITS;; slot = (slot + 1) & (slots - 1)) {
    const at = slots + 2 * slot;
    if (words[at] === low && words[at + 1] === high) return at;
    if (words[at] === filler[0] && words[at + 1] === filler[1]) return at;
  }
}

/** Small sets are kept emptier, as that costs little and spares probes. */
function slotsFor(keys: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(2 * keys, Math.min(16 * keys, 2 ** 15))));
}

/** The set of the bits of `keys`, of which there is at least one. */
export function hashedSetOf(keys: BigArray | Float64Array): HashedSet {
  const halves = wordsIn(keys);
  const slots = slotsFor(keys.length);
  const words = new Int32Array(3 * slots);
  const set = { words, slots, filler: new BigInt64Array(halves.slice(0, 2).buffer) };
  new BigInt64Array(words.buffer, 4 * slots).fill(set.filler[0]);
  for (let i = 0; i < halves.length; i += 2) {
    setBit(words, hashOf(halves[i], halves[i + 1], slots));
    const at = probe(set, halves, halves[i], halves[i + 1]);
    words[at] = halves[i];
    words[at + 1] = halves[i + 1];
  }
  return set;
}
