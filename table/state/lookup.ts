import { readerByID, rowsOf } from "../../columns/read/extract.ts";
import { rowWithKey } from "../../columns/indexes/keys.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import { FLAG_KEY } from "../../columns/schema/spec.ts";
import { clampRange } from "../../internal/checks.ts";
import { fail } from "../../internal/errors.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { TableState } from "./state.ts";

/** The position of the row with this key, or -1. */
export function findKey(state: TableState, name: string, key: unknown): number {
  const frame = state.currentFrame();
  const column = frame.header.position(name);
  const field = frame.header.fields[column];
  if (!(field.spec.flags & FLAG_KEY)) {
    fail("INVALID_QUERY", "expected a column with FLAG_KEY", name);
  }
  const cell = field.seek(key);
  return cell === undefined || cell === null
    ? -1
    : rowWithKey(state.keys, frame, column, cell as Scalar);
}

/** The row at a position, or undefined. Without `names`, it has all columns. */
export function getRow(
  state: TableState,
  position: number,
  includeID = false,
  names?: readonly string[],
): AnyRow | undefined {
  const frame = state.currentFrame();
  const read = readerByID(frame, frame.header.selected(names), includeID);
  return frame.has(position) ? read(position) : undefined;
}

/** The same for the rows `[start, end)`, one by one. */
export function getRows(
  state: TableState,
  start?: number,
  end?: number,
  includeID = false,
  names?: readonly string[],
): IterableIterator<AnyRow> {
  const frame = state.lastingFrame();
  const read = frame.header.reader(frame.header.selected(names), includeID);
  return rowsOf(frame, read, ...clampRange(frame.length, start, end));
}
