// What users' arguments mean for the rows that they update.
import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import type { Header } from "../../columns/header.ts";
import { cellsOfRow } from "../../columns/ingest/rows.ts";
import { type Selection, selectionOf } from "../../columns/selection.ts";
import { isList, isRecord } from "../../internal/checks.ts";
import { unexpected } from "../../internal/errors.ts";
import { equalScalars, type Scalar } from "../../internal/scalars.ts";
import type { Edit } from "./edit.ts";
import { withIncrement } from "./increment.ts";
import { checkPosition } from "./splice.ts";
import { cellByCell, type Rewriter, type Rewrites, updateRows } from "./update.ts";

function rewriterFor(field: Field, value: unknown, firstRow: number | undefined): Rewriter {
  if (typeof value !== "function") {
    const cell = field.toCell(value, firstRow);
    return cellByCell(field, () => cell);
  }
  const update = value as (old: unknown) => unknown;
  const general = cellByCell(field, (stored, row) => field.toCell(update(field.read(stored)), row));
  return withIncrement(field, update, general);
}

/** A key with `undefined` counts as not mentioned, and `__row` lets a result row be a patch. */
function rewritesOf(header: Header, patch: unknown, firstRow: number | undefined): Rewrites {
  if (!isRecord(patch)) unexpected("INVALID_VALUE", "an object of columns to write", patch);
  const rewrites: [number, Rewriter][] = [];
  for (const name of Object.keys(patch)) {
    if (name === "__row") continue;
    const column = header.position(name);
    const value = patch[name];
    if (value !== undefined) {
      rewrites.push([column, rewriterFor(header.fields[column], value, firstRow)]);
    }
  }
  return rewrites;
}

export function patchRows(frame: Frame, selection: Selection, patch: unknown): Edit | undefined {
  const [first] = selection;
  const firstRow = first && frame.starts[first.slab] + first.offsets[0];
  return updateRows(frame, selection, rewritesOf(frame.header, patch, firstRow));
}

/** The one row at a position, which is checked. */
export function selectRow(frame: Frame, position: number): Selection {
  return selectionOf(frame, [checkPosition(frame, position)]);
}

export function replaceRow(frame: Frame, position: number, row: unknown): Edit | undefined {
  const { fields } = frame.header;
  const selection = selectRow(frame, position);
  const rewrites = cellsOfRow(fields, row, position)
    .map((cell, column) => [column, cellByCell(fields[column], () => cell)] as const);
  return updateRows(frame, selection, rewrites);
}

/** Whether `replaceValue` looks for `old` inside the tuples, rather than for whole values. */
export function replacesElements(field: Field, old: unknown): boolean {
  return field.isTuple && old !== null && !isList(old);
}

/** Replaces the element `old` in each of the selected tuples. */
export function replaceElements(
  frame: Frame,
  selection: Selection,
  column: number,
  old: unknown,
  replacement: unknown,
): Edit | undefined {
  const field = frame.header.fields[column];
  const scalar = field.toScalar(replacement);
  const rewrite = cellByCell(field, (stored, row) => {
    const elements = field.resolve(stored) as Scalar[];
    return field.toCell(
      elements.map((element) => equalScalars(element, old) ? scalar : element),
      row,
    );
  });
  return updateRows(frame, selection, [[column, rewrite]]);
}
