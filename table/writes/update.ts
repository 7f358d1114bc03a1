import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import type { Segment } from "../../columns/segment.ts";
import { idsOf, keepRows, type Selection } from "../../columns/selection.ts";
import { withSegment } from "../../columns/slab.ts";
import { valuesToJSON } from "../../columns/wire.ts";
import { type Cell, equalCells } from "../../internal/scalars.ts";
import type { Edit } from "./edit.ts";

/** Gives some rows of a segment new values. Returns the same segment if none differs. */
export type Rewriter = (segment: Segment, offsets: Uint16Array, start: number) => Segment;

/** A rewriter for each column that is written, by position. */
export type Rewrites = readonly (readonly [column: number, rewrite: Rewriter])[];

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
  rewrites: Rewrites,
): Edit | undefined {
  const slabs = before.slabs.slice();
  for (const { slab, offsets } of selection) {
    for (const [column, rewrite] of rewrites) {
      const segment = rewrite(slabs[slab].segments[column], offsets, before.starts[slab]);
      slabs[slab] = withSegment(slabs[slab], column, segment);
    }
  }
  if (selection.every(({ slab }) => slabs[slab] === before.slabs[slab])) return undefined;
  const frame = before.with(before.header, slabs);
  return {
    frame,
    dropsValues: true,
    describe: () => ({
      op: "update",
      rows: Array.from(idsOf(frame, selection)),
      values: valuesToJSON(keepRows(frame, selection, rewrites.map(([column]) => column))),
    }),
  };
}
