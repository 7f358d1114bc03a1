import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { keepRows, type Selection } from "../../columns/storage/selection.ts";
import { type Cell, equalCells } from "../../internal/scalars.ts";
import { describeRows } from "./describe.ts";
import type { Edit } from "./edit.ts";

/** Gives some rows of a segment new values. Returns the same segment if none differs. */
export type Rewriter = (segment: Segment, offsets: Uint16Array, start: number) => Segment;

/** Asks `next` for the checked cell of each row, in row order. */
export function cellByCell(field: Field, next: (stored: Cell, row: number) => Cell): Rewriter {
  return (segment, offsets, start) => {
    const source = offsets.length > 1 ? segment.block : segment;
    const cells = new Array<Cell>(offsets.length);
    let differs = false;
    for (let i = 0; i < cells.length; i++) {
      const old = source.get(offsets[i]);
      cells[i] = field.store(next(old, start + offsets[i]));
      differs ||= !equalCells(old, cells[i], Object.is);
    }
    return differs ? segment.with(offsets, cells) : segment;
  };
}

export function updateRows(
  before: Frame,
  selection: Selection,
  columns: readonly number[],
  rewriterFor: (column: number) => Rewriter,
): Edit | undefined {
  const rewriters = columns.map(rewriterFor);
  const slabs = before.slabs.slice();
  let hasChanged = false;
  for (const [slab, offsets] of selection) {
    const { length, segments: old } = slabs[slab];
    const segments = old.slice();
    let differs = false;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      segments[column] = rewriters[i](old[column], offsets, before.starts[slab]);
      differs ||= segments[column] !== old[column];
    }
    if (!differs) continue;
    slabs[slab] = { length, segments };
    hasChanged = true;
  }
  if (!hasChanged) return undefined;
  const frame = before.with(before.header, slabs);
  return {
    frame,
    describe: (spell) => ({
      op: "update",
      rows: describeRows(frame, selection),
      values: spell(keepRows(frame, selection, columns)),
    }),
  };
}
