// What users' arguments mean for the rows that they update.
import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { cellsOfRow } from "../../columns/ingest/rows.ts";
import { type Selection, selectionOf } from "../../columns/storage/selection.ts";
import { expectValue } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import type { Edit } from "./edit.ts";
import { checkPosition } from "./splice.ts";
import { cellByCell, type Rewriter, updateRows } from "./update.ts";

export const SHORTCUT = Symbol("shortcut");

/** A patch value that is a function. One of ours may know a faster rewriter with the same result. */
export interface Update {
  (old: unknown): unknown;
  [SHORTCUT]?(field: Field, general: Rewriter): Rewriter;
}

function rewriterFor(field: Field, value: unknown, firstRow: number | undefined): Rewriter {
  if (typeof value !== "function") {
    const cell = field.toCell(value, firstRow);
    return cellByCell(field, () => cell);
  }
  const general = cellByCell(field, (stored, row) => field.toCell(value(field.read(stored)), row));
  return (value as Update)[SHORTCUT]?.(field, general) ?? general;
}

/** A key with `undefined` counts as not mentioned, and `__row` lets a result row be a patch. */
export function patchRows(frame: Frame, selection: Selection, patch: unknown): Edit | undefined {
  expectValue(isRecord(patch), "an object of columns", patch);
  const { header } = frame;
  const columns: number[] = [];
  for (const name of Object.keys(patch)) {
    if (name === "__row") continue;
    const column = header.position(name);
    if (patch[name] !== undefined) columns.push(column);
  }
  const firstRow = firstRowOf(frame, selection);
  return updateRows(frame, selection, columns, (column) => {
    const field = header.fields[column];
    return rewriterFor(field, patch[field.name], firstRow);
  });
}

function firstRowOf(frame: Frame, selection: Selection): number | undefined {
  if (selection.length === 0) return undefined;
  const [slab, offsets] = selection[0];
  return frame.starts[slab] + offsets[0];
}

/** The one row at a position, which is checked. */
export function selectRow(frame: Frame, position: number): Selection {
  return selectionOf(frame, [checkPosition(frame, position)]);
}

export function replaceRow(frame: Frame, position: number, row: unknown): Edit | undefined {
  const { fields, all } = frame.header;
  const selection = selectRow(frame, position);
  const cells = cellsOfRow(fields, row, position);
  return updateRows(
    frame,
    selection,
    all,
    (column) => cellByCell(fields[column], () => cells[column]),
  );
}
