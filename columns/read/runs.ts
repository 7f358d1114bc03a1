import { equalCells, type Scalar } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";

/** The values in the rows `[start, end)` of a column, with equal neighbours merged. */
export function* runsOf(
  frame: Frame,
  column: number,
  start: number,
  end: number,
): Generator<{ value: unknown; count: number }, undefined> {
  const field = frame.header.fields[column];
  const keyAt = (row: number) => {
    const cell = field.resolve(frame.get(column, row));
    return cell && (field.kind.canonical?.(cell as Scalar) ?? cell);
  };
  for (let row = start; start < end; start = row) {
    const key = keyAt(start);
    while (++row < end && equalCells(key, keyAt(row)));
    yield { value: frame.value(column, start), count: row - start };
  }
}
