import { BidirIndex } from "@thi.ng/associative/bidir-index";
import { checkLimit } from "../../internal/errors.ts";
import { mapBytes, scalarArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";

/** What a `Map` can hold on V8. */
const MAX_ENTRIES = 2 ** 24;

/** A `Map` takes -0 for 0, but a column must give back the one it was given. */
const NEGATIVE_ZERO = Symbol();
type Key = Scalar | typeof NEGATIVE_ZERO;
const keyOf = (value: Scalar): Key => Object.is(value, -0) ? NEGATIVE_ZERO : value;

/**
 * The distinct values of one column, coded in order of first insertion. Dictionaries may share
 * their entries: only the owner appends to them, and the others copy before their first addition.
 */
export class Dictionary {
  /** The values by code. Those from `size` on belong to another dictionary. */
  values: Scalar[] = [];
  size = 0;
  /** The size and the table's length when unused entries were last looked for. */
  lastSweep: readonly [size: number, rows: number] = [0, 0];
  #index = new BidirIndex<Key>();
  /** Entries below this code are visible to others. Infinite if another one is the owner. */
  #shared = 0;

  get byteLength(): number {
    return scalarArrayBytes(this.values) + 2 * mapBytes(this.values.length);
  }

  /** A copy of the values by code. */
  entries(): Scalar[] {
    return this.values.slice(0, this.size);
  }

  /** The code of exactly this value. */
  find(value: Scalar): number | undefined {
    const code = this.#index.get(keyOf(value));
    return code !== undefined && code < this.size ? code : undefined;
  }

  /** The codes of the entries equal to `value` by SameValueZero: two for zero, at most. */
  codesOf(value: Scalar): number[] {
    return (value === 0 ? [0, -0] : [value]).flatMap((value) => this.find(value) ?? []);
  }

  add(value: Scalar): number {
    return this.find(value) ?? this.#append(value);
  }

  #append(value: Scalar): number {
    checkLimit(this.size + 1, MAX_ENTRIES, "values under FLAG_DICT");
    if (this.size < this.#shared) {
      this.values = this.entries();
      this.#index = new BidirIndex(this.values.map(keyOf));
      this.#shared = 0;
    }
    this.values.push(value);
    this.#index.add(keyOf(value));
    return this.size++;
  }

  /** An independent dictionary with the same entries, in constant time. */
  share(): Dictionary {
    const other = Object.assign(new Dictionary(), this);
    other.#index = this.#index;
    other.#shared = Infinity;
    this.#shared = Math.max(this.#shared, this.size);
    return other;
  }

  /** Takes back the entries from code `size` on. */
  truncate(size: number): void {
    this.size = size;
    if (size < this.#shared) return;
    for (const value of this.values.splice(size)) this.#index.delete(keyOf(value));
    this.#index.nextID = size;
  }
}
