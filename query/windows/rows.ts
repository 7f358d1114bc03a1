// Putting the rows of a result together.
import { gather } from "../../columns/read/gather.ts";
import { NO_ROW } from "../../columns/read/route.ts";
import { defineField } from "../../columns/schema/define.ts";
import { type Field, withDictionary } from "../../columns/schema/field.ts";
import { Header } from "../../columns/schema/header.ts";
import { FLAG_BITMAP, FLAG_KEY, FLAG_RLE, FLAG_SORTED } from "../../columns/schema/spec.ts";
import { blockOfCells } from "../../columns/storage/assemble.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { packRows, selectionOf } from "../../columns/storage/selection.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { type Cell, listOf } from "../../internal/scalars.ts";

/** A new column of a result, with a segment for each of its slabs. */
export interface Added {
  readonly field: Field;
  readonly segments: readonly Segment[];
}

/** Keys and indexes stay behind when values move to another column. */
const UNMOVED_FLAGS = FLAG_KEY | FLAG_BITMAP | FLAG_SORTED | FLAG_RLE;

/** Some columns of the rows at `ids`. Rows that stay in order share whole segments. */
export function rowsAt(frame: Frame, columns: readonly number[], ids: Uint32Array): Frame {
  for (let i = 1; i < ids.length; i++) {
    if (ids[i] < ids[i - 1]) return gather(frame.project(columns), ids);
  }
  return packRows(frame, selectionOf(frame, ids), columns);
}

export function withColumns(frame: Frame, added: readonly Added[]): Frame {
  const header = new Header([...frame.header.fields, ...added.map(({ field }) => field)]);
  const slabs = frame.slabs.map(({ length, segments }, slab): Slab => {
    return { length, segments: [...segments, ...added.map((column) => column.segments[slab])] };
  });
  return frame.with(header, slabs).detach();
}

/** What stands for a missing value: null, but a vector cannot be null. */
export function missingCell({ layout, fallback }: Field): Cell {
  return layout.shape === "vector" ? fallback ?? listOf(layout.width, () => 0) : null;
}

/** A column for the values of `field` and the cell `missing`. */
export function fieldLike(field: Field, name: string, missing: Cell): Field {
  const { type, opts, flags, cardinality: [, most] } = field.spec;
  const cardinality = [missing === null ? 0 : most, most];
  const like = defineField(name, { type, opts, cardinality, flags: flags & ~UNMOVED_FLAGS });
  return withDictionary(like, field.dictionary);
}

/**
 * The one column of `source` at `ids`, cut like the slabs of `target`, with `missing` for
 * {@linkcode NO_ROW}. It may overwrite `ids`.
 */
export function segmentsAt(
  source: Frame,
  ids: Uint32Array,
  missing: Cell,
  target: Frame,
): Segment[] {
  let { slabs } = source;
  if (missing !== null) {
    const filler = Segment.of(blockOfCells(source.header.fields[0].layout, [missing]));
    slabs = [...slabs, { length: 1, segments: [filler] }];
    for (let i = 0; i < ids.length; i++) if (ids[i] === NO_ROW) ids[i] = source.length;
  }
  const gathered = gather(new Frame(source.header, slabs), ids);
  return target.slabs.map((_, slab) =>
    gathered.slice(target.starts[slab], target.starts[slab + 1]).slabs
      .map(({ segments }) => segments[0])
      .reduce((head, tail) => head.splice(head.length, 0, tail))
  );
}
