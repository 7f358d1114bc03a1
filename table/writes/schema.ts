import { withFlags } from "../../columns/define.ts";
import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import { Header } from "../../columns/header.ts";
import { forgetIndex } from "../../columns/indexes/select.ts";
import { Segment } from "../../columns/segment.ts";
import { FLAG_BITMAP, FLAG_KEY, FLAG_SORTED } from "../../columns/spec.ts";
import { specToJSON } from "../../columns/wire.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import type { Store } from "../store.ts";

/** The kinds of index. */
export type IndexKind = "bitmap" | "sorted" | "key";

const FLAG_BY_INDEX: ReadonlyMap<IndexKind, number> = new Map([
  ["bitmap", FLAG_BITMAP],
  ["sorted", FLAG_SORTED],
  ["key", FLAG_KEY],
]);

function withNewColumn(frame: Frame, field: Field): Frame {
  const place = { column: field.name };
  if (frame.header.find(field.name) !== undefined) {
    fail("INVALID_SCHEMA", "there is a column of this name already", place);
  }
  if (frame.length > 0 && field.fallback === undefined) {
    const problem =
      `expected a default or a cardinality that allows null, for the ${frame.length} rows that are there`;
    fail("INVALID_SCHEMA", problem, place);
  }
  const slabs = frame.slabs.map(({ length, segments }) => {
    const cells = new Array(length).fill(field.store(field.fallback!));
    return { length, segments: [...segments, Segment.ofCells(field.layout, cells)] };
  });
  return frame.with(new Header([...frame.header.fields, field]), slabs);
}

export function addColumn(store: Store, field: Field): void {
  store.write((frame) => ({
    frame: withNewColumn(frame, field),
    describe: () => ({ op: "addColumn", name: field.name, spec: specToJSON(field) }),
  }));
}

/** Its named filters go with it. */
export function removeColumn(store: Store, name: string): void {
  store.write((frame) => {
    const column = frame.header.position(name);
    if (store.opts.expiry?.column === name) {
      fail("INVALID_SCHEMA", "the column cannot go while opts.expiry names it", { column: name });
    }
    store.filters = new Map([...store.filters].filter(([, filter]) => filter.column !== name));
    return {
      frame: frame.project(frame.header.all.filter((other) => other !== column)),
      describe: () => ({ op: "removeColumn", name }),
      keepsKeysApart: true,
    };
  });
}

const INDEX_FLAGS = FLAG_BITMAP | FLAG_SORTED | FLAG_KEY;

/** Only the flags of indexes may differ from the present ones. */
export function setFlags(store: Store, name: string, flags: number): void {
  store.write((frame) => {
    const column = frame.header.position(name);
    const field = frame.header.fields[column];
    const changed = withFlags(field, flags);
    const difference = field.spec.flags ^ flags;
    if (difference & ~INDEX_FLAGS) {
      unexpected("INVALID_SCHEMA", "a change of index flags only", flags, { column: name });
    }
    if (difference === 0) return undefined;
    if (!(flags & (FLAG_BITMAP | FLAG_SORTED))) {
      for (const { segments } of frame.slabs) forgetIndex(segments[column].block);
    }
    return {
      frame: frame.with(frame.header.withField(column, changed)),
      describe: () => ({ op: "setFlags", name, flags }),
    };
  });
}

export function setIndex(store: Store, name: string, kind: IndexKind, isOn: boolean): void {
  const { flags } = store.header.field(name).spec;
  const flag = FLAG_BY_INDEX.get(kind) ??
    unexpected("INVALID_SCHEMA", '"bitmap", "sorted" or "key"', kind, { column: name });
  setFlags(store, name, (isOn ? flags | flag : flags & ~flag) >>> 0);
}
