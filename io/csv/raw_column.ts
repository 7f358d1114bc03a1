import { MAX_DICTIONARY } from "../../columns/ingest/infer.ts";
import { unsignedType } from "../../internal/lanes.ts";
import type { Chunk } from "../builder.ts";

/** A cell: null if empty, a number if its text is exactly that small integer, else its text. */
export type RawCell = string | number | null;

/** The integer that `text` is the one spelling of, if it has at most 15 characters; else NaN. */
function integerOf(text: string): number {
  const { length } = text;
  const first = length > 0 && text.charCodeAt(0) === 45 ? 1 : 0;
  if (length === first || length > 15 || (length > 1 && text.charCodeAt(first) === 48)) return NaN;
  let value = 0;
  for (let i = first; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return first ? -value : value;
}

/**
 * The cells of one column, before it has a type. Most cells are small integers or repeated words,
 * and kept as numbers they cost the garbage collector nothing.
 */
export class RawColumn {
  length = 0;
  /** An integer stands for itself, and `k + 0.5` for `#texts[k]`. */
  readonly #cells: Float64Array;
  readonly #texts: (string | null)[] = [];
  readonly #positions = new Map<string, number>();
  #least = Infinity;

  constructor(capacity: number) {
    this.#cells = new Float64Array(capacity);
  }

  push(text: string): void {
    const integer = integerOf(text);
    if (integer < this.#least) this.#least = integer;
    this.#cells[this.length++] = integer === integer ? integer : this.#positionOf(text) + 0.5;
  }

  #positionOf(text: string): number {
    const repeats = this.#texts.length <= MAX_DICTIONARY;
    let position = repeats ? this.#positions.get(text) : undefined;
    if (position !== undefined) return position;
    position = this.#texts.push(text || null) - 1;
    if (repeats) this.#positions.set(text, position);
    return position;
  }

  get(row: number): RawCell {
    const cell = this.#cells[row];
    return Number.isInteger(cell) ? cell : this.#texts[cell - 0.5];
  }

  /** Cells that stand for all: every text, and then the least integer if there is one. */
  get samples(): readonly RawCell[] {
    return this.#least < Infinity ? [...this.#texts, this.#least] : this.#texts;
  }

  /** The column, given the value of each of the {@linkcode samples} and the type of its integers. */
  toChunk(values: readonly unknown[], type: NumberConstructor | StringConstructor): Chunk {
    const cells = this.#cells.subarray(0, this.length);
    if (this.#least === Infinity) {
      return { codes: new (unsignedType(values.length))(cells), entries: values };
    }
    if (this.#texts.length === 0 && type === Number) return cells;
    const mixed = new Array<unknown>(cells.length);
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      mixed[row] = Number.isInteger(cell) ? type(cell) : values[cell - 0.5];
    }
    return mixed;
  }
}
