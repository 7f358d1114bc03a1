import { type Bitfield, createBitfield, setBits, wordsFor } from "./bitfield.ts";
import { kernels } from "./kernels/masks/active.ts";
import { keepPassing, PLAIN_KERNELS } from "./kernels/masks/plain.ts";
import { MAX_SLAB_ROWS } from "./limits.ts";

const SPARSE = 128;
const SPARE_MASKS = 8;
const spare: Mask[] = [];
let ascending: Uint16Array | undefined;

/** 0, 1, 2… Never write to it. */
export function everyOffset(length: number): Uint16Array {
  ascending ??= new Uint16Array(MAX_SLAB_ROWS).map((_, offset) => offset);
  return ascending.subarray(0, length);
}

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

  /** Selects `[start, end)` of `length` rows: all, by default. */
  static of(length: number, start = 0, end = length): Mask {
    return (spare.pop() ?? new Mask()).reset(length, start, end);
  }

  static none(length: number): Mask {
    return Mask.of(length, length);
  }

  copy(): Mask {
    const copy = spare.pop() ?? new Mask();
    copy.words.set(this.words);
    copy.length = this.length;
    copy.count = this.count;
    return copy;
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

  clear(): void {
    this.reset(this.length, 0, 0);
  }

  and(bitfield: Bitfield): void {
    this.andAny([bitfield]);
  }

  /** Keeps the rows that are set in at least one of `bitfields`. */
  andAny(bitfields: readonly Bitfield[]): void {
    this.count = kernels().intersect(this, bitfields);
  }

  /** Keeps the rows of `other`, and releases it. */
  take(other: Mask): void {
    this.and(other.words);
    other.release();
  }

  or(bitfield: Bitfield): void {
    this.count = kernels().unite(this, bitfield);
  }

  andNot(bitfield: Bitfield): void {
    this.count = kernels().subtract(this, bitfield);
  }

  /** Drops the rows that `narrow` leaves in a copy of this mask. */
  drop(narrow: (copy: Mask) => void): void {
    const dropped = this.copy();
    narrow(dropped);
    this.andNot(dropped.words);
    dropped.release();
  }

  /** Keeps the rows in `[start, end)`; both may lie outside the slab. */
  keepRange(start: number, end: number): void {
    this.take(Mask.of(this.length, Math.max(start, 0), Math.min(end, this.length)));
  }

  /** Keeps the rows that pass, asking about each selected row once, in order. */
  keep(passes: (offset: number) => unknown): void {
    this.count = keepPassing(this, passes);
  }

  /** The selected offsets, ascending. Read-only, and valid until the next call or the release. */
  offsets(): Uint16Array {
    if (this.isFull) return everyOffset(this.length);
    if (this.#offsets.length < this.count) this.#offsets = new Uint16Array(this.length);
    // The plain loop passes over empty words, which wins when nearly all are.
    (this.count < SPARSE ? PLAIN_KERNELS : kernels()).listRows(this, this.#offsets);
    return this.#offsets.subarray(0, this.count);
  }
}

/** Lends `work` a mask of all `length` rows. */
export function withAllRows<Result>(length: number, work: (mask: Mask) => Result): Result {
  const mask = Mask.of(length);
  const result = work(mask);
  mask.release();
  return result;
}
