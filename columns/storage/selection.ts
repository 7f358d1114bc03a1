import { sumOf } from "../../internal/scalars.ts";
import { Frame } from "./frame.ts";
import { mergeThinSlabs } from "./slab.ts";

/** Some rows of one slab, at least one. The offsets ascend, and are never written to. */
export type Chosen = readonly [slab: number, offsets: Uint16Array];

/** Some rows of a frame, in table order. */
export type Selection = readonly Chosen[];

export function countOf(selection: Selection): number {
  return sumOf(selection, ([, offsets]) => offsets.length);
}

export function idsOf(frame: Frame, selection: Selection): Uint32Array {
  const ids = new Uint32Array(countOf(selection));
  let found = 0;
  for (const [slab, offsets] of selection) {
    const start = frame.starts[slab];
    for (let i = 0; i < offsets.length; i++) ids[found++] = start + offsets[i];
  }
  return ids;
}

/** The inverse of {@linkcode idsOf}: `ids` must ascend and lie in the frame. */
export function selectionOf(frame: Frame, ids: ArrayLike<number>): Selection {
  const selection: Chosen[] = [];
  for (let from = 0, to = 0; from < ids.length; from = to) {
    const slab = frame.locate(ids[from]);
    while (to < ids.length && ids[to] < frame.starts[slab + 1]) to++;
    const offsets = new Uint16Array(to - from);
    for (let i = 0; i < offsets.length; i++) offsets[i] = ids[from + i] - frame.starts[slab];
    selection.push([slab, offsets]);
  }
  return selection;
}

/** A frame of some columns of the selected rows. It shares the segments that are selected whole. */
export function keepRows(
  frame: Frame,
  selection: Iterable<Chosen>,
  columns: readonly number[],
): Frame {
  return new Frame(
    frame.header.project(columns),
    Array.from(selection, ([slab, offsets]) => ({
      length: offsets.length,
      segments: columns.map((column) => frame.slabs[slab].segments[column].pick(offsets)),
    })),
  );
}

/** The same for a result, whose slabs need not match the selection's: thin ones are merged. */
export function packRows(
  frame: Frame,
  selection: Iterable<Chosen>,
  columns: readonly number[],
): Frame {
  const { header, slabs } = keepRows(frame, selection, columns);
  return new Frame(header, mergeThinSlabs(slabs));
}
