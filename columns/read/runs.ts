import { type Cell, equalCells, type Scalar } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";

/** The values in the rows `[start, end)` of a column, with equal neighbours merged. */
export function* runsOf(
  frame: Frame,
  column: number,
  start: number,
  end: number,
): Generator<{ value: unknown; count: number }, undefined> {
  const field = frame.header.fields[column];
  const { canonical } = field.kind;
  const keyAt = (row: number): Cell => {
    const cell = field.resolve(frame.get(column, row));
    return canonical && cell !== null ? canonical(cell as Scalar) : cell;
  };
  while (start < end) {
    const key = keyAt(start);
    let next = start + 1;
    while (next < end && equalCells(key, keyAt(next))) next++;
    yield { value: frame.value(column, start), count: next - start };
    start = next;
  }
}
