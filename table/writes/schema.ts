import { defineField } from "../../columns/schema/define.ts";
import { type Field, withDictionary } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { Header } from "../../columns/schema/header.ts";
import { INDEXES } from "../../columns/indexes/select.ts";
import { segmentOfValues } from "../../columns/ingest/values.ts";
import { readerByID } from "../../columns/read/extract.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { FLAG_BITMAP, FLAG_KEY, FLAG_SORTED } from "../../columns/schema/spec.ts";
import { specToJSON } from "../../columns/schema/wire.ts";
import { expectSchema, fail, notOneOf } from "../../internal/errors.ts";
import { listOf } from "../../internal/scalars.ts";
import type { TableState } from "../state/state.ts";
import type { Edit } from "./edit.ts";

/** The kinds of index. */
export type IndexKind = "bitmap" | "sorted" | "key";

const FLAG_BY_INDEX = new Map<IndexKind, number>([
  ["bitmap", FLAG_BITMAP],
  ["sorted", FLAG_SORTED],
  ["key", FLAG_KEY],
]);

export const INDEX_FLAGS = FLAG_BITMAP | FLAG_SORTED | FLAG_KEY;

/** Gives the values of the rows `[start, end)`, not yet checked. */
export type Filler = (start: number, end: number) => readonly unknown[];

/** Fills by asking `valueOf` about each row, in order. */
export function rowByRow<R>(frame: Frame, valueOf: (row: R) => unknown): Filler {
  const read = readerByID(frame, frame.header.all, false);
  return (start, end) => listOf(end - start, (i) => valueOf(read(start + i) as R));
}

/** `checker` is the form of the field whose values `fill` gives. Without `position`, it goes last. */
export function addColumn(
  frame: Frame,
  field: Field,
  fill?: Filler,
  checker = field,
  position?: number,
): Edit {
  const name = field.name;
  expectSchema(!frame.header.has(name), "a name that is not already a column's", name, name);
  expectSchema(
    frame.length === 0 || field.fallback !== undefined || fill !== undefined,
    "a default or a nullable column, as the table has rows",
    field.fallback,
    name,
  );
  const header = new Header([...frame.header.fields, field]);
  const filled = (start: number, length: number) =>
    fill
      ? segmentOfValues(checker, fill(start, start + length), 0, length, start)
      : Segment.ofCells(field.layout, new Array(length).fill(field.store(field.fallback!)));
  const slabs = frame.slabs.map(({ length, segments }, i) => ({
    length,
    segments: [...segments, filled(frame.starts[i], length)],
  }));
  const added = frame.with(header, slabs);
  const order = [...frame.header.all];
  order.splice(position ?? order.length, 0, order.length);
  return {
    frame: added.project(order),
    describe: (spell) => ({
      op: "addColumn",
      name,
      spec: specToJSON(field),
      ...fill && { values: spell(added.project([header.position(name)])) },
      ...position !== undefined && { position },
    }),
  };
}

/** Drops the kept predicates on a column that is about to go. */
export function forgetColumn(state: TableState, name: string): void {
  if (state.opts.expiry?.column === name) {
    fail("INVALID_SCHEMA", "opts.expiry needs this column", name);
  }
  state.predicates = new Map([...state.predicates].filter(([, filter]) => filter.column !== name));
}

export function removeColumn(frame: Frame, name: string, state: TableState): Edit {
  const column = frame.header.position(name);
  forgetColumn(state, name);
  return {
    frame: frame.project(frame.header.all.filter((other) => other !== column)),
    describe: () => ({ op: "removeColumn", name }),
    keepsKeysApart: true,
  };
}

/** Only the flags of indexes may differ from the present ones. */
export function setFlags(frame: Frame, name: string, flags: number): Edit | undefined {
  const column = frame.header.position(name);
  const { spec, dictionary } = frame.header.fields[column];
  const changed = withDictionary(defineField(name, { ...spec, flags }), dictionary);
  const difference = spec.flags ^ flags;
  expectSchema((difference & ~INDEX_FLAGS) === 0, "a change of index flags only", flags, name);
  if (difference === 0) return undefined;
  if (!(flags & (FLAG_BITMAP | FLAG_SORTED))) {
    for (const block of frame.blocks(column)) INDEXES.delete(block);
  }
  return {
    frame: frame.with(frame.header.withField(column, changed)),
    describe: () => ({ op: "setFlags", name, flags }),
  };
}

export function setIndex(
  frame: Frame,
  name: string,
  kind: IndexKind,
  isOn: boolean,
): Edit | undefined {
  const flags = frame.header.field(name).spec.flags;
  const flag = FLAG_BY_INDEX.get(kind) ??
    notOneOf("INVALID_SCHEMA", FLAG_BY_INDEX.keys(), kind, name);
  return setFlags(frame, name, (isOn ? flags | flag : flags & ~flag) >>> 0);
}
