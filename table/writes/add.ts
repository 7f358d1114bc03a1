import { cellsOfRow, checkRow, RowBuffer } from "../../columns/ingest/rows.ts";
import { property } from "../../internal/checks.ts";
import { unexpected } from "../../internal/errors.ts";
import type { Cell } from "../../internal/scalars.ts";
import { dueCell } from "../expiry.ts";
import { findKey } from "../lookup.ts";
import type { Store } from "../store.ts";
import { replaceRow } from "./patch.ts";
import { appendRows } from "./splice.ts";

function checkedCells(store: Store, row: unknown, ttl: number | undefined): Cell[] {
  const cells = cellsOfRow(store.header.fields, row, store.length);
  if (ttl === undefined) return cells;
  const [column, due] = dueCell(store, ttl);
  return cells.with(column, due);
}

export function addRow(store: Store, row: unknown, ttl?: number): void {
  const cells = store.readOnly(() => checkedCells(store, row, ttl));
  if (store.canBuffer) return store.buffer(cells);
  store.write((frame) => {
    const buffer = new RowBuffer(frame.header.fields);
    buffer.push(cells);
    return appendRows(frame, [buffer.toSlab()]);
  });
}

/** Returns the row's position. */
export function upsert(store: Store, name: string, row: unknown): number {
  const key = property(checkRow(row), name);
  const found = findKey(store, name, key, "upsert");
  if (key === undefined || key === null) {
    unexpected("INVALID_VALUE", "a key", key, { column: name });
  }
  const position = found < 0 ? store.length : found;
  if (found < 0) addRow(store, row);
  else store.write((frame) => replaceRow(frame, position, row));
  return position;
}
