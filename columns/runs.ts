import { type Cell, equalCells, type Scalar } from "../internal/scalars.ts";
import { cellsOf } from "./extract.ts";
import type { Frame } from "./frame.ts";

/** The values of the frame's one column, with equal neighbours merged. */
export function* runsOf(frame: Frame): Generator<{ value: unknown; count: number }, undefined> {
  const [field] = frame.header.fields;
  const keyOf = (cell: Cell) => cell && (field.kind.canonical?.(cell as Scalar) ?? cell);
  let run: { value: unknown; count: number } | undefined;
  let last: Cell = null;
  for (const cell of cellsOf(frame, (stored) => field.resolve(stored))) {
    if (!run || !equalCells(last, cell) && !equalCells(keyOf(last), keyOf(cell))) {
      if (run) yield run;
      run = { value: field.toValue(last = cell), count: 0 };
    }
    run.count++;
  }
  if (run) yield run;
}
