import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { idsOf, keepRows, type Selection } from "../../columns/storage/selection.ts";
import { withSegment } from "../../columns/storage/slab.ts";
import { valuesToJSON } from "../../columns/schema/wire.ts";
import { type Cell, equalCells, listOf } from "../../internal/scalars.ts";
import type { Edit } from "./edit.ts";

/** Gives some rows of a segment new values. Returns the same segment if none differs. */
export type Rewriter = (segment: Segment, offsets: Uint16Array, start: number) => Segment;

/** Asks `next` for the checked cell of each row, in row order. */
export function cellByCell(field: Field, next: (stored: Cell, row: number) => Cell): Rewriter {
  return (segment, offsets, start) => {
    const source = offsets.length > 1 ? segment.block : segment;
    let differs = false;
    const cells = listOf(offsets.length, (i) => {
      const old = source.get(offsets[i]);
      const cell = field.store(next(old, start + offsets[i]));
      differs ||= !equalCells(old, cell, Object.is);
      return cell;
    });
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
  for (const [slab, offsets] of selection) {
    columns.forEach((column, i) => {
      const segment = rewriters[i](slabs[slab].segments[column], offsets, before.starts[slab]);
      slabs[slab] = withSegment(slabs[slab], column, segment);
    });
  }
  if (selection.every(([slab]) => slabs[slab] === before.slabs[slab])) return undefined;
  const frame = before.with(before.header, slabs);
  return {
    frame,
    describe: () => ({
      op: "update",
      rows: [...idsOf(frame, selection)],
      values: valuesToJSON(keepRows(frame, selection, columns)),
    }),
  };
}
