import { cellsOfRow, checkRow } from "../../columns/ingest/rows.ts";
import { expectValue } from "../../internal/errors.ts";
import { property } from "../../internal/shapes.ts";
import { setDue } from "../changes/expiry.ts";
import { findKey } from "../state/lookup.ts";
import type { TableState } from "../state/state.ts";
import { replaceRow } from "./patch.ts";

export function addRow(state: TableState, row: unknown, ttl?: number): void {
  const cells = state.readOnly(() => cellsOfRow(state.header.fields, row, state.length));
  if (ttl !== undefined) setDue(state, cells, ttl);
  state.append(cells);
}

/** Returns the row's position. */
export function upsert(state: TableState, name: string, row: unknown): number {
  const key = property(checkRow(row), name);
  const found = findKey(state, name, key);
  expectValue(key !== undefined && key !== null, "a key", key, name);
  if (found >= 0) {
    state.write((frame) => replaceRow(frame, found, row));
    return found;
  }
  const position = state.length;
  addRow(state, row);
  return position;
}
