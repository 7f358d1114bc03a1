import { tuning } from "../../internal/limits.ts";
import { listOf, sumOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { Block } from "../storage/block.ts";
import { Frame } from "../storage/frame.ts";
import { Segment } from "../storage/segment.ts";
import { buildSlabs } from "../storage/slab.ts";
import { NO_ROW, type Route, routeOfElements, routeOfRows } from "./route.ts";
import { stageNulls, stageScalars } from "./stage.ts";

/** Up to this many rows are read cell by cell, which is over before a route is laid. */
const FEW_ROWS = 64;
/** Below one row in this many, reading compressed cells beats decoding their blocks. */
const SPARSE = 128;
const BATCH_ELEMENTS = 2 ** 22;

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

/** `make` of each part of `rows`, and of where it starts. */
function inParts<T>(
  rows: Uint32Array,
  size: number,
  make: (part: Uint32Array, start: number) => T,
): T[] {
  const partAt = (start: number) => make(rows.subarray(start, start + size), start);
  return listOf(Math.ceil(rows.length / size), (i) => partAt(i * size));
}

function gatherCells(frame: Frame, column: number, ids: Uint32Array): Segment[] {
  const { layout } = frame.header.fields[column];
  const cellAt = (id: number) => id === NO_ROW ? null : frame.get(column, id);
  return inParts(
    ids,
    tuning.slabRows,
    (part) => Segment.ofCells(layout, listOf(part.length, (i) => cellAt(part[i]))),
  );
}

function gatherSingles(frame: Frame, column: number, route: Route): Segment[] {
  const field = frame.header.fields[column];
  const blocks = route.stretches.map(({ slab }) => frame.slabs[slab].segments[column].block);
  return withScratch((scratch) => {
    const dataOf = stageScalars(field, blocks.map(({ data }) => data.vector()), route, scratch);
    const nullsOf = stageNulls(blocks.map(({ nulls }) => nulls), route, scratch);
    return inParts(route.slots, tuning.slabRows, (slots) => {
      const nulls = nullsOf(slots);
      return Segment.of(new Block(field.layout, slots.length, dataOf(slots, nulls), nulls));
    });
  });
}

/** Goes in batches, as one route for all elements could outweigh the column. */
function gatherLists(frame: Frame, column: number, ids: Uint32Array): Segment[] {
  const field = frame.header.fields[column];
  const { layout } = field;
  const isTuple = layout.shape === "tuple";
  const blocks = frame.blocks(column);
  const perRow = sumOf(blocks, ({ data }) => data.length) / frame.length || 1;
  const batchRows = Math.ceil(BATCH_ELEMENTS / perRow / tuning.slabRows) * tuning.slabRows;
  return inParts(ids, batchRows, (batch) =>
    withScratch((scratch) => {
      const rows = routeOfRows(frame, batch, scratch);
      const elements = routeOfElements(rows, blocks, isTuple ? 0 : layout.width, scratch);
      const vectors = elements.stretches.map(({ slab }) => blocks[slab].data.vector());
      const dataOf = stageScalars(field, vectors, elements, scratch);
      const nullsOf = stageNulls(
        rows.stretches.map(({ slab }) => blocks[slab].nulls),
        rows,
        scratch,
      );
      return inParts(rows.slots, tuning.slabRows, (slots, first) => {
        const starts = elements.starts.slice(first, first + slots.length + 1);
        const data = dataOf(elements.slots.subarray(starts[0], starts[slots.length]));
        for (let i = slots.length; i >= 0; i--) starts[i] -= starts[0];
        return Segment.of(
          new Block(layout, slots.length, data, nullsOf(slots), isTuple ? starts : undefined),
        );
      });
    })).flat();
}
