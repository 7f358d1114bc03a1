import { cellsOfRow, checkRow } from "../../columns/ingest/rows.ts";
import { expectValue } from "../../internal/errors.ts";
import { property } from "../../internal/shapes.ts";
import { setDue } from "../changes/expiry.ts";
import { findKey } from "../state/lookup.ts";
import type { Store } from "../state/state.ts";
import { replaceRow } from "./patch.ts";

export function addRow(store: Store, row: unknown, ttl?: number): void {
  const cells = store.readOnly(() => cellsOfRow(store.header.fields, row, store.length));
  if (ttl !== undefined) setDue(store, cells, ttl);
  store.append(cells);
}

/** Returns the row's position. */
export function upsert(store: Store, name: string, row: unknown): number {
  const key = property(checkRow(row), name);
  const found = findKey(store, name, key);
  const length = store.length;
  expectValue(key !== undefined && key !== null, "a key", key, name);
  if (found < 0) addRow(store, row);
  else store.write((frame) => replaceRow(frame, found, row));
  return found < 0 ? length : found;
}
