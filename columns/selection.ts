import type { Mask } from "../internal/mask.ts";
import { Frame } from "./frame.ts";

/** Some rows of one slab, at least one. */
export interface Chosen {
  /** The slab's position in the frame. */
  readonly slab: number;
  /** Ascending, and never written to. */
  readonly offsets: Uint16Array;
}

/** Some rows of a frame, in table order. */
export type Selection = readonly Chosen[];

export function choose(slab: number, mask: Mask): Chosen {
  return { slab, offsets: mask.isFull ? mask.offsets() : mask.offsets().slice() };
}

export function countOf(selection: Selection): number {
  return selection.reduce((count, { offsets }) => count + offsets.length, 0);
}

export function idsOf(frame: Frame, selection: Selection): Uint32Array {
  const ids = new Uint32Array(countOf(selection));
  let found = 0;
  for (const { slab, offsets } of selection) {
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
    for (let i = from; i < to; i++) offsets[i - from] = ids[i] - frame.starts[slab];
    selection.push({ slab, offsets });
  }
  return selection;
}

/** A frame of some columns of the selected rows. It shares the segments that are selected whole. */
export function keepRows(frame: Frame, selection: Selection, columns: readonly number[]): Frame {
  const slabs = selection.map(({ slab, offsets }) => ({
    length: offsets.length,
    segments: columns.map((column) => frame.slabs[slab].segments[column].pick(offsets)),
  }));
  return new Frame(frame.header.project(columns), slabs);
}
