import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { BigVector, NumberVector, TextVector, Vector } from "../../columns/vectors/vector.ts";
import { writeNumbers } from "../../columns/vectors/widen.ts";
import { type Dialect, QUOTE } from "./dialect.ts";
import { MAX_DIGITS, putDate, putShortNumber } from "./digits.ts";
import { Output } from "./output.ts";

/** Spells the cells of one column, a batch of rows at a time. */
export class ColumnPrinter {
  /** Cell `i` of the batch is `[starts[i], ends[i])` of this. It begins with the text of null. */
  readonly output: Output = new Output();
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly #field: Field;
  readonly #dialect: Dialect;
  readonly #numbers: Float64Array;
  /** Where the column has few values: the start and end of each code's text, once it is met. */
  readonly #spelled: Int32Array | undefined;
  #block!: Block;
  #vector: Vector | undefined;
  #firstRow = 0;

  constructor(field: Field, dialect: Dialect, batchRows: number, allRows: number) {
    this.#field = field;
    this.#dialect = dialect;
    this.starts = new Int32Array(batchRows);
    this.ends = new Int32Array(batchRows);
    this.#numbers = new Float64Array(batchRows);
    const codes = field.dictionary?.size ?? (field.kind.name === "bool" ? 2 : Infinity);
    if (field.isSingle && codes <= allRows) this.#spelled = new Int32Array(2 * codes);
    this.output.putUnits(dialect.nullText);
  }

  /** Turns to a block, whose rows are those of the table from `firstRow` on. */
  enter(block: Block, firstRow: number): void {
    const { isSingle, dictionary } = this.#field;
    const readsVector = isSingle && (!dictionary || this.#spelled);
    this.#block = block;
    this.#vector = readsVector ? block.data.vector() : undefined;
    this.#firstRow = firstRow;
  }

  /** Spells `count` rows of the block, starting at `from`. */
  print(from: number, count: number): void {
    const vector = this.#vector;
    const type = this.#field.kind.name;
    if (vector?.form === "numbers") this.#widen(vector, from, count);
    if (this.#spelled) return this.#printCodes(this.#spelled, from, count);

    this.output.size = this.#dialect.nullText.length;
    if (vector?.form === "text" && type === "str") return this.#printText(vector, from, count);
    if (!vector || vector.form === "text" || type === "bool" || !this.#dialect.hasPlainDigits) {
      return this.#printCells(from, count);
    }
    if (vector.form === "big") return this.#printBig(vector, from, count);
    this.#printNumbers(from, count);
  }

  #widen(vector: NumberVector, from: number, count: number): void {
    const items = vector.items.subarray(from, from + count);
    writeNumbers({ ...vector, items }, this.#numbers.subarray(0, count));
  }

  /** Notes where cell `i` begins, and says whether it has a value to write. */
  #begin(i: number, row: number): boolean {
    const isNull = this.#block.isNull(row);
    this.starts[i] = isNull ? 0 : this.output.size;
    if (isNull) this.ends[i] = this.#dialect.nullText.length;
    return !isNull;
  }

  #putCell(row: number): void {
    const cell = this.#field.resolve(this.#block.get(row));
    this.#dialect.putCell(this.#field, cell, this.#firstRow + row, this.output);
  }

  #printCells(from: number, count: number): void {
    for (let i = 0; i < count; i++) {
      if (!this.#begin(i, from + i)) continue;
      this.#putCell(from + i);
      this.ends[i] = this.output.size;
    }
  }

  #printCodes(spelled: Int32Array, from: number, count: number): void {
    for (let i = 0; i < count; i++) {
      if (!this.#begin(i, from + i)) continue;
      const entry = 2 * (this.#numbers[i] | 0);
      if (spelled[entry + 1] === 0) {
        spelled[entry] = this.output.size;
        this.#putCell(from + i);
        spelled[entry + 1] = this.output.size;
      }
      this.starts[i] = spelled[entry];
      this.ends[i] = spelled[entry + 1];
    }
  }

  #printText({ bytes, starts }: TextVector, from: number, count: number): void {
    for (let i = 0, row = from; i < count; i++, row++) {
      if (!this.#begin(i, row)) continue;
      const isDone = this.#dialect.tryText(bytes, starts[row], starts[row + 1], this.output);
      if (!isDone) this.#putCell(row);
      this.ends[i] = this.output.size;
    }
  }

  #printBig({ items }: BigVector, from: number, count: number): void {
    const quote = this.#dialect.quotesDigits ? '"' : "";
    for (let i = 0; i < count; i++) {
      if (!this.#begin(i, from + i)) continue;
      this.output.putUnits(`${quote}${items[from + i]}${quote}`);
      this.ends[i] = this.output.size;
    }
  }

  #printNumbers(from: number, count: number): void {
    const output = this.output;
    const { name, sum } = this.#field.kind;
    const isDate = name === "date";
    const quotes = Number(this.#dialect.quotesDigits && (isDate || sum === "bigint"));
    for (let i = 0; i < count; i++) {
      if (!this.#begin(i, from + i)) continue;
      output.reserve(MAX_DIGITS);
      const value = this.#numbers[i];
      const at = output.size + quotes;
      const end = isDate ? putDate(value, output.view, at) : putShortNumber(value, output.view, at);
      if (end >= 0) {
        if (quotes > 0) output.bytes[at - 1] = output.bytes[end] = QUOTE;
        output.size = end + quotes;
      } else if (Number.isFinite(value) && !Number.isInteger(value)) {
        // The same text as `String` gives, but not kept in the engine's cache of numbers.
        output.putUnits(JSON.stringify(value));
      } else {
        this.#putCell(from + i);
      }
      this.ends[i] = output.size;
    }
  }
}
