// The cells of one column, while the rows of a slab are read.
import type { Field } from "../../columns/schema/field.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { stringAt } from "../../columns/vectors/text_decode.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { type Bitfield, bitfieldOf } from "../../internal/bitfield.ts";
import { listOf } from "../../internal/scalars.ts";
import { TextBuffer } from "../text_buffer.ts";

// The sorts of cell, as bits.
export const NULL = 0;
export const NUMBER = 1;
export const BOOLEAN = 2;
export const TEXT = 4;
/** A list, an object or a bigint. */
export const OTHER = 8;

/** A cell may be set again, until one in a later row is. A cell that is never set is null. */
export class Cells {
  sorts: Uint8Array = new Uint8Array(0);
  /** A number, a boolean as 0 or 1, or where text ends in `text`. */
  numbers: Float64Array = new Float64Array(0);
  readonly text = new TextBuffer();
  #others: unknown[] = [];
  #lastTextRow = -1;
  #lastTextStart = 0;

  reserve(rows: number): void {
    const { sorts, numbers } = this;
    this.sorts = new Uint8Array(rows);
    this.sorts.set(sorts);
    this.numbers = new Float64Array(rows);
    this.numbers.set(numbers);
  }

  clear(): void {
    this.sorts.fill(NULL);
    this.numbers.fill(0);
    this.text.size = 0;
    this.#others = [];
    this.#lastTextRow = -1;
  }

  set(row: number, sort: number, number: number): void {
    if (row === this.#lastTextRow) this.text.size = this.#lastTextStart;
    this.sorts[row] = sort;
    this.numbers[row] = number;
  }

  setOther(row: number, value: unknown): void {
    this.set(row, OTHER, 0);
    this.#others[row] = value;
  }

  /** Gives the buffer to append the row's text to, before `endText`. */
  startText(row: number): TextBuffer {
    if (row === this.#lastTextRow) this.text.size = this.#lastTextStart;
    this.#lastTextRow = row;
    this.#lastTextStart = this.text.size;
    return this.text;
  }

  endText(row: number): void {
    this.sorts[row] = TEXT;
    this.numbers[row] = this.text.size;
  }

  /** The sorts of the first `length` rows, joined. */
  sortsIn(length: number): number {
    const { sorts } = this;
    let all = NULL;
    for (let row = 0; row < length; row++) all |= sorts[row];
    return all;
  }

  nulls(length: number): Bitfield | undefined {
    const sorts = this.sorts.subarray(0, length);
    return sorts.includes(NULL) ? bitfieldOf(length, (row) => sorts[row] === NULL) : undefined;
  }

  /** The text of each row, empty if it has none. The bytes are valid until `clear`. */
  texts(length: number): TextVector {
    const { sorts, numbers } = this;
    const starts = new Uint32Array(length + 1);
    for (let row = 0; row < length; row++) {
      starts[row + 1] = sorts[row] === TEXT ? numbers[row] : starts[row];
    }
    return { form: "text", bytes: this.text.bytes.subarray(0, starts[length]), starts };
  }

  values(length: number): unknown[] {
    const texts = this.texts(length);
    return listOf(length, (row) => {
      const sort = this.sorts[row];
      if (sort === NUMBER) return this.numbers[row];
      if (sort === BOOLEAN) return this.numbers[row] === 1;
      if (sort === TEXT) return stringAt(texts, row);
      return sort === OTHER ? this.#others[row] : null;
    });
  }
}

/** Keeps the slabs of a column until all rows are read. */
export interface ColumnStore {
  /** Takes the next slab. `cells` is reused afterwards. */
  add(cells: Cells, length: number): void;
  finish(): [field: Field, segments: Segment[]];
}
