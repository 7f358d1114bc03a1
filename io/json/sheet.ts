// The columns of JSON rows, which appear as their keys do.
import { lastIndexWhere } from "../../internal/scalars.ts";
import { viewOf } from "../../columns/vectors/text.ts";
import { stringAt } from "../../columns/vectors/text_decode.ts";
import { TableError } from "../../internal/errors.ts";
import { tuning } from "../../internal/limits.ts";
import type { Table } from "../../table/table.ts";
import type { TableBuilder } from "../builder.ts";
import type { DateOrder } from "../dates/parse.ts";
import { allowedName } from "../names.ts";
import { DistinctTexts } from "../distinct_texts.ts";
import type { TextBuffer } from "../text_buffer.ts";
import { Cells, type ColumnStore } from "./cells.ts";
import { InferredColumn } from "./inferred.ts";
import { DateColumn, SpecifiedColumn } from "./specified.ts";

const encoder = new TextEncoder();

/** A key of the rows. */
export class Key {
  readonly name: string;
  readonly firstRow: number;
  /** The key in quotes, and a colon. */
  readonly spelling: DataView;
  readonly size: number;
  /** The key that came after it last time. */
  next: Key | undefined = undefined;
  /** Undefined if the table is not to have the column. */
  cells: Cells | undefined = undefined;
  /** Whether a number is text here, as it is spelled. */
  isText = false;

  constructor(name: string, firstRow: number) {
    this.name = name;
    this.firstRow = firstRow;
    this.spelling = viewOf(encoder.encode(`${JSON.stringify(name)}:`));
    this.size = this.spelling.byteLength;
  }
}

/** Rows from `row` on begin every `stride` lines, from `line`. */
interface LineRun {
  readonly row: number;
  readonly line: number;
  stride: number;
}

/** Where JavaScript puts a key in an object: whole numbers first. */
function rankOf({ name }: Key): number {
  return Math.min(/^(0|[1-9]\d*)$/.test(name) ? Number(name) : Infinity, 2 ** 32 - 1);
}

export class Sheet {
  /** The rows that are complete. */
  rows = 0;
  /** The position in its slab of the row being read. */
  offset = 0;
  readonly #builder: TableBuilder;
  readonly #dateOrder: DateOrder | undefined;
  readonly #names = new DistinctTexts();
  /** By the code of their name. */
  readonly #keys: Key[] = [];
  readonly #columns: { key: Key; cells: Cells; store: ColumnStore }[] = [];
  readonly #lines: LineRun[] = [];
  readonly #slabRows = tuning.slabRows;
  /** The rows that the cells have room for. */
  #capacity = 1;
  #cellsPerRow = 0;

  constructor(builder: TableBuilder, dateOrder: DateOrder | undefined) {
    this.#builder = builder;
    this.#dateOrder = dateOrder;
  }

  /** Even with a limit of 0, the first row is read for its columns. */
  get isFull(): boolean {
    return this.rows >= Math.max(this.#builder.limit, 1);
  }

  key({ bytes, view, size }: TextBuffer): Key {
    return this.#keys[this.#names.codeOf(bytes, view, 0, size)] ??
      this.#addKey(stringAt({ form: "text", bytes, starts: Uint32Array.of(0, size) }, 0));
  }

  #addKey(name: string): Key {
    const key = new Key(name, this.rows);
    this.#keys.push(key);
    // The position that queries add to their rows is no column.
    if (name === "__row" || !this.#builder.wants(name)) return key;

    const field = this.#builder.specified(name);
    const width = field?.layout.width ?? 1;
    // A row without columns has counted as one cell.
    this.#builder.budget.spend(this.rows * (this.#cellsPerRow === 0 ? width - 1 : width));
    this.#cellsPerRow += width;

    let store: ColumnStore;
    if (!field) store = new InferredColumn(allowedName(name));
    else if (field.kind.name === "date") store = new DateColumn(field, this.#dateOrder);
    else store = new SpecifiedColumn(field);
    const cells = new Cells();
    cells.reserve(this.#capacity);
    for (let row = 0; row < this.rows - this.offset; row += this.#slabRows) {
      store.add(cells, this.#slabRows);
    }
    key.cells = cells;
    key.isText = field?.kind.name === "str";
    this.#columns.push({ key, cells, store });
    return key;
  }

  endRow(line: number): void {
    this.#builder.budget.spend(this.#cellsPerRow || 1);
    this.#noteLine(line);
    this.rows++;
    this.offset++;
    if (this.offset === this.#slabRows) {
      this.#endSlab();
    } else if (this.offset === this.#capacity) {
      this.#capacity = Math.min(2 * this.#capacity, this.#slabRows);
      for (const { cells } of this.#columns) cells.reserve(this.#capacity);
    }
  }

  #noteLine(line: number): void {
    const run = this.#lines[this.#lines.length - 1];
    if (run && this.rows === run.row + 1) {
      run.stride = line - run.line;
    } else if (!run || line !== run.line + (this.rows - run.row) * run.stride) {
      this.#lines.push({ row: this.rows, line, stride: 0 });
    }
  }

  #endSlab(): void {
    for (const { cells, store } of this.#columns) {
      store.add(cells, this.offset);
      cells.clear();
    }
    this.offset = 0;
  }

  /** Adds the line to an error that names a complete row. */
  locate(error: unknown): void {
    if (!(error instanceof TableError) || error.row === undefined) return;
    const { row } = error;
    const run = this.#lines[lastIndexWhere(this.#lines, (run) => run.row <= row)];
    if (run && row < this.rows) {
      error.message += ` (line ${run.line + (row - run.row) * run.stride})`;
    }
  }

  finish<R extends object>(): Table<R> {
    if (this.offset > 0) this.#endSlab();
    this.#builder.setChunks([this.rows]);
    this.#columns.sort((a, b) => a.key.firstRow - b.key.firstRow || rankOf(a.key) - rankOf(b.key));
    for (const { store } of this.#columns) this.#builder.addBlocks(...store.finish());
    return this.#builder.finish();
  }
}
