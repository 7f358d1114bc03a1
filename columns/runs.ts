import { type Cell, equalCells, type Scalar } from "../internal/scalars.ts";
import type { Frame } from "./frame.ts";

/** The values of a column, with equal neighbours merged. */
export function* runsOf(
  frame: Frame,
  column: number,
): Generator<{ value: unknown; count: number }, undefined> {
  const field = frame.header.fields[column];
  const { canonical } = field.kind;
  const areEqual = (a: Cell, b: Cell) =>
    equalCells(a, b) ||
    (canonical && a !== null && b !== null && canonical(a as Scalar) === canonical(b as Scalar));
  let first: Cell = null;
  let count = 0;
  for (const { segments } of frame.slabs) {
    const { block } = segments[column];
    for (let row = 0; row < block.length; row++) {
      const cell = field.resolve(block.get(row));
      if (count > 0 && !areEqual(first, cell)) {
        yield { value: field.toValue(first), count };
        count = 0;
      }
      if (count++ === 0) first = cell;
    }
  }
  if (count > 0) yield { value: field.toValue(first), count };
}
