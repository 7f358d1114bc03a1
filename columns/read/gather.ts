import { tuning } from "../../internal/limits.ts";
import { listOf, sumOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { Block } from "../storage/block.ts";
import { Frame } from "../storage/frame.ts";
import { Segment } from "../storage/segment.ts";
import { NO_ROW, type Route, routeOfAllRows, routeOfElements, routeOfRows } from "./route.ts";
import { stageNulls, stageScalars } from "./stage.ts";

/** Up to this many rows are read cell by cell, which is over before a route is laid. */
const FEW_ROWS = 64;
/** Below one row in this many, reading compressed cells beats decoding their blocks. */
const SPARSE = 128;
const BATCH_ELEMENTS = 2 ** 22;
/** From this many rows of the result for each of the frame, all of those are staged. */
const REPEATS = 2;

/** Where each of some parts begins, and where the last ends. */
type Cuts = readonly number[];

/**
 * A frame of the rows at `ids`, in that order, which shares the dictionaries. Ids may repeat.
 * {@linkcode NO_ROW} gives nulls, and the caller then owes the result a header that allows them.
 * Its slabs are full, or begin at `cuts`.
 */
export function gather(
  frame: Frame,
  ids: Uint32Array,
  cuts: Cuts = evenCuts(ids.length, tuning.slabRows),
): Frame {
  return withScratch((scratch) => {
    const lay = ids.length >= REPEATS * frame.length ? routeOfAllRows : routeOfRows;
    let route: Route | undefined;
    const columns = frame.header.fields.map((field, column) => {
      if (suitsCells(frame, column, ids)) return gatherCells(frame, column, ids, cuts);
      if (!field.isSingle) return gatherLists(frame, column, ids, cuts);
      route ??= lay(frame, ids, scratch);
      return gatherSingles(frame, column, route, cuts);
    });
    const slabs = listOf(cuts.length - 1, (slab) => ({
      length: cuts[slab + 1] - cuts[slab],
      segments: columns.map((segments) => segments[slab]),
    }));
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

function evenCuts(length: number, size: number): Cuts {
  return listOf(Math.ceil(length / size) + 1, (i) => Math.min(i * size, length));
}

/** `make` of each part of `rows`, and of where in them it starts. They begin at the first cut. */
function inParts<T>(
  rows: Uint32Array,
  cuts: Cuts,
  make: (part: Uint32Array, start: number) => T,
): T[] {
  return listOf(cuts.length - 1, (i) => {
    const start = cuts[i] - cuts[0];
    return make(rows.subarray(start, cuts[i + 1] - cuts[0]), start);
  });
}

function gatherCells(frame: Frame, column: number, ids: Uint32Array, cuts: Cuts): Segment[] {
  const { layout } = frame.header.fields[column];
  const cellAt = (id: number) => id === NO_ROW ? null : frame.get(column, id);
  return inParts(
    ids,
    cuts,
    (part) => Segment.ofCells(layout, listOf(part.length, (i) => cellAt(part[i]))),
  );
}

function gatherSingles(frame: Frame, column: number, route: Route, cuts: Cuts): Segment[] {
  const field = frame.header.fields[column];
  const blocks = route.stretches.map(({ slab }) => frame.slabs[slab].segments[column].block);
  return withScratch((scratch) => {
    const dataOf = stageScalars(field, blocks.map(({ data }) => data.vector()), route, scratch);
    const nullsOf = stageNulls(blocks.map(({ nulls }) => nulls), route, scratch);
    return inParts(route.slots, cuts, (slots) => {
      const nulls = nullsOf(slots);
      return Segment.of(new Block(field.layout, slots.length, dataOf(slots, nulls), nulls));
    });
  });
}

/** Goes in batches, as one route for all elements could outweigh the column. */
function gatherLists(frame: Frame, column: number, ids: Uint32Array, cuts: Cuts): Segment[] {
  const field = frame.header.fields[column];
  const { layout } = field;
  const isTuple = layout.shape === "tuple";
  const blocks = frame.blocks(column);
  const perRow = sumOf(blocks, ({ data }) => data.length) / frame.length || 1;
  const slabs = Math.ceil(BATCH_ELEMENTS / perRow / tuning.slabRows);
  const batches = listOf(
    Math.ceil((cuts.length - 1) / slabs),
    (i) => cuts.slice(i * slabs, (i + 1) * slabs + 1),
  );
  return batches.flatMap((batch) =>
    withScratch((scratch) => {
      const rows = routeOfRows(frame, ids.subarray(batch[0], batch.at(-1)), scratch);
      const elements = routeOfElements(rows, blocks, isTuple ? 0 : layout.width, scratch);
      const vectors = elements.stretches.map(({ slab }) => blocks[slab].data.vector());
      const dataOf = stageScalars(field, vectors, elements, scratch);
      const nullsOf = stageNulls(
        rows.stretches.map(({ slab }) => blocks[slab].nulls),
        rows,
        scratch,
      );
      return inParts(rows.slots, batch, (slots, first) => {
        const starts = elements.starts.slice(first, first + slots.length + 1);
        const data = dataOf(elements.slots.subarray(starts[0], starts[slots.length]));
        for (let i = slots.length; i >= 0; i--) starts[i] -= starts[0];
        return Segment.of(
          new Block(layout, slots.length, data, nullsOf(slots), isTuple ? starts : undefined),
        );
      });
    })
  );
}
