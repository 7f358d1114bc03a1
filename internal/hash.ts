import { avalanche } from "./checksum.ts";
import type { Scalar } from "./scalars.ts";

/** Keeps values that were chosen to collide from making a table slow. */
const SEED = (Math.random() * 2 ** 32) | 0;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

function hashPair(a: number, b: number): number {
  return avalanche(avalanche(a ^ SEED) + b);
}

/** `ofPair` of the two halves of a number, which are the same for equal ones by SameValueZero. */
export function withHalves<T>(value: number, ofPair: (a: number, b: number) => T): T {
  double[0] = value + 0;
  return value === value ? ofPair(doubleWords[0], doubleWords[1]) : ofPair(-1, -1);
}

/** The same for scalars that are equal by SameValueZero. */
export function hashScalar(value: Scalar): number {
  if (typeof value === "number") return withHalves(value, hashPair);
  const text = String(value);
  let hash = SEED;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i), 0x9e3779b1);
  }
  return avalanche(hash);
}

/** Numbers distinct pairs of 32-bit integers 0, 1, 2… in order of first appearance. */
export interface PairTable {
  size: number;
  /** The pair with id `i` is at `2 * i`. */
  pairs: Int32Array;
  idOf(a: number, b: number): number;
}

export function pairTable(): PairTable {
  /** One more than an id, or 0 where empty. */
  let slots = new Int32Array(16);
  const table: PairTable = {
    size: 0,
    pairs: new Int32Array(16),
    idOf(a, b) {
      const pairs = table.pairs;
      let at = hashPair(a, b);
      for (let id; (id = slots[at &= slots.length - 1] - 1) >= 0; at++) {
        if (pairs[2 * id] === a && pairs[2 * id + 1] === b) return id;
      }
      const id = table.size++;
      pairs[2 * id] = a;
      pairs[2 * id + 1] = b;
      slots[at] = table.size;
      if (2 * table.size === slots.length) {
        slots = new Int32Array(4 * slots.length);
        table.pairs = new Int32Array(slots.length);
        table.size = 0;
        for (let i = 0; i <= id; i++) table.idOf(pairs[2 * i], pairs[2 * i + 1]);
      }
      return id;
    },
  };
  return table;
}
