import { expectInput, unexpected } from "../../internal/errors.ts";
import { generate } from "../../internal/generate.ts";
import { tuning } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import { isIterable, isRecord, property } from "../../internal/shapes.ts";
import type { Field } from "../schema/field.ts";
import type { AnyRow } from "../read/row_reader.ts";
import { Segment } from "../storage/segment.ts";
import { buildSlabs, type Slab } from "../storage/slab.ts";
import { segmentOfValues } from "./values.ts";

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 256;

export function checkRow(row: unknown, position?: number): AnyRow {
  return isRecord(row)
    ? row
    : unexpected("INVALID_VALUE", "a row object", row, undefined, position);
}

export function checkRows(rows: unknown): asserts rows is Iterable<unknown> {
  expectInput(isIterable(rows), "an iterable of rows", rows);
}

/** Checks a row, and changes nothing. */
export function cellsOfRow(fields: readonly Field[], row: unknown, position?: number): Cell[] {
  const record = checkRow(row, position);
  return fields.map((field) => field.toCell(property(record, field.name), position));
}

/** The stored form of a checked row. */
export function storeCells(fields: readonly Field[], cells: readonly Cell[]): Cell[] {
  return cells.map((cell, column) => fields[column].store(cell));
}

/** A slab of rows of stored cells. */
export function slabOfCells(fields: readonly Field[], rows: readonly Cell[][]): Slab {
  const segments = fields.map((field, column) =>
    Segment.ofCells(field.layout, rows.map((cells) => cells[column]))
  );
  return { length: rows.length, segments };
}

/** Checks and stores rows. `firstRow` is for messages. */
export function slabsOfRows(fields: readonly Field[], rows: unknown, firstRow: number): Slab[] {
  checkRows(rows);
  const split = Array.isArray(rows) && rows.length >= MANY_ROWS && splitterFor(fields);
  if (split) {
    const columns = fields.map(() => new Array<unknown>(Math.min(rows.length, tuning.slabRows)));
    return buildSlabs(rows.length, (start, end) => {
      for (let i = start; i < end; i++) split(checkRow(rows[i], firstRow + i), i - start, columns);
      return fields.map((field, column) =>
        segmentOfValues(field, columns[column], 0, end - start, firstRow + start)
      );
    });
  }

  // Each row is read before the next is asked for, since an iterator may reuse its objects.
  const slabs: Slab[] = [];
  const checked: Cell[][] = [];
  for (const row of rows) {
    checked.push(storeCells(fields, cellsOfRow(fields, row, firstRow++)));
    if (checked.length === tuning.slabRows) slabs.push(slabOfCells(fields, checked.splice(0)));
  }
  if (checked.length > 0) slabs.push(slabOfCells(fields, checked));
  return slabs;
}

/** Puts each value of a row at position `i` of its column. */
type Splitter = (row: AnyRow, i: number, columns: unknown[][]) => void;

function splitterFor(fields: readonly Field[]): Splitter | undefined {
  const moves = fields.map((field, column) => {
    const key = JSON.stringify(field.name);
    const guard = field.name in Object.prototype ? `!Object.hasOwn(row, ${key}) ? null : ` : "";
    return `columns[${column}][i] = ${guard}row[${key}];`;
  });
  return generate(`(row, i, columns) => { ${moves.join("\n")} }`);
}
