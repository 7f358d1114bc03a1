import { cellsOfRow } from "../../columns/ingest/rows.ts";
import { setDue } from "../changes/expiry.ts";
import type { TableState } from "../state/state.ts";

export function addRow(state: TableState, row: unknown, ttl?: number): void {
  const cells = state.readOnly(() => cellsOfRow(state.header.fields, row, state.length));
  if (ttl !== undefined) setDue(state, cells, ttl);
  state.append(cells);
}
