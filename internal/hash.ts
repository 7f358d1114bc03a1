import { avalanche } from "./checksum.ts";
import type { Scalar } from "./scalars.ts";

/** Keeps values that were chosen to collide from making a table slow. */
const SEED = (Math.random() * 2 ** 32) | 0;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

function hashPair(a: number, b: number): number {
  return avalanche(Math.imul(avalanche(a ^ SEED), 0x9e3779b1) + b | 0);
}

/** The same for scalars that are equal by SameValueZero. */
export function hashScalar(value: Scalar): number {
  if (typeof value === "number") {
    if ((value | 0) === value || value >>> 0 === value || value !== value) {
      return avalanche(value ^ SEED);
    }
    double[0] = value;
    return hashPair(doubleWords[0], doubleWords[1]);
  }
  const text = String(value);
  let hash = SEED;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return avalanche(hash);
}

/** Numbers distinct pairs of 32-bit integers 0, 1, 2… in order of first appearance. */
export class PairTable {
  size = 0;
  /** The pair with id `i` is at `2 * i`. */
  pairs: Int32Array = new Int32Array(16);
  /** One more than an id, or 0 where empty. */
  #slots = new Int32Array(16);

  idOf(a: number, b: number): number {
    const { pairs } = this;
    const slots = this.#slots;
    const last = slots.length - 1;
    let at = hashPair(a, b) & last;
    for (let id; (id = slots[at] - 1) >= 0; at = (at + 1) & last) {
      if (pairs[2 * id] === a && pairs[2 * id + 1] === b) return id;
    }
    pairs[2 * this.size] = a;
    pairs[2 * this.size + 1] = b;
    slots[at] = ++this.size;
    const { size } = this;
    if (2 * size === slots.length) {
      this.pairs = new Int32Array(4 * slots.length);
      this.#slots = new Int32Array(4 * slots.length);
      this.size = 0;
      for (let id = 0; id < size; id++) this.idOf(pairs[2 * id], pairs[2 * id + 1]);
    }
    return size - 1;
  }

  /** Numbers that are equal by SameValueZero share an id. */
  idOfNumber(value: number): number {
    if (value !== value) return this.idOf(-1, -1);
    double[0] = value + 0;
    return this.idOf(doubleWords[0], doubleWords[1]);
  }
}
