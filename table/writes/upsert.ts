import {
  cellsOfRow,
  checkRow,
  checkRows,
  slabOfCells,
  storeCells,
} from "../../columns/ingest/rows.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { selectionOf } from "../../columns/storage/selection.ts";
import { buildSlabs } from "../../columns/storage/slab.ts";
import { cached } from "../../internal/cached.ts";
import { expectValue } from "../../internal/errors.ts";
import type { Cell } from "../../internal/scalars.ts";
import { property } from "../../internal/shapes.ts";
import { findKey } from "../state/lookup.ts";
import type { TableState } from "../state/state.ts";
import { addRow } from "./add.ts";
import type { Edit } from "./edit.ts";
import { replaceRow } from "./patch.ts";
import { appendRows } from "./splice.ts";
import { cellByCell, updateRows } from "./update.ts";

/** What `upsertRows` did. A key that comes twice counts as updated the second time. */
export interface Upserted {
  /** The rows whose key was new. */
  readonly added: number;
  /** The other rows, whether or not a value changed. */
  readonly updated: number;
}

/** The checked cells of a row. Where one is undefined, the table's own stays. */
type Overlay = (Cell | undefined)[];

/** The position of the table's row with the same key, or -1. `position` is for messages. */
function findLike(state: TableState, name: string, row: unknown, position?: number): number {
  const key = property(checkRow(row, position), name);
  const found = findKey(state, name, key);
  expectValue(key !== undefined && key !== null, "a key", key, name, position);
  return found;
}

/** Returns the row's position. */
export function upsert(state: TableState, name: string, row: unknown): number {
  const found = findLike(state, name, row);
  if (found >= 0) {
    state.write((frame) => replaceRow(frame, found, row));
    return found;
  }
  const position = state.length;
  addRow(state, row);
  return position;
}

export function upsertRows(
  state: TableState,
  name: string,
  rows: unknown,
  merges: boolean,
): Upserted {
  // This checks the column, even if no row follows.
  findKey(state, name, null);
  checkRows(rows);
  const { header: { fields }, length } = state.currentFrame();
  const keyField = state.header.field(name);
  const newRows = new Map<Cell | undefined, number>();
  const overlays = new Map<number, Overlay>();
  let count = 0;

  const take = (row: AnyRow) => {
    const end = length + newRows.size;
    let position = findLike(state, name, row, end);
    if (position < 0) position = cached(newRows, keyField.toCell(row[name], end), () => end);
    const cells = merges && position < end
      ? merged(fields, row, position, overlays.get(position))
      : cellsOfRow(fields, row, position);
    overlays.set(position, cells);
    count++;
  };

  // The first write leaves no row that the second would take away, so it meets no passing clash.
  state.transaction(() => {
    state.write((frame) => {
      for (const row of rows) take(row as AnyRow);
      return overlayRows(frame, overlays);
    });
    const added = [...newRows.values()].map((row) =>
      storeCells(fields, overlays.get(row) as Cell[])
    );
    const slabs = buildSlabs(
      added.length,
      (start, end) => [...slabOfCells(fields, added.slice(start, end)).segments],
    );
    state.write((frame) => appendRows(frame, slabs));
  });
  return { added: newRows.size, updated: count - newRows.size };
}

function merged(
  fields: readonly Field[],
  row: AnyRow,
  position: number,
  earlier: Overlay | undefined,
): Overlay {
  return fields.map((field, column) => {
    const value = property(row, field.name);
    return value === undefined ? earlier?.[column] : field.toCell(value, position);
  });
}

/** Writes the overlays of the rows that the frame has. */
function overlayRows(frame: Frame, overlays: ReadonlyMap<number, Overlay>): Edit | undefined {
  const { fields, all } = frame.header;
  const rows = Uint32Array.from(overlays.keys()).filter((row) => row < frame.length).sort();
  const sorted = Array.from(rows, (row) => overlays.get(row)!);
  const columns = all.filter((column) => sorted.some((cells) => cells[column] !== undefined));
  return updateRows(frame, selectionOf(frame, rows), columns, (column) => {
    let next = 0;
    return cellByCell(fields[column], (stored) => {
      const cell = sorted[next++][column];
      return cell === undefined ? fields[column].resolve(stored) : cell;
    });
  });
}
