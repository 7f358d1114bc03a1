// Taking another frame's schema and rows. The difference is worked out only if it is to be told.
import { FramePair, type Overlap } from "../../columns/read/differences.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Header } from "../../columns/schema/header.ts";
import { specToJSON } from "../../columns/schema/wire.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { keepRows, selectionOf } from "../../columns/storage/selection.ts";
import type { Change } from "../changes/commit.ts";
import type { TableState } from "../state/state.ts";
import { alignRows } from "./align.ts";
import type { Edit, Speller } from "./edit.ts";
import { forgetColumn, INDEX_FLAGS } from "./schema.ts";

/** A longer stretch of deleted rows takes less room as a splice. */
const MAX_LISTED = 32;

export function restore(state: TableState, before: Frame, after: Frame): Edit | undefined {
  const kept = keptNames(before.header, after.header, state.opts.expiry?.column);
  const othersOf = ({ header }: Frame) => header.fields.filter(({ name }) => !kept.includes(name));
  const [removed, added] = [before, after].map(othersOf);
  const [left, right] = [before, after].map((frame) => frame.project(frame.header.positions(kept)));
  const pair = new FramePair(left, right);
  const flagsOf = ({ header }: Frame, name: string) => header.field(name).spec.flags;
  const reflagged = kept.filter((name) => flagsOf(before, name) !== flagsOf(after, name));
  if (removed.length + added.length + reflagged.length === 0 && pair.isEqual(true)) return;

  for (const { name } of removed) forgetColumn(state, name);
  const setFlags = (flagsFor: (name: string) => number) =>
    reflagged.map((name): Change => ({ op: "setFlags", name, flags: flagsFor(name) }));
  return {
    frame: after.detach(),
    keepsKeysApart: true,
    // In this order, a column is a key only while its values are all from one of the frames.
    describe: (spell) => [
      ...removed.map(({ name }): Change => ({ op: "removeColumn", name })),
      ...setFlags((name) => (flagsOf(before, name) & flagsOf(after, name)) >>> 0),
      ...rowChanges(pair, spell),
      ...setFlags((name) => flagsOf(after, name)),
      ...added.map((field): Change => {
        const { name } = field;
        const position = after.header.position(name);
        const values = spell(after.project([position]));
        return { op: "addColumn", name, spec: specToJSON(field), values, position };
      }),
    ],
  };
}

/** The columns that differ at most in their indexes, and keep their order, `anchor` among them. */
function keptNames(before: Header, after: Header, anchor: string | undefined): string[] {
  const textOf = (field: Field) =>
    JSON.stringify({ ...specToJSON(field), flags: field.spec.flags & ~INDEX_FLAGS });
  const names = before.fields
    .filter((field) => after.has(field.name) && textOf(field) === textOf(after.field(field.name)))
    .map(({ name }) => name);
  const sideOf = (header: Header, name: string) =>
    names.includes(anchor!) && header.position(name) < header.position(anchor!);
  let last = -1;
  return names.filter((name) => {
    const stays = after.position(name) > last && sideOf(before, name) === sideOf(after, name);
    if (stays) last = after.position(name);
    return stays;
  });
}

/** Deletions, then updates, then insertions: so no key is ever in two rows. */
function rowChanges(pair: FramePair, spell: Speller): Change[] {
  const { left: before, right: after } = pair;
  const overlaps = [...alignRows(pair), { left: before.length, right: after.length, count: 0 }];
  const splice = (start: number, deleteCount: number, insertCount: number): Change => {
    const values = spell(after.slice(start, start + insertCount));
    return { op: "splice", start, deleteCount, insertCount, values };
  };
  const deletions: Change[] = [];
  const insertions: Change[] = [];
  const rows: number[] = [];
  let leftEnd = 0;
  let rightEnd = 0;
  let spliced = 0;
  for (const { left, right, count } of overlaps) {
    if (left - leftEnd > MAX_LISTED) {
      deletions.push(splice(leftEnd - spliced, left - leftEnd, 0));
      spliced += left - leftEnd;
    } else {
      for (let row = leftEnd; row < left; row++) rows.push(row - spliced);
    }
    if (right > rightEnd) insertions.push(splice(rightEnd, 0, right - rightEnd));
    leftEnd = left + count;
    rightEnd = right + count;
  }
  if (rows.length > 0) deletions.push({ op: "delete", rows });
  const updates = after.header.all.flatMap((column) => updateOf(pair, column, overlaps, spell));
  return [...deletions, ...updates, ...insertions];
}

/** Its rows count as in a table of the overlaps alone. */
function updateOf(pair: FramePair, column: number, overlaps: Overlap[], spell: Speller): Change[] {
  const rows: number[] = [];
  const sources: number[] = [];
  let start = 0;
  for (const overlap of overlaps) {
    for (const offset of pair.differences(column, overlap)) {
      rows.push(start + offset);
      sources.push(overlap.right + offset);
    }
    start += overlap.count;
  }
  if (rows.length === 0) return [];
  const values = spell(keepRows(pair.right, selectionOf(pair.right, sources), [column]));
  return [{ op: "update", rows, values }];
}
