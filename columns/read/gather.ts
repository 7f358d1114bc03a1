import { cached } from "../../internal/cached.ts";
import { tuning } from "../../internal/limits.ts";
import { listOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { Block } from "../storage/block.ts";
import { Frame } from "../storage/frame.ts";
import { Segment } from "../storage/segment.ts";
import { buildSlabs } from "../storage/slab.ts";
import type { Vector } from "../vectors/vector.ts";
import { NO_ROW, type Route, routeOfElements, routeOfRows } from "./route.ts";
import { stageNulls, stageScalars } from "./stage.ts";

/** Up to this many rows are read cell by cell, which is over before a route is laid. */
const FEW_ROWS = 64;
/** Below one row in this many, reading compressed cells beats decoding their blocks. */
const SPARSE = 128;

/**
 * A frame of the rows at `ids`, in that order, which shares the dictionaries. Ids may repeat.
 * {@linkcode NO_ROW} gives nulls, and the caller then owes the result a header that allows them.
 */
export function gather(frame: Frame, ids: Uint32Array): Frame {
  return withScratch((scratch) => {
    let route: Route | undefined;
    const columns = frame.header.fields.map((field, column) => {
      if (suitsCells(frame, column, ids)) return gatherCells(frame, column, ids);
      if (!field.isSingle) return gatherLists(frame, column, ids);
      route ??= routeOfRows(frame, ids, scratch);
      return gatherSingles(frame, column, route);
    });
    const slabs = buildSlabs(
      ids.length,
      (start) => columns.map((segments) => segments[start / tuning.slabRows]),
    );
    return new Frame(frame.header, slabs);
  });
}

function suitsCells(frame: Frame, column: number, ids: Uint32Array): boolean {
  // A null cell does not say how many fillers a vector needs.
  if (frame.header.fields[column].layout.shape === "vector" && ids.includes(NO_ROW)) return false;
  if (ids.length <= FEW_ROWS) return true;
  return ids.length * SPARSE < frame.length &&
    frame.blocks(column).some((block) => block.isCompact);
}

/** `make` of the part of `rows` that goes into each slab. */
function bySlab(rows: Uint32Array, make: (part: Uint32Array) => Segment): Segment[] {
  const size = tuning.slabRows;
  return listOf(
    Math.ceil(rows.length / size),
    (i) => make(rows.subarray(i * size, (i + 1) * size)),
  );
}

function gatherCells(frame: Frame, column: number, ids: Uint32Array): Segment[] {
  const { layout } = frame.header.fields[column];
  const cellAt = (id: number) => id === NO_ROW ? null : frame.get(column, id);
  return bySlab(
    ids,
    (part) => Segment.ofCells(layout, listOf(part.length, (i) => cellAt(part[i]))),
  );
}

function gatherSingles(frame: Frame, column: number, route: Route): Segment[] {
  const field = frame.header.fields[column];
  const blocks = route.stretches.map(({ slab }) => frame.slabs[slab].segments[column].block);
  return withScratch((scratch) => {
    const dataOf = stageScalars(field, blocks.map(({ data }) => data.vector()), route, scratch);
    const nullsOf = stageNulls(blocks.map(({ nulls }) => nulls), route, scratch);
    return bySlab(route.slots, (slots) => {
      const nulls = nullsOf(slots);
      return Segment.of(new Block(field.layout, slots.length, dataOf(slots, nulls), nulls));
    });
  });
}

/** Each slab has a route of its own, as one for all elements could outweigh the column. */
function gatherLists(frame: Frame, column: number, ids: Uint32Array): Segment[] {
  const field = frame.header.fields[column];
  const { layout } = field;
  const isTuple = layout.shape === "tuple";
  const blockOf = (slab: number) => frame.slabs[slab].segments[column].block;
  const vectors = new Map<number, Vector>();
  const vectorOf = (slab: number) => cached(vectors, slab, () => blockOf(slab).data.vector());
  return bySlab(ids, (part) =>
    withScratch((scratch) => {
      const rows = routeOfRows(frame, part, scratch);
      const elements = routeOfElements(rows, blockOf, isTuple ? 0 : layout.width, scratch);
      const scalars = elements.stretches.map(({ slab }) => vectorOf(slab));
      const nulls = rows.stretches.map(({ slab }) => blockOf(slab).nulls);
      return Segment.of(
        new Block(
          layout,
          part.length,
          stageScalars(field, scalars, elements, scratch)(elements.slots),
          stageNulls(nulls, rows, scratch)(rows.slots),
          isTuple ? elements.starts : undefined,
        ),
      );
    }));
}
