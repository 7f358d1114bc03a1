import { checkLimit } from "../../internal/errors.ts";
import { MAX_MAP_SIZE } from "../../internal/limits.ts";
import { mapBytes, scalarArrayBytes } from "../../internal/memory.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import type { Encoding } from "../encodings/encoding.ts";

/** A `Map` takes -0 for 0, but a column must give back the one it was given. */
const NEGATIVE_ZERO = Symbol();
type Key = Scalar | typeof NEGATIVE_ZERO;
const keyOf = (value: Scalar): Key => value === 0 && 1 / value < 0 ? NEGATIVE_ZERO : value;

/** Shared layers shrink at least this much from one to the next, so there are few of them. */
const LAYER_RATIO = 4;

/** The entries from the code `start` on. Nothing is ever taken out of it. */
class Layer {
  readonly values: Scalar[] = [];
  readonly codes = new Map<Key, number>();
  /** The first values again, in a form that kernels can scan, once a search has needed that. */
  readonly pages: Encoding[] = [];
  readonly start: number;

  constructor(start: number) {
    this.start = start;
  }

  push(value: Scalar): void {
    this.codes.set(keyOf(value), this.start + this.values.length);
    this.values.push(value);
  }
}

const NO_LAYERS: readonly Layer[] = [];

/**
 * The distinct values of one column, coded in order of first insertion.
 *
 * Entries lie in layers, most often one. Sharing or truncating a dictionary closes its layers for
 * good, and the next entry opens another. So neither copies the entries, and no dictionary holds
 * what another added. A layer counts up to the start of the next, and the last up to `size`.
 */
export class Dictionary {
  size = 0;
  /** The size and the table's length when unused entries were last looked for. */
  lastSweep: readonly [size: number, rows: number] = [0, 0];
  /** Replaced, never changed. */
  #layers = NO_LAYERS;
  #isOpen = false;

  get byteLength(): number {
    return sumOf(
      this.#layers,
      ({ values, pages }) =>
        scalarArrayBytes(values) + mapBytes(values.length) +
        sumOf(pages, (page) => page.byteLength),
    );
  }

  /** The layers, each with how many of its values count. */
  layers(): [layer: Layer, count: number][] {
    return this.#layers.map((layer, i) => [layer, this.#countIn(i)]);
  }

  /** The value of a code. */
  at(code: number): Scalar {
    const layers = this.#layers;
    let i = layers.length - 1;
    while (code < layers[i].start) i--;
    return layers[i].values[code - layers[i].start];
  }

  /** The values by code, valid until the next addition. */
  entries(): readonly Scalar[] {
    const layers = this.#layers;
    if (layers.length === 1 && layers[0].values.length === this.size) return layers[0].values;
    const parts = layers.map((layer, i) => layer.values.slice(0, this.#countIn(i)));
    return ([] as Scalar[]).concat(...parts);
  }

  /** The code of exactly this value. */
  find(value: Scalar): number | undefined {
    const key = keyOf(value);
    const layers = this.#layers;
    for (let i = 0; i < layers.length; i++) {
      const code = layers[i].codes.get(key);
      if (code !== undefined && code < this.#endOf(i)) return code;
    }
    return undefined;
  }

  /** The codes of the entries equal to `value` by SameValueZero: two for zero, at most. */
  codesOf(value: Scalar): number[] {
    const codes = value === 0 ? [this.find(0), this.find(-0)] : [this.find(value)];
    return codes.filter((code) => code !== undefined);
  }

  add(value: Scalar): number {
    return this.find(value) ?? this.#append(value);
  }

  /** An independent dictionary with the same entries. */
  share(): Dictionary {
    this.#close();
    const other = new Dictionary();
    other.size = this.size;
    other.lastSweep = this.lastSweep;
    other.#layers = this.#layers;
    return other;
  }

  /** Takes back the entries from code `size` on. */
  truncate(size: number): void {
    if (size === this.size) return;
    this.size = size;
    this.#layers = this.#layers.filter((layer) => layer.start < size);
    const last = this.#layers.length - 1;
    const isMostlyDead = last >= 0 && this.#layers[last].values.length > 2 * this.#countIn(last);
    if (isMostlyDead) this.#mergeFrom(last);
    this.#close();
  }

  #endOf(layer: number): number {
    return layer + 1 < this.#layers.length ? this.#layers[layer + 1].start : this.size;
  }

  #countIn(layer: number): number {
    return this.#endOf(layer) - this.#layers[layer].start;
  }

  #append(value: Scalar): number {
    checkLimit(this.size + 1, MAX_MAP_SIZE, "values under FLAG_DICT");
    if (!this.#isOpen) this.#layers = [...this.#layers, new Layer(this.size)];
    this.#isOpen = true;
    this.#layers[this.#layers.length - 1].push(value);
    this.size++;
    this.#mergeLayers(1);
    return this.size - 1;
  }

  #close(): void {
    this.#mergeLayers(LAYER_RATIO);
    this.#isOpen = false;
  }

  /** Merges the last layers until the one before them is over `ratio` times their size. */
  #mergeLayers(ratio: number): void {
    const last = this.#layers.length - 1;
    let first = last;
    while (
      first > 0 && this.#countIn(first - 1) <= ratio * (this.size - this.#layers[first].start)
    ) {
      first--;
    }
    if (first < last) this.#mergeFrom(first);
  }

  #mergeFrom(first: number): void {
    const merged = new Layer(this.#layers[first].start);
    for (let code = merged.start; code < this.size; code++) merged.push(this.at(code));
    this.#layers = [...this.#layers.slice(0, first), merged];
  }
}
