import { isIterable, isRecord, property } from "../../internal/checks.ts";
import { unexpected } from "../../internal/errors.ts";
import { generate } from "../../internal/generate.ts";
import { tuning } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Field } from "../field.ts";
import type { AnyRow } from "../row_reader.ts";
import { Segment } from "../segment.ts";
import { buildSlabs, type Slab } from "../slab.ts";
import { segmentOfValues } from "./values.ts";

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 256;

export function checkRow(row: unknown, position?: number): AnyRow {
  return isRecord(row) ? row : unexpected("INVALID_VALUE", "a row object", row, { row: position });
}

/** Checks a row, and changes nothing. */
export function cellsOfRow(fields: readonly Field[], row: unknown, position?: number): Cell[] {
  const record = checkRow(row, position);
  return fields.map((field) => field.toCell(property(record, field.name), position));
}

/** Collects checked rows, column by column, until they are taken as a slab. */
export class RowBuffer {
  length = 0;
  readonly #fields: readonly Field[];
  readonly #columns: Cell[][];

  constructor(fields: readonly Field[]) {
    this.#fields = fields;
    this.#columns = fields.map(() => []);
  }

  get isFull(): boolean {
    return this.length >= tuning.slabRows;
  }

  push(cells: readonly Cell[]): void {
    for (let column = 0; column < cells.length; column++) {
      this.#columns[column][this.length] = this.#fields[column].store(cells[column]);
    }
    this.length++;
  }

  /** The buffer must not be used afterwards. */
  toSlab(): Slab {
    const { length } = this;
    const segments = this.#columns.map((cells, column) => {
      cells.length = length;
      return Segment.ofCells(this.#fields[column].layout, cells);
    });
    return { length, segments };
  }
}

/** Checks and stores rows. `firstRow` is for messages. */
export function slabsOfRows(fields: readonly Field[], rows: unknown, firstRow: number): Slab[] {
  if (!isIterable(rows)) unexpected("INVALID_INPUT", "an iterable of rows", rows);
  const split = Array.isArray(rows) && rows.length >= MANY_ROWS && splitterFor(fields);
  if (split) return slabsOfArray(fields, rows, firstRow, split);

  // Each row is read before the next is asked for, since an iterator may reuse its objects.
  const slabs: Slab[] = [];
  let buffer = new RowBuffer(fields);
  for (const row of rows) {
    buffer.push(cellsOfRow(fields, row, firstRow++));
    if (!buffer.isFull) continue;
    slabs.push(buffer.toSlab());
    buffer = new RowBuffer(fields);
  }
  if (buffer.length > 0) slabs.push(buffer.toSlab());
  return slabs;
}

/** Spreads `rows[start..end)` over `columns`. Returns `end`, or where it met no row object. */
type Splitter = (
  rows: readonly unknown[],
  start: number,
  end: number,
  columns: unknown[][],
) => number;

function splitterFor(fields: readonly Field[]): Splitter | undefined {
  const moves = fields.map(({ name }, column) => {
    const key = JSON.stringify(name);
    const guard = name in Object.prototype ? `!Object.hasOwn(row, ${key}) ? null : ` : "";
    return `column${column}[i - start] = ${guard}row[${key}];`;
  });
  return generate(`(rows, start, end, [${fields.map((_, column) => `column${column}`)}]) => {
    for (let i = start; i < end; i++) {
      const row = rows[i];
      if (typeof row !== "object" || row === null || Array.isArray(row)) return i;
      ${moves.join("")}
    }
    return end;
  }`);
}

function slabsOfArray(
  fields: readonly Field[],
  rows: readonly unknown[],
  firstRow: number,
  split: Splitter,
): Slab[] {
  const columns = fields.map(() => new Array<unknown>(Math.min(rows.length, tuning.slabRows)));
  return buildSlabs(rows.length, (start, end) => {
    const stop = split(rows, start, end, columns);
    if (stop < end) checkRow(rows[stop], firstRow + stop);
    return fields.map((field, column) =>
      segmentOfValues(field, columns[column], 0, end - start, firstRow + start)
    );
  });
}
