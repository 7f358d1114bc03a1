import { type Bitfield, hasBit, setBit, wordsFor } from "../../internal/bitfield.ts";
import { Mask } from "../../internal/mask.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Block } from "../block.ts";
import { isNumeric, type Values } from "../encodings/values.ts";
import { rankValues } from "../encodings/ranks.ts";

/** A value in at least one row of this many gets a bitfield. */
const DENSE = 48;

// Costs, in units of setting one bit from a list.
const BITFIELD_COST = 64;
const SEARCH_COST = 32;

/** What a vector is indexed by. Equal by SameValueZero gives equal text. */
export function vectorKey(vector: readonly Scalar[]): string {
  return vector.join();
}

/**
 * The rows of each value in one block, in value order: the bitmap index and the sorted index alike.
 * A frequent value has a bitfield and a rare one a list, so memory is linear in rows.
 */
export class ValueIndex {
  readonly #keys: Values;
  /** Key `k` is in the rows `rows[starts[k]..starts[k + 1])`, or else in `dense`. */
  readonly #starts: Uint32Array;
  readonly #rows: Uint16Array;
  readonly #dense: Bitfield[] = [];
  /** For each key, how many of the lesser ones have a bitfield. */
  readonly #denseBelow: NumberArray;

  /** Where keys are bytes, as most codes are, this spares a search that branches unpredictably. */
  readonly #keysBelowByte: Uint16Array | undefined;

  constructor(block: Block) {
    const { length, starts: tupleStarts } = block;
    const { distinct, ranks } = rankValues(
      block.layout.shape === "vector"
        ? Array.from({ length }, (_, row) => vectorKey(block.get(row) as Scalar[]))
        : block.data.decode(),
    );
    // NaN is last, and no span holds it.
    const count = distinct.length - Number(Number.isNaN(distinct.at(-1)));
    this.#keys = count < distinct.length ? distinct.slice(0, count) : distinct;

    if (distinct instanceof Uint8Array && length > 256) {
      this.#keysBelowByte = new Uint16Array(257).map((_, byte) => this.#search(byte));
    }

    const sizes = new Uint32Array(distinct.length);
    for (let i = 0; i < ranks.length; i++) sizes[ranks[i]]++;
    const starts = this.#starts = new Uint32Array(distinct.length + 1);
    const isDense = (size: number) => size * DENSE >= length && size > 2;
    const words = wordsFor(length);
    // In one buffer, they take less memory and fewer cache misses.
    const allWords = new Int32Array(words * sizes.filter(isDense).length);
    const bitfields = new Array<Bitfield | undefined>(distinct.length).fill(undefined);
    const denseBelow = new Uint32Array(distinct.length + 1);
    for (let key = 0; key < distinct.length; key++) {
      const first = words * this.#dense.length;
      if (isDense(sizes[key])) {
        this.#dense.push(bitfields[key] = allWords.subarray(first, first + words));
      }
      starts[key + 1] = starts[key] + (bitfields[key] ? 0 : sizes[key]);
      denseBelow[key + 1] = this.#dense.length;
    }
    this.#denseBelow = new (unsignedType(this.#dense.length))(denseBelow);

    // Null rows are listed under the value that stands in for them; masks have no null rows.
    const rows = this.#rows = new Uint16Array(starts[distinct.length]);
    const next = starts.slice();
    for (let i = 0, row = 0; i < ranks.length; i++) {
      if (!tupleStarts) row = i;
      else while (tupleStarts[row + 1] <= i) row++;
      const bitfield = bitfields[ranks[i]];
      if (bitfield) setBit(bitfield, row);
      else rows[next[ranks[i]]++] = row;
    }
  }

  get byteLength(): number {
    const keys = this.#keys;
    let bytes = isNumeric(keys) ? typedArrayBytes(keys) : 8 * keys.length;
    for (
      const array of [
        ...this.#dense,
        this.#denseBelow,
        this.#keysBelowByte,
        this.#starts,
        this.#rows,
      ]
    ) {
      bytes += typedArrayBytes(array);
    }
    return bytes;
  }

  #keysBelow(edge: Scalar): number {
    const table = this.#keysBelowByte;
    if (!table) return this.#search(edge);
    return table[Math.min(Math.max(Math.ceil(Number(edge)), 0), 256)];
  }

  #search(edge: Scalar): number {
    const keys = this.#keys;
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (keys[middle] < edge) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Keeps the rows with a value in a span, unless that costs over `budget`; says if it did. */
  keep(edges: readonly Scalar[], mask: Mask, budget: number): boolean {
    if (!this.#keysBelowByte && (budget -= edges.length * SEARCH_COST) < 0) return false;
    const bitfields: Bitfield[] = [];
    const lists: number[] = [];
    for (let e = 0; e < edges.length; e += 2) {
      const from = this.#keysBelow(edges[e]);
      const until = e + 1 < edges.length ? this.#keysBelow(edges[e + 1]) : this.#keys.length;
      for (let i = this.#denseBelow[from]; i < this.#denseBelow[until]; i++) {
        bitfields.push(this.#dense[i]);
      }
      const listed = this.#starts[until] - this.#starts[from];
      if (listed > 0) lists.push(this.#starts[from], this.#starts[until]);
      budget -= listed;
    }
    if (budget < bitfields.length * BITFIELD_COST) return false;

    const listed = lists.length > 0 ? Mask.none(mask.length) : undefined;
    if (listed) {
      const rows = this.#rows;
      for (let l = 0; l < lists.length; l += 2) {
        for (let i = lists[l], end = lists[l + 1]; i < end; i++) setBit(listed.words, rows[i]);
      }
      bitfields.push(listed.words);
    }
    mask.andAny(bitfields);
    listed?.release();
    return true;
  }

  /** The value of the `n`th selected row from the low or the high end, if that many are indexed. */
  nth(n: number, mask: Mask, ascending: boolean): Scalar | undefined {
    const count = this.#keys.length;
    for (let step = 0; step < count; step++) {
      const key = ascending ? step : count - 1 - step;
      if (this.#denseBelow[key + 1] > this.#denseBelow[key]) {
        const both = mask.copy();
        both.and(this.#dense[this.#denseBelow[key]]);
        n -= both.count;
        both.release();
      }
      for (let i = this.#starts[key]; i < this.#starts[key + 1]; i++) {
        if (hasBit(mask.words, this.#rows[i])) n--;
      }
      if (n <= 0) return this.#keys[key];
    }
    return undefined;
  }
}
