import {
  type Bitfield,
  createBitfield,
  lowestBit,
  popcount,
  setBits,
  wordsFor,
} from "./bitfield.ts";
import { kernels } from "./kernels/active.ts";
import { PLAIN_KERNELS } from "./kernels/plain.ts";
import { MAX_SLAB_ROWS } from "./limits.ts";

const SPARSE = 128;
const SPARE_MASKS = 8;
const spare: Mask[] = [];
let everyOffset: Uint16Array | undefined;

/**
 * The selected rows of one slab. Allocating one costs as much as scanning a slab, so masks are
 * borrowed and released. One that is never released is simply collected.
 */
export class Mask {
  /** Only the first `wordsFor(length)` words have a meaning. */
  readonly words: Bitfield = createBitfield(MAX_SLAB_ROWS);
  length = 0;
  count = 0;
  #offsets = new Uint16Array(0);

  static all(length: number): Mask {
    return (spare.pop() ?? new Mask()).reset(length, 0, length);
  }

  static none(length: number): Mask {
    return (spare.pop() ?? new Mask()).reset(length, 0, 0);
  }

  copy(): Mask {
    return (spare.pop() ?? new Mask()).assign(this);
  }

  release(): void {
    if (spare.length < SPARE_MASKS) spare.push(this);
  }

  get isFull(): boolean {
    return this.count === this.length;
  }

  /** Selects exactly `[start, end)` of `length` rows. */
  reset(length: number, start: number, end: number): this {
    if (end - start < MAX_SLAB_ROWS) this.words.fill(0, 0, wordsFor(length));
    setBits(this.words, start, end);
    this.length = length;
    this.count = end - start;
    return this;
  }

  assign(other: Mask): this {
    this.words.set(other.words);
    this.length = other.length;
    this.count = other.count;
    return this;
  }

  clear(): void {
    this.reset(this.length, 0, 0);
  }

  and(bitfield: Bitfield): void {
    this.andAny([bitfield]);
  }

  /** Keeps the rows that are set in at least one of `bitfields`. */
  andAny(bitfields: readonly Bitfield[]): void {
    this.count = kernels().keepUnion(this, bitfields);
  }

  or(bitfield: Bitfield): void {
    this.count = kernels().assign(this, bitfield, 1);
  }

  andNot(bitfield: Bitfield): void {
    this.count = kernels().assign(this, bitfield, 0);
  }

  /** Keeps the rows in `[start, end)`; both may lie outside the slab. */
  keepRange(start: number, end: number): void {
    start = Math.max(start, 0);
    end = Math.min(end, this.length);
    if (start >= end) return this.clear();
    if (end - start === this.length) return;
    const range = Mask.none(0).reset(this.length, start, end);
    this.and(range.words);
    range.release();
  }

  /** How many rows of `[start, end)` are selected; the range must not be empty. */
  countRange(start: number, end: number): number {
    if (this.isFull) return end - start;
    const last = (end - 1) >>> 5;
    let count = 0;
    for (let w = start >>> 5, within = -1 << start; w <= last; w++, within = -1) {
      count += popcount(this.words[w] & (w === last ? within & (-1 >>> -end) : within));
    }
    return count;
  }

  /** Keeps the rows that pass, asking about each selected row once, in order. */
  keep(passes: (offset: number) => unknown): void {
    const { words } = this;
    let count = 0;
    for (let w = 0, end = wordsFor(this.length); w < end; w++) {
      let kept = 0;
      for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
        if (passes((w << 5) + lowestBit(rest))) {
          kept |= rest & -rest;
          count++;
        }
      }
      words[w] = kept;
    }
    this.count = count;
  }

  /** The selected offsets, ascending. Read-only, and valid until the next call or the release. */
  offsets(): Uint16Array {
    if (this.isFull) {
      everyOffset ??= new Uint16Array(MAX_SLAB_ROWS).map((_, offset) => offset);
      return everyOffset.subarray(0, this.length);
    }
    if (this.#offsets.length < this.count) this.#offsets = new Uint16Array(this.length);
    // The plain loop passes over empty words, which wins when nearly all are.
    const kernel = this.count * SPARSE < this.length || this.count < SPARSE
      ? PLAIN_KERNELS
      : kernels();
    kernel.listRows(this, this.count, this.#offsets);
    return this.#offsets.subarray(0, this.count);
  }
}
